"""Giving every row a `problem_id` of its own, in one pass."""

import bisect
import re
from array import array
from typing import Any

_WHOLE_NUMBER = re.compile(r"\s*([+-]?[0-9]{1,19})(?:\.0*)?\s*")


def whole_number(value: Any) -> int | None:
    """The int64 that a value stands for, such as 12 for `"12.0"`."""
    if type(value) is not int:
        match = _WHOLE_NUMBER.fullmatch(str(value)) if value is not None else None
        if match is None:
            return None
        value = int(match[1])
    return value if -(2**63) <= value < 2**63 else None


class IdRegister:
    """The ids that are in use."""

    def __init__(self) -> None:
        # Ids mostly rise, and those need 8 bytes each here, not a set's 60.
        self._rising = array("q")
        self._others: set[int] = set()
        self._last_spare = 0

    def claim(self, wanted: int) -> bool:
        rising = self._rising
        if not rising or wanted > rising[-1]:
            rising.append(wanted)
        elif wanted in self._others or rising[bisect.bisect_left(rising, wanted)] == wanted:
            return False
        else:
            self._others.add(wanted)
        return True

    def spare(self) -> int:
        """A negative id, since a later row may still bring any other."""
        self._last_spare -= 1
        while not self.claim(self._last_spare):
            self._last_spare -= 1
        return self._last_spare
