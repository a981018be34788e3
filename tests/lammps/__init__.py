"""The styles among LAMMPS's own commands, ranks and files."""
