# Generated problems, one sub-task for each of five subjects. Runs offline.
name: sandbox
