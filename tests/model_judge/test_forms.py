import pytest

from assay.curate.model_judge.forms import exportable_forms

CHOICE = r"How many? $\textbf{(A) } 10 \qquad \textbf{(B) } 12 \qquad \textbf{(C) } 0.5$"
ODD = r"x = 2k+1, k \in \mathbb{Z}"


@pytest.mark.parametrize(
    "forms",
    [
        ["7"],
        ["0.5", r"\frac{1}{2}"],
        ["B", "12"],
        [r"\frac{1}{2}", r"\text{(C)}", "C"],
        ["(2, 3)", "x = 2, y = 3"],
        [r"\binom{n}{k}", "C_n^k", "C(n,k)"],
        [ODD, r"\{2k+1 \mid k \in \mathbb{Z}\}"],
        [r"\{x | x = 2k+1, k \in \mathbb{Z}\}", ODD],
    ],
)
def test_forms_of_one_answer_are_all_kept(forms):
    assert exportable_forms(forms, CHOICE) == forms


@pytest.mark.parametrize(
    "forms",
    [
        ["7", "8"],
        ["7", "7.0", "-7"],
        [r"\{1, 3\}", "3"],
        ["x = 1", r"x = 1 \text{ or } x = 3"],
        ["(1, 2), (2, 1)", "(1, 2)"],
        ["(2, 3)", "x = 3, y = 2"],
        ["(2, 3)", "[2, 3]"],
        ["n + 1", "n - 1"],
        [r"\binom{n}{k}", "C_n^2"],
        [ODD, r"\{2k-2 \mid k \in \mathbb{Z}\}"],
        [ODD, r"\{2k+1 \mid k \in \mathbb{N}\}"],
        ["A", "B"],
        ["A", "12"],
        ["B", "13"],
        ["E", "12"],
        ["yes", "no"],
        ["7", r"8 \text{ apples}"],
    ],
)
def test_forms_of_different_answers_are_not_exported(forms):
    assert exportable_forms(forms, CHOICE) is None
    assert exportable_forms(forms[::-1], CHOICE) is None


@pytest.mark.parametrize("forms", [["12", "B"], ["2k+1", "all odd numbers"]])
def test_a_form_that_cannot_be_checked_is_left_out(forms):
    assert exportable_forms(forms, "A problem with no options.") == forms[:1]
