"""Problems that say the same thing.

Duplicates must agree in every number, sign, variable and decisive word, so a hash of those sorts
the problems into buckets, and only the wording within a bucket is compared. MinHash does not fit
here: to it, a changed number is a smaller difference than a changed phrase.
"""

import hashlib
import itertools
from collections import Counter
from collections.abc import Sequence

from assay.curate.overlap.tokens import parts_of, tokenize
from assay.curate.overlap.wording import Wording

_KEY_BYTES = 12
# In a large bucket, a wording is compared only with a few that share one of its rarest words.
_RARE_WORDS = 3
_COMPARISONS_PER_WORD = 4
_SMALL_BUCKET = 8


def signature(problem: str) -> bytes:
    return signature_of(tokenize(problem))


def signature_of(tokens: bytes) -> bytes:
    """The bucket's key, the formula's length in one byte, then the other words' stems."""
    formula, decisive, words = parts_of(tokens)
    key = hashlib.blake2b(formula + decisive, digest_size=_KEY_BYTES).digest()
    return key + bytes([min(formula.count(b" "), 255)]) + words


def bucket_of(signed: bytes) -> bytes:
    return signed[:_KEY_BYTES]


def wording_of(signed: bytes) -> Wording:
    return Wording(signed[_KEY_BYTES + 1 :], signed[_KEY_BYTES])


def duplicate_groups(signatures: Sequence[bytes]) -> list[list[int]]:
    """The positions of each group of two or more, in order."""
    groups: list[list[int]] = []
    order = sorted(range(len(signatures)), key=signatures.__getitem__)
    for _, members in itertools.groupby(order, lambda position: signatures[position][:_KEY_BYTES]):
        bucket = list(members)
        if len(bucket) > 1:
            copies = [list(same) for _, same in itertools.groupby(bucket, signatures.__getitem__)]
            if len(copies) > 1:
                copies = _join_rewordings(copies, [wording_of(signatures[c[0]]) for c in copies])
            groups += [sorted(group) for group in copies if len(group) > 1]
    return sorted(groups)


def _join_rewordings(copies: list[list[int]], wordings: list[Wording]) -> list[list[int]]:
    """Each wording joins a group's first member, never a later one, so groups cannot drift."""
    frequency = Counter(word for wording in wordings for word in wording.counts)
    groups: dict[int, list[int]] = {}
    leaders_by_word: dict[bytes, list[int]] = {}
    # The shortest leads, since others are mostly it with something added.
    for index in sorted(range(len(copies)), key=lambda index: len(wordings[index].words)):
        wording = wordings[index]
        if len(copies) <= _SMALL_BUCKET:
            rare, candidates = [], list(groups)
        else:
            shared = [word for word in wording.counts if frequency[word] > 1]
            rare = sorted(shared, key=lambda word: (frequency[word], word))[:_RARE_WORDS] or [b""]
            recent = (leaders_by_word.get(word, [])[-_COMPARISONS_PER_WORD:] for word in rare)
            candidates = list(dict.fromkeys(itertools.chain.from_iterable(recent)))
        leader = next((c for c in candidates if wording.says_the_same_as(wordings[c])), index)
        groups.setdefault(leader, []).extend(copies[index])
        if leader == index:
            for word in rare:
                leaders_by_word.setdefault(word, []).append(index)
    return list(groups.values())
