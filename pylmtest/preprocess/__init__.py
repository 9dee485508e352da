"""What is done to a series before any model is fitted: calendar, seasons, outliers and gaps."""
