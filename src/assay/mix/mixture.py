"""Draw the rows of a mixture. Its size is fixed, whatever its tasks: that matches the compute."""

from collections.abc import Mapping, Sequence
from itertools import cycle, islice, zip_longest
from random import Random

from assay.data.row import Row


def draw_rows(tasks: Mapping[str, Sequence[Row]], size: int, seed: int) -> list[Row]:
    """The tasks take turns until they run out. No row repeats before every row has been drawn."""
    shuffled = [
        Random(f"{seed}/{name}").sample(tasks[name], len(tasks[name])) for name in sorted(tasks)
    ]
    # The last turn may be cut short, which must not always favour the first names.
    Random(seed).shuffle(shuffled)
    in_turn = (row for turn in zip_longest(*shuffled) for row in turn if row is not None)
    return list(islice(cycle(in_turn), size))
