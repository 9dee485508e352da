"""Reports: their content in no particular format, a writer for each format, and the plot style."""
