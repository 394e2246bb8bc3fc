# BIG-Bench Extra Hard, 23 tasks. Ranks on its mini subset and reports the rest.
name: bbeh
