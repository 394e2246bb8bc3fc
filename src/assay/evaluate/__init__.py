"""Benchmarks, sampling, pass@k and intervals."""
