"""Tests that the memory parameter has a given value."""
