"""The C programs."""
