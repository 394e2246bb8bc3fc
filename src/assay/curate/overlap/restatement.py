"""Whether a problem restates a benchmark's, or only looks like it."""

from collections import Counter
from collections.abc import Iterable

from assay.curate.overlap.alignment import Gap, Tokens, gaps
from assay.curate.overlap.spelling import DECISIVE_ALPHABET, WORD_ALPHABET

# The share of the benchmark problem's tokens that must be there, in order.
MIN_SIMILARITY = 0.7
# A shorter problem can stand inside another by chance, so it must match as a whole.
MIN_TOKENS = 10
# Up to here, a problem has no word or variable to spare.
MAX_STRICT_TOKENS = 20
# A shared setting of this length gives the problem away, whatever is then asked about it.
MIN_TELLING_TOKENS = 50
_OPERATORS = frozenset(b"+ - * / ^ = < > !".split())


def similarity(benchmark: Tokens, problem: Tokens) -> float | None:
    """The share of the benchmark's tokens that the problem repeats, if it is a restatement."""
    differences = gaps(benchmark, problem)
    shared = len(benchmark) - sum(len(gap.ours) for gap in differences)
    if shared < max(MIN_TOKENS, MIN_SIMILARITY * len(benchmark)):
        return None
    before, *between, after = differences
    is_strict = len(benchmark) <= MAX_STRICT_TOKENS
    if any(_changes_the_problem(gap, is_strict) for gap in between):
        return None
    opening = Gap(before.ours[::-1], before.theirs[::-1], before.neighbours)
    if _changes_an_edge(opening, is_strict) or _changes_an_edge(after, is_strict):
        return None
    if shared < MIN_TELLING_TOKENS and _asks_something_else(benchmark, differences):
        return None
    # A benchmark may close with a note, such as an example, that the problem goes without.
    is_note = not after.theirs and bool(after.ours) and _is_word(after.ours[0])
    needed = _facts(token for gap in differences[: -1 if is_note else None] for token in gap.ours)
    if needed - _facts(token for gap in differences for token in gap.theirs):
        return None
    return shared / len(benchmark)


def _is_word(token: bytes) -> bool:
    return token[0] in WORD_ALPHABET or token[0] in DECISIVE_ALPHABET


def _is_variable(token: bytes) -> bool:
    return len(token) == 1 and token.isupper()


def _facts(tokens: Iterable[bytes]) -> Counter[bytes]:
    """Numbers, operators and functions."""
    return Counter(token for token in tokens if not _is_word(token) and not _is_variable(token))


def _decisive(tokens: Tokens) -> set[bytes]:
    return {token for token in tokens if token[0] in DECISIVE_ALPHABET}


def _asks_something_else(benchmark: Tokens, differences: list[Gap]) -> bool:
    """Both go on after a shared setting, such as the standard ellipse, but in other ways."""
    last_words = set(list(filter(_is_word, benchmark))[-2:])
    replaced = (g for g in reversed(differences) if g.theirs and last_words.intersection(g.ours))
    ours, rest, _ = next(replaced, differences[-1])
    question = list(filter(_is_word, ours)) or ours
    unshared = {token for gap in differences for token in gap.theirs}
    return bool(rest) and 2 * sum(token in unshared for token in question) < len(question)


def _changes_the_problem(gap: Gap, is_strict: bool) -> bool:
    ours, theirs, neighbours = gap
    tokens = [*ours, *theirs]
    if not any(map(_is_word, tokens)):
        if _facts(tokens) or (ours and theirs):
            return True
        # A name may be added beside a word, as in "triangle ABC", and `a` may be the article.
        return tokens != [b"A"] and (is_strict or not any(map(_is_word, neighbours)))
    our_terms, their_terms = _decisive(ours), _decisive(theirs)
    if our_terms - their_terms and their_terms - our_terms:
        return True
    is_small = len(ours) <= 2 and len(theirs) <= 2
    if is_strict and ((is_small and ours and theirs) or _facts(theirs) - _facts(ours)):
        return True
    return (is_strict or is_small) and our_terms != their_terms


def _changes_an_edge(gap: Gap, is_strict: bool) -> bool:
    """`gap` is read outwards from the shared text."""
    ours, theirs, (last_shared,) = gap
    if ours:
        return _changes_the_problem(Gap(ours, theirs[: len(ours) + 1], [last_shared]), is_strict)
    if not theirs:
        return False
    formula_goes_on = not _is_word(last_shared) and theirs[0] in _OPERATORS and theirs != [b"="]
    # "The sum of" before a short problem asks for something else.
    return formula_goes_on or (is_strict and theirs[0][0] in DECISIVE_ALPHABET)
