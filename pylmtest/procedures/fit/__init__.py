"""Goodness-of-fit tests."""
