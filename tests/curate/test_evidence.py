"""What a box means, and what it takes to replace the source's answer."""

import pytest
from curate.noise import curated

from assay.curate.rows.selection import why_not_clean

STEPS = "We rearrange the terms and compare both sides. "
FIND, SOLVE = "Find the value of $y$ if $2y=z$.", "Solve the equation $x^2-4x+3=0$."
PACKED = "The mean is $\\frac{a}{b}$ for coprime integers $a$ and $b$. Compute $100a+b$."


@pytest.mark.parametrize("with_source", [True, False])
@pytest.mark.parametrize(
    ("ending", "answer"),
    [
        ("So it is $\\boxed{1}$ modulo 7.", "1"),
        ("So $y \\equiv \\boxed{4} \\pmod{9}$.", "4"),
        ("There are $\\boxed{3}$ 20-cent coins and 5 others.", "3"),
        ("We get $y=\\boxed{7}$ and $z=14$.", "7"),
        ("The least value, $\\boxed{-2}$, is reached when $z=5$.", "-2"),
        ("It is $\\boxed{\\frac12}$, or $0.5$.", "\\frac12"),
        ("It is $\\boxed{90}$ minutes, or 1.5 hours.", "90"),
        ("Thus $\\boxed{x+3}$ is the remainder.", "x+3"),
        ("So $y = \\boxed 5$.", "5"),
        ("So \\fbox{12} it is.", "12"),
        ("So $\\boxed{(1,2) \\cup (3,4)}$ for all $z>0$.", "(1,2) \\cup (3,4)"),
        ("So $\\boxed{6}$.\n\nAnother way: halve 12 to get $\\boxed{6}$.", "6"),
    ],
)
def test_a_box_holds_exactly_its_contents(ending, answer, with_source):
    item = curated(FIND, STEPS + ending, answer if with_source else None)
    assert (why_not_clean(item), item.assessment.forms) == (None, [answer])


@pytest.mark.parametrize(
    ("problem", "ending", "source"),
    [
        (SOLVE, "So $x=1$ or $x=3$.", "3"),
        (FIND, "So $y=\\pm 3$.", "3"),
        (FIND, "So $y=2z$.", "2"),
        (FIND, "The digits that we count are 5, 5, 9", "559"),
        (FIND, "So the answer is 12. We are done with that.", "13"),
        (PACKED, "The answer is $\\boxed{\\frac{7}{20}}$.", "720"),
        (SOLVE, "The roots are $\\boxed{1}$ and $\\boxed{3}$.", "1"),
        (SOLVE, "One root is $\\boxed{1}$.\n\nThe other is $\\boxed{3}$.", None),
        (SOLVE, "The final answer is $\\boxed{1}$ and all odd primes.", "1"),
        (FIND, "It is $\\boxed{4}$ or $5$.", "4"),
    ],
)
def test_weaker_evidence_costs_the_row_and_never_its_answer(problem, ending, source):
    assert why_not_clean(curated(problem, STEPS + ending, source)) is not None


@pytest.mark.parametrize(
    ("problem", "ending", "source", "answer"),
    [
        (SOLVE, "The roots are $\\boxed{1}$ and $\\boxed{3}$.", "1, 3", "1, 3"),
        (SOLVE, "So $x=1$ is one. Next, $x=3$ is another. No more exist.", "1,3", "1,3"),
        ("Find $a$ and $b$.", "So $a=-6$. Then $b=8$.", "=-6,b=8", "a=-6, b=8"),
        (FIND, "So $y=6 \\cdot 100+2 \\equiv 602 \\pmod{1000}$.", "602", "602"),
        (FIND, "Half of 144 is 72.\n#### 72", None, "72"),
        ("求 $y$ 的值。", "解得 $y=12$。\n\n故答案为: 12 .", "12 .", "12"),
        ("求 $y$ 的值。", "所以它的值为12。", "12", "12"),
        ("Найдите $y$.", "Итак, всё сходится.\n\nОтвет: 12.", None, "12"),
        ("Is it possible to tile the board?", "\n\nAnswer: It is impossible.", "proof", "No"),
    ],
)
def test_answers_that_the_solution_bears_out(problem, ending, source, answer):
    item = curated(problem, STEPS + ending, source)
    assert (why_not_clean(item), item.assessment.forms) == (None, [answer])


@pytest.mark.parametrize(
    ("problem", "solution", "source", "flaw"),
    [
        (FIND, "$\\boxed{12}$", "12", "short_solution"),
        (FIND, "$\\boxed{12}$", None, "short_solution"),
        (FIND, "As in Figure 2, the angle is right, so $y=12$.", "12", "solution_figure"),
        (FIND, STEPS + "And therefore we get", "12", "incomplete"),
        (FIND, STEPS + "The rest is routine.", "12", "no_final_answer"),
        (FIND, STEPS + "Therefore $y=\\frac{z}{2}$.", "12", "no_final_answer"),
        (PACKED, STEPS + "So the answer is $\\frac{1}{12}$.", "112", "no_final_answer"),
    ],
)
def test_for_rl_a_flawed_solution_is_set_aside(problem, solution, source, flaw):
    lost, kept = (curated(problem, solution, source, purpose=each) for each in ("both", "rl"))
    assert (why_not_clean(lost), lost.fit_for_rl) == (flaw, True)
    assert (why_not_clean(kept), kept.solution, kept.solution_flaw) == (None, None, flaw)
    assert kept.assessment.forms == [source or "12"]
    assert kept.assessment.is_complete is None
    assert solution in "".join(removal.text for removal in kept.removals)


@pytest.mark.parametrize(
    "solution",
    [
        "$\\boxed{13}$",
        "Answer: 13.",
        "As in Figure 2, the angle is right, so $y=\\boxed{13}$.",
        STEPS + "Therefore $y=13$.",
        STEPS + "So the answer is 13.",
    ],
)
def test_for_rl_a_solution_that_contradicts_the_answer_costs_the_row(solution):
    assert why_not_clean(curated(FIND, solution, "12", purpose="rl")) == "contradicted"
    assert not curated(FIND, solution, "12").fit_for_rl


def test_for_rl_a_flaw_in_the_problem_still_costs_the_row():
    assert (
        curated("Find $y$ in Figure 2.", "12", "12", purpose="rl").drop_reason == "problem_figure"
    )
    assert (
        why_not_clean(curated("Prove that $y=12$.", "12", "12", purpose="rl")) == "not_verifiable"
    )


@pytest.mark.parametrize(
    "printed",
    [
        "\\frac{\\mathbf{4 1}}{\\mathbf{1 3}}",
        "\\frac{\\mathbf{41}}{13}",
        "\\dfrac{41}{\\textbf{1 3}}",
        "\\frac{\\boldsymbol{4 1}}{\\boldsymbol{1 3}}",
    ],
)
def test_a_fraction_printed_in_bold_bears_out_the_source_and_does_not_replace_it(printed):
    item = curated(FIND, f"{STEPS}So $y=3+\\frac{{2}}{{13}}={printed}$.", "\\frac{41}{13}")
    assert (why_not_clean(item), item.assessment.forms) == (None, ["\\frac{41}{13}"])
