"""Hub datasets, local files and the sandbox, read as one row type."""
