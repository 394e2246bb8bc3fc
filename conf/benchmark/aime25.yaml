# The 30 problems of AIME 2025. Ranks as math500 does.
name: aime25
