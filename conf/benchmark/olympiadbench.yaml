# OlympiadBench's English, text-only math problems. Ranks as math500 does.
name: olympiadbench
