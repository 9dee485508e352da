"""The analyses built on Bayesian model averaging: diagnose, find_breaks, regress and forecast.

Each takes a series as it comes, with dates, seasons and gaps.
"""
