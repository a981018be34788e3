"""The `section` command."""
