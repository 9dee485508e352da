"""The size and power of the tests on several series."""
