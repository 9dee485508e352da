"""Files. Reading goes one way: decode, find the tables, reshape to series by time, parse cells."""
