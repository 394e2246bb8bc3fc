"""How large a row may be. Each limit is far above real rows, and docs/data.md states them."""

MAX_ROW_CHARACTERS = 2_000_000
# For each of problem, solution and answer, which every rule has to read.
MAX_TEXT_CHARACTERS = 200_000
MAX_NESTING = 32
MAX_COLUMNS = 1_000
# For a JSON file that is one object, which cannot be streamed.
MAX_DOCUMENT_CHARACTERS = 200_000_000
# How much of a refused row is kept, for the user to recognise it by.
EXCERPT_CHARACTERS = 10_000

TOO_LONG = f"the row is longer than the limit of {MAX_ROW_CHARACTERS:,} characters"
TOO_DEEP = f"the row is nested deeper than the limit of {MAX_NESTING} levels"
