"""Stages 2 and 3 of curation with language models."""
