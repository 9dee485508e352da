"""Tests for a structural break that allow for long memory."""
