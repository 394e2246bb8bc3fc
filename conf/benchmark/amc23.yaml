# 40 problems of AMC 2023. Ranks as math500 does.
name: amc23
