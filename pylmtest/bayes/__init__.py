"""Bayesian model averaging: the table of models, their likelihood, and the posterior."""
