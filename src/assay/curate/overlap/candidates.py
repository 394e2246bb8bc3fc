"""For a batch of problems at once, the few others that have most of their terms."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from assay.curate.overlap.terms import ANSWER, MAX_WEIGHT, Weights

# A term that more problems hold nominates none. This bounds the work for a row.
MAX_PROBLEMS_PER_TERM = 80
MAX_CANDIDATES = 3
MIN_COSINE = 0.2
# A candidate this far behind the best one is not worth comparing.
_MIN_SHARE_OF_BEST = 0.7
# A rewording brings in new words, but keeps the numbers and the answer.
_NUMBER_FACTOR, _ANSWER_FACTOR = 3, 2
_UNKNOWN_STRENGTH = (MAX_WEIGHT // 2) ** 2
# A full batch against the commonest terms allowed stays within some tens of megabytes.
_BATCH_PROBLEMS = 250


def _strength(term: bytes, weight: int) -> int:
    factor = _NUMBER_FACTOR if term.isdigit() else _ANSWER_FACTOR if term.startswith(ANSWER) else 1
    return factor * weight**2


def _matrix(values: np.ndarray, rows: np.ndarray, columns: np.ndarray, shape: tuple) -> Any:
    from scipy.sparse import csr_array

    return csr_array((values, (rows, columns)), shape)


class CandidateIndex:
    """TF-IDF cosines, summed over an inverted index of the rarer terms."""

    def __init__(self, problems: Sequence[set[bytes]], weights: Weights) -> None:
        # Number 0 stands for every term that no problem holds.
        self._ids = {term: n for n, term in enumerate(set().union(*problems), start=1)}
        strengths = (_strength(term, weights[term]) for term in self._ids)
        self._strengths = np.array([_UNKNOWN_STRENGTH, *strengths])
        owners, terms = self._flattened(problems)
        self._norms = self._norms_of(owners, terms, len(problems))
        counts = np.bincount(terms, minlength=len(self._strengths))
        is_rare = counts[terms] <= MAX_PROBLEMS_PER_TERM
        owners, terms = owners[is_rare], terms[is_rare]
        self._holders = _matrix(np.ones_like(terms), terms, owners, (len(counts), len(problems)))

    def nearest(
        self, problems: Sequence[set[bytes]], *, only_earlier: bool = False
    ) -> Iterator[tuple[int, int, float]]:
        """A position in `problems`, one in the index and their cosine, the nearest first.

        `only_earlier` is for the index's own problems, so that each pair comes up once.
        """
        for start in range(0, len(problems), _BATCH_PROBLEMS):
            rows, others, cosines = self._cosines(problems[start : start + _BATCH_PROBLEMS])
            rows += start
            near = np.flatnonzero(
                (cosines >= MIN_COSINE) & (others < rows if only_earlier else True)
            )
            near = near[np.lexsort((others[near], -cosines[near], rows[near]))]
            rows, others, cosines = rows[near], others[near], cosines[near]
            best = np.searchsorted(rows, rows)
            kept = np.arange(len(rows)) - best < MAX_CANDIDATES
            kept &= cosines >= _MIN_SHARE_OF_BEST * cosines[best]
            yield from zip(*(each[kept].tolist() for each in (rows, others, cosines)), strict=True)

    def _cosines(self, problems: Sequence[set[bytes]]) -> tuple[np.ndarray, ...]:
        """Of each pair that shares a term: its two positions and its cosine."""
        owners, terms = self._flattened(problems)
        shape = len(problems), len(self._strengths)
        shared = (_matrix(self._strengths[terms], owners, terms, shape) @ self._holders).tocoo()
        norms = self._norms_of(owners, terms, len(problems))
        return shared.row, shared.col, shared.data / (norms[shared.row] * self._norms[shared.col])

    def _flattened(self, problems: Sequence[set[bytes]]) -> tuple[np.ndarray, np.ndarray]:
        sizes = list(map(len, problems))
        ids = map(self._ids.get, itertools.chain.from_iterable(problems), itertools.repeat(0))
        return np.repeat(np.arange(len(sizes)), sizes), np.fromiter(ids, np.int64, sum(sizes))

    def _norms_of(self, owners: np.ndarray, terms: np.ndarray, count: int) -> np.ndarray:
        return np.sqrt(np.bincount(owners, self._strengths[terms], minlength=count))
