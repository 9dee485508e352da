"""The parametric bootstrap: null models, and p-values from simulated statistics."""
