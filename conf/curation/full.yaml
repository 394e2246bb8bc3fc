stages: full
