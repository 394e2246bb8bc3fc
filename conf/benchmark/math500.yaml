# MATH-500, by subject. Ranks on problems from MATH's train split.
name: math500
