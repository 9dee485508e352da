"""The comparison of every test, estimator and distribution with R."""
