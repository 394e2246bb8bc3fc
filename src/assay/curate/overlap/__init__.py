"""Problems that repeat each other (`duplicates`) or a benchmark's (`contamination`).

Both read a problem through `tokens`, which removes differences of spelling.
"""
