"""The regressions and partial sums behind the unit-root and stationarity tests."""
