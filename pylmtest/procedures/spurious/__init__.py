"""Tests of true against spurious long memory."""
