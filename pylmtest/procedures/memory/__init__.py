"""Tests of short memory against long memory."""
