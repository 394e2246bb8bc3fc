"""Refine a dataset, then test what it is worth."""
