"""Our forecasts against those of R's forecast::arfima, on public series."""
