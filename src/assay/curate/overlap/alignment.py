"""Where two token lists differ. `difflib` would take quadratic time on repetitive text."""

import bisect
from collections.abc import Iterator, Sequence
from typing import NamedTuple

# Long runs are matched first, and then shorter ones in the gaps between them.
_RUN_LENGTHS = (8, 3, 2)

Tokens = Sequence[bytes]


class Gap(NamedTuple):
    """What each side has between two stretches that they share."""

    ours: Tokens
    theirs: Tokens
    # The shared tokens on either side, where there are any.
    neighbours: Tokens = ()


def runs(tokens: Tokens, length: int) -> Iterator[tuple[bytes, ...]]:
    return zip(*[tokens[start:] for start in range(length)], strict=False)


def gaps(ours: Tokens, theirs: Tokens) -> list[Gap]:
    """The first gap is before all that is shared and the last after it; either may be empty."""
    shared = _shared(ours, theirs, _RUN_LENGTHS)
    found = []
    last_ours = last_theirs = -1
    for index, (i, j) in enumerate([*shared, (len(ours), len(theirs))]):
        if i > last_ours + 1 or j > last_theirs + 1 or index in (0, len(shared)):
            neighbours = [ours[k] for k in (last_ours, i) if 0 <= k < len(ours)]
            found.append(Gap(ours[last_ours + 1 : i], theirs[last_theirs + 1 : j], neighbours))
        last_ours, last_theirs = i, j
    return found


def _shared(ours: Tokens, theirs: Tokens, lengths: Sequence[int]) -> list[tuple[int, int]]:
    """Pairs of positions with equal tokens, rising on both sides."""
    if not lengths or not ours or not theirs:
        return []
    pairs: list[tuple[int, int]] = []
    done_ours = done_theirs = 0

    def fill_gap(end_ours: int, end_theirs: int) -> None:
        inner = _shared(ours[done_ours:end_ours], theirs[done_theirs:end_theirs], lengths[1:])
        pairs.extend((done_ours + i, done_theirs + j) for i, j in inner)

    for i, j in _rising(_unique_runs(ours, theirs, lengths[0])):
        if i < done_ours or j < done_theirs:
            continue
        while i > done_ours and j > done_theirs and ours[i - 1] == theirs[j - 1]:
            i, j = i - 1, j - 1
        fill_gap(i, j)
        while i < len(ours) and j < len(theirs) and ours[i] == theirs[j]:
            pairs.append((i, j))
            i, j = i + 1, j + 1
        done_ours, done_theirs = i, j
    fill_gap(len(ours), len(theirs))
    return pairs


def _unique_runs(ours: Tokens, theirs: Tokens, length: int) -> list[tuple[int, int]]:
    """Where each run that we have once first stands on their side."""
    places: dict[tuple[bytes, ...], int | None] = {}
    for i, run in enumerate(runs(ours, length)):
        places[run] = None if run in places else i
    found = ((places.pop(run, None), j) for j, run in enumerate(runs(theirs, length)))
    return [(i, j) for i, j in found if i is not None]


def _rising(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The longest chain whose first members rise too, by patience sorting."""
    tops: list[int] = []
    piles: list[list[tuple[int, int]]] = []
    for pair in pairs:
        pile = bisect.bisect_left(tops, pair[0])
        if pile == len(tops):
            tops.append(pair[0])
            piles.append([])
        tops[pile] = pair[0]
        piles[pile].append(pair)
    chain: list[tuple[int, int]] = []
    for candidates in reversed(piles):
        chain.append(next(p for p in reversed(candidates) if not chain or p[1] < chain[-1][1]))
    return chain[::-1]
