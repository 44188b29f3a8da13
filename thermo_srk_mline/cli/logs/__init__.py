"""``srk-mline state --input``: a state for each row of a file, in whatever way that was saved."""
