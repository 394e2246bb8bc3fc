"""Problems that restate a benchmark's, or reword one (see `rewording`).

Each benchmark problem is indexed under a few of its rarest runs of tokens. Those only nominate
candidates: a match needs most of the problem, in order, with no number or decisive word changed.
"""

import functools
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

from assay.curate.overlap import restatement
from assay.curate.overlap.alignment import runs
from assay.curate.overlap.reading import OPTION, Reading
from assay.curate.overlap.rewording import RewordingIndex
from assay.curate.overlap.signatures import bucket_of, sentences_of, signature_of, wording_of
from assay.curate.overlap.terms import Telling
from assay.curate.overlap.tokens import in_order, tokenize

_RUN_TOKENS = 4
_ANCHORS = 10
_MIN_ANCHORS_FOUND = 3
_MIN_SHARED_PAIRS = 0.6
# These bound the work for one row, even against a benchmark made from one template.
_MAX_PROBLEMS_PER_KEY = 16
_MAX_CANDIDATES = 4

_OPTIONS_OR_ANSWER = re.compile(r"\n[\s$]{0,6}(?:\\\w{1,8}\s?\{\s?)?(?:\(A\)|A[.)]|Answer\b)|\(A\)")


@dataclass(frozen=True, slots=True)
class Match:
    name: str
    text: str
    # From 0 to 1: the share of the benchmark problem that is repeated, or a rewording's score.
    similarity: float


class BenchmarkIndex:
    """Built from each problem's name, its text and, optionally, the forms of its answer."""

    def __init__(
        self, problems: Iterable[tuple[str, str] | tuple[str, str, Sequence[str]]]
    ) -> None:
        self._problems: list[tuple[str, str]] = []
        self._tellings: list[Telling] = []
        self._by_sentences: dict[bytes, int] = {}
        self._by_bucket: dict[bytes, list[bytes]] = {}
        self._by_anchor: dict[tuple[bytes, ...], list[int]] = {}
        for index, (name, text, *answers) in enumerate(p for p in problems if p[1].strip()):
            reading = Reading(text)
            self._problems.append((name, text))
            self._tellings.append(reading.telling(answers[0] if answers else ()))
            for signed in _signatures(reading):
                if sentences_of(signed) not in self._by_sentences:
                    self._by_sentences[sentences_of(signed)] = index
                    _add(self._by_bucket.setdefault(bucket_of(signed), []), signed)

        spellings: dict[bytes, bytes] = {}
        self._tokens = [
            [spellings.setdefault(token, token) for token in in_order(telling.tokens)]
            for telling in self._tellings
        ]
        frequency = Counter(
            hash(run) for tokens in self._tokens for run in runs(tokens, _RUN_TOKENS)
        )
        for index, tokens in enumerate(self._tokens):
            if len(tokens) >= restatement.MIN_TOKENS:
                for anchor in _anchors(tokens, frequency):
                    _add(self._by_anchor.setdefault(anchor, []), index)

    def match(self, problem: str) -> Match | None:
        """The benchmark problem that this one restates, if any."""
        return self.match_reading(Reading(problem))

    def match_reading(self, reading: Reading) -> Match | None:
        tokens = in_order(reading.statement)
        found = None
        for signed in _signatures(reading):
            found = found or self._duplicate(signed, tokens)
        found = found or self._restated(tokens)
        if found is None and (head := _before_options_or_answer(reading)):
            found = self._duplicate(signature_of(tokenize(head)), tokens)
        return None if found is None else Match(*self._problems[found[1]], round(found[0], 3))

    def reworded(self, tellings: Sequence[Telling]) -> dict[int, Match]:
        """By position, the benchmark problem that each most likely rewords, where there is one."""
        found = sorted(self._rewordings.rewordings(tellings), key=lambda r: (r.score, -r.original))
        return {each.position: Match(*self._problems[each.original], each.score) for each in found}

    @functools.cached_property
    def _rewordings(self) -> RewordingIndex:
        return RewordingIndex(self._tellings)

    def _duplicate(self, signed: bytes, tokens: list[bytes]) -> tuple[float, int] | None:
        if sentences_of(signed) in self._by_sentences:
            return 1.0, self._by_sentences[sentences_of(signed)]
        if others := self._by_bucket.get(bucket_of(signed)):
            wording = wording_of(signed)
            for other in others:
                if wording.says_the_same_as(wording_of(other)):
                    index = self._by_sentences[sentences_of(other)]
                    theirs = Counter(self._tokens[index])
                    return (theirs & Counter(tokens)).total() / max(theirs.total(), 1), index
        return None

    def _restated(self, tokens: list[bytes]) -> tuple[float, int] | None:
        anchors = self._by_anchor.keys() & runs(tokens, _RUN_TOKENS)
        if len(anchors) < _MIN_ANCHORS_FOUND:
            return None
        votes = Counter(chain.from_iterable(map(self._by_anchor.__getitem__, anchors)))
        candidates = sorted(
            (-count, index)
            for index, count in votes.items()
            if count >= _MIN_ANCHORS_FOUND
            and len(tokens) >= restatement.MIN_SIMILARITY * len(self._tokens[index])
        )
        best = None
        pairs = set(runs(tokens, 2)) if candidates else set()
        for _, index in candidates[:_MAX_CANDIDATES]:
            # Most candidates share only a stock phrase, and this is far cheaper than aligning.
            shared_pairs = sum(map(pairs.__contains__, runs(self._tokens[index], 2)))
            if shared_pairs < _MIN_SHARED_PAIRS * len(self._tokens[index]):
                continue
            share = restatement.similarity(self._tokens[index], tokens)
            if share is not None and (best is None or share > best[0]):
                best = share, index
        return best


def _add(entries: list, entry: object) -> None:
    if len(entries) < _MAX_PROBLEMS_PER_KEY:
        entries.append(entry)


def _signatures(reading: Reading) -> list[bytes]:
    """With its options and, where it stands without them, alone."""
    if reading.has_options and reading.statement is not reading.tokens:
        return [reading.signature, signature_of(reading.statement)]
    return [reading.signature]


def _before_options_or_answer(reading: Reading) -> str | None:
    text = reading.text
    if reading.has_options and OPTION not in reading.statement:
        return None
    # Few rows have any of these, and they are found many times faster than the pattern.
    tail = ("A)" in text or "A." in text or "Answer" in text) and _OPTIONS_OR_ANSWER.search(text, 1)
    return text[: tail.start()] if tail else None


def _anchors(tokens: list[bytes], frequency: Counter[int]) -> set[tuple[bytes, ...]]:
    """The rarest run of each stretch, so that a change in one place leaves the others."""
    all_runs = list(runs(tokens, _RUN_TOKENS))
    count = min(_ANCHORS, len(all_runs))
    bounds = [len(all_runs) * step // count for step in range(count + 1)]
    return {
        min(all_runs[start:end], key=lambda run: frequency[hash(run)])
        for start, end in zip(bounds, bounds[1:], strict=False)  # noqa: RUF007
    }
