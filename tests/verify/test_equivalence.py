"""Each line of `pairs/*.txt` is `answer == gold` to accept, or `answer <> gold` to refuse."""

from pathlib import Path

import pytest

from assay.verify import Verdict, check_answer, equivalent


def rows():
    for table in sorted(Path(__file__).with_name("pairs").glob("*.txt")):
        for line in table.read_text(encoding="utf-8").splitlines():
            accepted = " == " in line
            answer, gold = (side.strip() for side in line.split(" == " if accepted else " <> "))
            yield pytest.param(answer, gold, accepted, id=f"{table.stem}: {answer} | {gold}")


@pytest.mark.parametrize(("answer", "gold", "accepted"), list(rows()))
def test_pair(answer, gold, accepted, no_worker):
    assert equivalent(answer, gold) is accepted
    assert check_answer(answer, gold) is not Verdict.TIMED_OUT


@pytest.mark.parametrize("gold", ["\frac{1}{2}", "2\times\frac14", "\boxed{0.5}"])
def test_backslashes_lost_to_control_characters_are_restored(gold):
    assert equivalent("1/2", gold)
