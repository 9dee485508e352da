"""Input checks, option checks, tuning rules, result types and their reports."""
