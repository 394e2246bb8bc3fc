stages: none
