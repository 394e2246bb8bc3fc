"""Could a right answer be matched against this gold?"""

import re

_PLACEHOLDERS = {"", "proof", "notfound", "not found"}


def is_gradable(gold: str) -> bool:
    """False for prose, garbled LaTeX and placeholders."""
    return (
        gold.strip().lower() not in _PLACEHOLDERS
        and gold.count("{") == gold.count("}")
        and len(re.findall(r"(?<![\\a-z])[a-z]{3,}", gold)) < 5
    )
