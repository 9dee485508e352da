"""Searches over the dates of breaks in the mean or in persistence."""
