"""The examples and the manual's own commands."""
