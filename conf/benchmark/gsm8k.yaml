# GSM8K's test split. Ranks on problems from its train split.
name: gsm8k
