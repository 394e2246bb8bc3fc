"""Run one function over a stream of batches on several cores, in order and in bounded memory."""

import gc
import itertools
import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from assay.errors import UserError

Batch = TypeVar("Batch")
Result = TypeVar("Result")

# Starting a worker costs about as much as this many batches.
MIN_BATCHES_FOR_WORKERS = 3

# Rows and imports make many objects and few cycles, so collecting them only costs time.
OBJECTS_PER_COLLECTION = 100_000

_work: Callable[[Any], Any]


def available_cores() -> int:
    # Affinity, unlike the core count, knows what a scheduler has allotted.
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def collecting_seldom() -> Iterator[None]:
    usual = gc.get_threshold()
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker(work: bytes) -> None:
    global _work
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _work = pickle.loads(work)
    gc.freeze()


def _run(batch: Any) -> Any:
    return _work(batch)


def map_in_order(
    work: Callable[[Batch], Result], batches: Iterable[Batch], workers: int | None
) -> Iterator[Result]:
    stream = iter(batches)
    count = workers or available_cores()
    first = list(itertools.islice(stream, max(count, MIN_BATCHES_FOR_WORKERS)))
    stream = itertools.chain(first, stream)
    if count == 1 or len(first) < MIN_BATCHES_FOR_WORKERS:
        yield from map(work, stream)
        return

    # Spawned, not forked: the caller may already hold torch's or Arrow's threads.
    context = multiprocessing.get_context("spawn")
    # As bytes, or each worker would finish its imports before the next could be started.
    pool = ProcessPoolExecutor(
        min(count, len(first)), context, _start_worker, (pickle.dumps(work),)
    )
    pending: deque[Future[Result]] = deque()
    try:
        for batch in stream:
            pending.append(pool.submit(_run, batch))
            if len(pending) > 3 * count:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool as error:
        raise UserError(
            "A cleaning process was killed, most likely for lack of memory. "
            "Try fewer with curation.workers=N."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)
