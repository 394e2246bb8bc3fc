"""Problems that say the same thing."""

import hashlib
from collections.abc import Sequence


def signature(problem: str) -> bytes:
    return hashlib.blake2b("".join(problem.lower().split()).encode(), digest_size=16).digest()


def duplicate_groups(signatures: Sequence[bytes]) -> list[list[int]]:
    groups: dict[bytes, list[int]] = {}
    for position, key in enumerate(signatures):
        groups.setdefault(key, []).append(position)
    return [group for group in groups.values() if len(group) > 1]
