"""Energies and forces against laws, sums and finite differences."""
