"""The generated corpus that runs offline, and its benchmark. See docs/sandbox.md."""

from assay.data.sandbox.corpus import benchmark_records, generate_records

# Part of store keys: raise it with any change to the generated text.
VERSION = 1

__all__ = ["VERSION", "benchmark_records", "generate_records"]
