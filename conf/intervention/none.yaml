# Train on the problems as they are.
name: none
