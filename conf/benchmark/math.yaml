# The suite: math500, aime24, aime25, amc23, minerva, olympiadbench and gsm8k, weighed equally.
name: math
