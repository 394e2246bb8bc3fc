import pytest

from assay.data.prompt import sft_target
from assay.errors import UserError
from assay.train import reward
from assay.train.settings import Placement
from assay.verify import Verdict, is_correct


@pytest.mark.parametrize(
    ("solution", "answer", "is_left_alone"),
    [
        (r"So we get $\boxed{12}$.", "12", True),
        ("Hence \\[\n\\boxed{\\frac{1}{2}}\n\\]", r"\frac{1}{2}", True),
        ("So we get 12.", "12", False),
        (r"First $\boxed{3}$, and then 12.", "12", False),
        (r"We get $\boxed{12}$, as a check confirms.", "12", False),
        ("A tenth is left.", r"$10\%$", False),
    ],
)
def test_an_sft_target_ends_in_its_answer_and_earns_the_reward(solution, answer, is_left_alone):
    target = sft_target(solution, answer)
    assert target.startswith(solution)
    assert (target == solution) == is_left_alone
    assert is_correct(target, answer)


def rewards(texts, gold):
    logged = {}
    completions = [[{"role": "assistant", "content": text}] for text in texts]
    return reward.correctness(completions, [gold] * len(texts), logged.__setitem__), logged


def test_only_a_right_answer_earns_the_reward():
    earned, logged = rewards([r"\boxed{0.5}", r"\boxed{B}", r"\boxed{3}", ""], ["1/2", "B"])
    assert earned == [1, 1, 0, 0]
    assert logged == {"checker_timeouts": 0, "no_answer": 0.25}
    assert rewards([r"\boxed{proof}"], ["proof"])[0] == [0]


def test_a_timeout_earns_nothing_and_is_logged(monkeypatch):
    monkeypatch.setattr(reward, "check_response", lambda *_: Verdict.TIMED_OUT)
    assert rewards(["slow"], ["1"]) == ([0], {"checker_timeouts": 1, "no_answer": 0})


@pytest.mark.parametrize(
    ("limit", "devices", "expected"), [(4, 1, (4, 6)), (5, 2, (4, 3)), (256, 8, (3, 1))]
)
def test_the_global_batch_is_the_same_on_any_number_of_devices(limit, devices, expected):
    assert Placement(micro_batch_size=limit).split_batch(24, devices) == expected


def test_a_batch_that_does_not_divide_is_refused():
    with pytest.raises(UserError, match="24 sequences does not divide among 5"):
        Placement().split_batch(24, 5)
