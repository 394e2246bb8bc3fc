import json
import subprocess
import sys

import numpy as np
import pytest

from assay.verify import (
    Verdict,
    check_answer,
    check_response,
    correctness_reward,
    distinct_forms,
    equivalent,
    is_gradable,
)


@pytest.mark.parametrize(
    ("response", "gold", "verdict"),
    [
        (r"\boxed{2}", "2", Verdict.EQUAL),
        (r"\boxed{2}", ["B", "2"], Verdict.EQUAL),
        (r"\boxed{2}", ["proof", "2"], Verdict.EQUAL),
        (r"\boxed{(B) 2}", ["B", "2"], Verdict.EQUAL),
        (r"\boxed{(A) 2}", ["B", "2"], Verdict.DIFFERENT),
        (r"\boxed{3}", ["B", "2"], Verdict.DIFFERENT),
        (r"\boxed{\frac{}{2}}", "2", Verdict.DIFFERENT),
        ("I give up.", "2", Verdict.NO_ANSWER),
        (r"\boxed{2}", [], Verdict.UNREADABLE_GOLD),
        (r"\boxed{Ann}", "Ann will win the game", Verdict.UNREADABLE_GOLD),
        (r"\boxed{\text{ann will win the game.}}", "Ann will win the game", Verdict.EQUAL),
    ],
)
def test_verdicts(response, gold, verdict):
    assert check_response(response, gold) is verdict


def test_only_equal_is_truthy():
    assert [verdict for verdict in Verdict if verdict] == [Verdict.EQUAL]


@pytest.mark.parametrize("gold", ["", "$$", "proof", "Not found", "NONE", r"\frac{1}{", r"\sqrt{}"])
def test_a_copy_of_an_unreadable_gold_earns_nothing(gold):
    assert check_answer(gold, gold) is Verdict.UNREADABLE_GOLD
    assert not equivalent(gold, gold)
    assert not is_gradable(gold)


@pytest.mark.parametrize(
    "gold",
    [
        "0",
        r"\infty",
        r"\emptyset",
        "none",
        ">",
        r"30\mathrm{~}",
        r"[1,+\infty)",
        "x=1,y=2",
        r"\textbf{(C)}\ \text{only the second of them is true}",
        r"\text{right triangle}",
        r"1, 2, \ldots, 10",
        r"1, 3, \ldots, 2n-1",
        r"x\equiv 2\pmod 5",
        r"x=k\pi, k\in\mathbb{Z}",
        r"\sum_{n=1}^\infty \frac{1}{n^3}",
    ],
)
def test_gradable(gold):
    assert is_gradable(gold)


@pytest.mark.parametrize(
    "gold",
    [
        "The first player has a winning strategy",
        "Thefirstplayerwins",
        r"n+1 \text{ is a prime}",
        r"2, 3, 5, \ldots",
        r"2, 3, 5, \ldots, 97",
        "(1, 2",
        r"\frac{^2}{4}",
        r"0<\leqslant3",
        "=4,b=5",
        r"1\\sqrt{2}",
        "1.2.3",
        "1+" * 3000 + "1",
    ],
    ids=lambda gold: gold[:30],
)
def test_not_gradable(gold):
    assert not is_gradable(gold)


def test_distinct_forms_keeps_the_first_of_each_kind():
    forms = [r"\frac{1}{2}", "C", "0.5", r"x=\dfrac12", "(C)", "2"]
    assert distinct_forms(forms) == [r"\frac{1}{2}", "C", "2"]


def test_distinct_forms_drops_a_repeated_placeholder():
    assert distinct_forms(["proof", "proof"]) == ["proof"]


@pytest.mark.parametrize(
    ("boxed", "answer", "reward"),
    [
        ("2", "2", 1.0),
        ("3", "2", 0.0),
        ("2", 2, 1.0),
        ("0.02", 2e-2, 1.0),
        ("10^{-7}", 1e-7, 1.0),
        ("2", np.int64(2), 1.0),
        ("2", ["B", "2"], 1.0),
        ("2", np.array(["B", "2"]), 1.0),
        ("0.5", json.dumps(["B", r"\frac{1}{2}"]), 1.0),
        ("2", "[1, 2]", 0.0),
        (r"1 \le x \le 2", "[1, 2]", 1.0),
        ("None", None, 0.0),
        ("NaN", float("nan"), 0.0),
        ("[]", "[]", 0.0),
    ],
)
def test_reward_reads_each_kind_of_answer_column(boxed, answer, reward):
    assert correctness_reward([rf"\boxed{{{boxed}}}"], [answer], prompts=["?"]) == [reward]


def test_reward_reads_the_last_assistant_message():
    def said(content, role="assistant"):
        return {"role": role, "content": content}

    completions = [
        [said(r"\boxed{2}")],
        [said([{"type": "text", "text": r"\boxed{2}"}])],
        [said(r"\boxed{3}"), said(r"\boxed{2}", role="tool")],
        [said(None)],
        [],
    ]
    assert correctness_reward(completions, ["2"] * 5) == [1.0, 1.0, 0.0, 0.0, 0.0]


def test_reward_refuses_columns_of_different_lengths():
    with pytest.raises(ValueError, match="shorter"):
        correctness_reward(["a", "b"], ["1"])


def test_the_caller_imports_neither_torch_nor_sympy_nor_the_rest_of_assay():
    script = r"""
import sys
from assay.verify import equivalent
assert equivalent(r"\int_0^1 2x\,dx", "1")
for name in sys.modules:
    is_ours = name.startswith("assay.") and not name.startswith("assay.verify")
    assert not is_ours and name not in ("torch", "sympy", "math_verify"), name
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
