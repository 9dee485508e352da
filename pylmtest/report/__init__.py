"""The report on a panel: a table with a row for each series."""
