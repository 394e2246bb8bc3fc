"""Each costly step of an experiment as `Work`: its store key beside the code that computes it.

Describing a step imports no torch and computes nothing. Raise a step's version when its logic
changes what it writes.
"""
