"""Results that owe nothing to the library."""
