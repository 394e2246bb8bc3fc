# The 30 problems of AIME 2024. Ranks as math500 does.
name: aime24
