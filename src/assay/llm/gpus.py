"""Independent work on each GPU of this node."""

import multiprocessing
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from typing import TypeVar

from assay.errors import UserError, require
from assay.terminal import errors

T = TypeVar("T")


def call_on_each_gpu(calls: Sequence[Callable[[], T]]) -> list[T]:
    """Each call gets a new process that sees one GPU, and gives all its memory back."""
    visible = os.environ.get("CUDA_VISIBLE_DEVICES")
    gpus = visible.split(",") if visible else [str(gpu) for gpu in range(len(calls))]
    require(
        len(gpus) >= len(calls),
        f"cluster.gpus_per_node asks for more GPUs than CUDA_VISIBLE_DEVICES={visible} shows.",
    )
    context, others = multiprocessing.get_context("spawn"), multiprocessing.active_children()
    with ExitStack() as pools:
        futures = [
            pools.enter_context(ProcessPoolExecutor(1, context)).submit(
                _call, call, "" if visible == "" else gpus[number], is_quiet=number > 0
            )
            for number, call in enumerate(calls)
        ]
        try:
            for future in as_completed(futures):
                future.result()
        except BaseException as error:
            # Or leaving the pools would wait for work whose result nobody wants.
            for process in set(multiprocessing.active_children()) - set(others):
                process.terminate()
            if isinstance(error, BrokenProcessPool):
                raise UserError("A GPU's process was killed, perhaps for lack of memory.") from None
            raise
    return [future.result() for future in futures]


def _call(call: Callable[[], T], gpu: str, *, is_quiet: bool) -> T:
    os.environ["CUDA_VISIBLE_DEVICES"] = gpu
    # Several progress bars would overwrite one another.
    errors.quiet = is_quiet
    return call()
