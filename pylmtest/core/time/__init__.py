"""Dates, calendars and future dates."""
