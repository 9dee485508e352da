"""Methods for several series: their joint memory, and fractional cointegration."""
