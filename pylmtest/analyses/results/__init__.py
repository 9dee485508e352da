"""What `diagnose`, `find_breaks`, `regress` and `forecast` return."""
