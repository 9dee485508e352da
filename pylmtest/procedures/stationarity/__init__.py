"""Tests of stationarity that allow for long memory."""
