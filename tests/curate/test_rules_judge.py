"""The rules judge on small rows, each with one of the faults that real rows have."""

import json

import pytest
from curate.noise import curated

from assay.curate.rows.selection import why_not_clean
from assay.curate.text.choices import parse_choices
from assay.verify import equivalent

STEPS = "We rearrange the terms and compare both sides. "
FIND, SOLVE = "Find the value of $y$ if $2y=z$.", "Solve the equation $x^2-4x+3=0$."
CHOOSE = "What is half of 3?\n(A) 1\n(B) $\\frac{3}{2}$\n(C) 2\n(D) 6"


@pytest.mark.parametrize(
    ("problem", "ending", "source", "answer", "standing"),
    [
        (FIND, "The final answer is $\\boxed{12}$.", "12", "12", "agrees"),
        (FIND, "\n\nAnswer: 12 apples.", "12", "12", "agrees"),
        (FIND, "Hence $y=3 \\cdot 4=12$.", "12", "12", "agrees"),
        (FIND, "So $y=0.5$.", "\\frac{1}{2}", "1/2", "agrees"),
        (FIND, "So $y=12$. We check. It fits. That is all. Done.", "12", "12", "agrees"),
        ("How many roots are there?", "Thus there are three roots.", "3", "3", "agrees"),
        (FIND, "So $y=\\sqrt{a^{2}+c^{2}}$.", "\\sqrt{^{2}+^{2}}", "\\sqrt{a^2+c^2}", "repaired"),
        (FIND, "So $y=\\pm \\frac{9}{4}$.", "\\\\frac{9}{4}", "9/4, -9/4", "repaired"),
        (FIND, "So $y=20 \\mathrm{~m}$.", "20\\mathrm{~}", "20", "repaired"),
        (SOLVE, "The roots are 15 and 5.", "155", "5, 15", "repaired"),
        (SOLVE, "So $x=1$ or $x=3$.", "1or3", "1, 3", "repaired"),
        (SOLVE, "The roots are $x=1$ and $x=3$.", "3", "1, 3", "part"),
        (SOLVE, "The final answer is $\\boxed{x=1}$ or $x=3$.", "x=1", "1, 3", "part"),
        (FIND, "\n\nAnswer: 12.", "13", "12", "differs"),
        (FIND, "The final answer is $\\boxed{12}$.", "13", "12", "differs"),
        (FIND, "The final answer is $\\boxed{12}$.", "notfound", "12", "absent"),
        (FIND, "Therefore $y=12$.", None, "12", "absent"),
        ("Is 91 a prime?", "\n\nAnswer: No.", "No", "No", "agrees"),
    ],
)  # fmt: skip
def test_the_answer_comes_from_the_solution(problem, ending, source, answer, standing):
    item = curated(problem, STEPS + ending, source)
    assert why_not_clean(item) is None
    assert [equivalent(answer, form) for form in item.assessment.forms] == [True]
    assert json.loads(item.assessment.validation_raw)["source_answer"] == standing


@pytest.mark.parametrize(
    ("problem", "ending", "source", "reason"),
    [
        ("Let $a>0$. Prove that $a+1/a \\ge 2$.", "$\\boxed{2}$", "2", "not_verifiable"),
        ("Show that the sum is even.", "So it is 2.", "2", "not_verifiable"),
        ("A triangle has sides 3, 4 and 5.", "Its area is 6.", "6", "not_verifiable"),
        ("Give an example of a prime above 5.", "Take 7.", "7", "not_verifiable"),
        ("Find $y$ for the previous problem.", "So $y=7$.", "7", "not_verifiable"),
        ("Find the area of the shaded region.", "It is 7.", "7", "not_verifiable"),
        (FIND, "So $y=12$, and therefore we get", "12", "incomplete"),
        (FIND, "So $y=12$ and $z=\\frac{1", "12", "incomplete"),
        (FIND, "Same as problem 4, it is 12.", "12", "incomplete"),
        (FIND, "So $y=12$.\n" + "We compare both sides once more.\n" * 20, "12", "incoherent"),
        (FIND, "The rest is routine.", "12", "no_final_answer"),
        (FIND, "So $y=120$.", "12", "no_final_answer"),
        (FIND, "The final answer is $\\boxed{None}$.", "None", "no_final_answer"),
        ("Find the area and the perimeter.", "The perimeter is 12.", "12", "low_confidence"),
        ("Find the maximum and minimum of $f$.", "The minimum is 2.", "2", "low_confidence"),
        ("How old is Ann? How old is Bo?", "So Bo is 9.", "9", "low_confidence"),
        ("For which $n$ is it so?", "The answer is $\\boxed{n}$ is odd.", "n", "low_confidence"),
        ("How many are there? Find the largest.", "They are 4, 8 and 12.", "12", "low_confidence"),
        ("Find the $n$ that works.", "Take $n$ even. Then we are done.", "n", "no_final_answer"),
        ("Does some term equal 0?", "It is $\\boxed{n=361}$.", "n=361", "low_confidence"),
    ],
)  # fmt: skip
def test_doubtful_rows_stay_out_of_clean(problem, ending, source, reason):
    assert why_not_clean(curated(problem, STEPS + ending, source)) == reason


@pytest.mark.parametrize(
    "problem",
    [
        "Find, with proof, the least $y$.",
        "Find the least $y$. Prove your answer.",
        "Find the sum of the largest and the smallest roots.",
        "Find the distance between the line and the plane.",
        "If $2y=24$, then $y=$",
        "If $2y=24$, then the value of $y$ is $\\qquad$ .",
    ],
)
def test_look_alikes_of_those_faults_reach_clean(problem):
    assert why_not_clean(curated(problem, STEPS + "So it is 12.", "12")) is None


def test_confidence_follows_the_evidence():
    def confidence(ending, source):
        return curated(FIND, STEPS + ending, source).assessment.confidence

    assert confidence("$\\boxed{12}$", "12") == "high"
    assert confidence("$\\boxed{12}$", "13") == "medium"
    assert confidence("That is all.", "12") == "low"


@pytest.mark.parametrize(
    ("solution", "source"),
    [
        ("4.B.\n\n" + STEPS, "\\frac{3}{2}"),
        (STEPS + "So we get $\\boxed{\\textbf{(B) }\\frac{3}{2}}$.", "B"),
        (STEPS + "So it is $\\frac{3}{2}$.", "B"),
        (STEPS + "\n\nANSWER: (B)", "C"),
        (STEPS + "So the answer is $\\mathrm{B}$.", None),
    ],
)
def test_a_choice_is_its_letter_and_its_content(solution, source):
    item = curated("4. " + CHOOSE, solution, source)
    assert item.assessment.forms == ["B", "\\frac{3}{2}"]
    assert why_not_clean(item) is None
    assert "is_multiple_choice" in item.marks


@pytest.mark.parametrize(
    "options",
    [
        "$\\textbf{(A)}\\ 1 \\qquad \\textbf{(B)}\\ \\pi \\qquad \\textbf{(C)}\\ 3$",
        "A. 1\nB. $\\pi$\nC. 3",
        "A) 1; B) $\\pi$; C) 3.",
        "The options: A ) 1 , B ) $\\pi$ , C ) 3",
        "The options: ['A ) 1', 'B ) $\\pi$', 'C ) 3']",
        "A．1 B．$\\pi$ C．3",
        "A 1\nB $\\pi$\nC 3",
    ],
)
def test_options_are_read_in_any_layout(options):
    choices = parse_choices("Which is irrational?\n" + options)
    assert choices.stem == "Which is irrational?"
    assert choices.options == {"A": "1", "B": "\\pi", "C": "3"}


@pytest.mark.parametrize(
    "problem",
    [
        "Find $(x \\cos A) + (y \\cos B) + (z \\cos C)$.",
        "Given $P(A)=1$, $P(B)=0$ and $P(C)=1$, find the sum.",
        "A: I lie. B: A lies. C: B lies. Who tells the truth?",
    ],
)
def test_letters_are_not_always_options(problem):
    assert parse_choices(problem) is None


def test_rows_without_solutions_rest_on_problem_and_answer():
    item = curated(FIND, None, "12")
    flags = item.assessment
    assert (flags.is_coherent_solution, flags.is_complete, flags.has_final_answer) == (None,) * 3
    assert why_not_clean(item) is None
    assert why_not_clean(curated(FIND, None, "\\frac{^{2}}{4}")) == "no_answer"
    assert why_not_clean(curated("Prove that $y=12$.", None, "12")) == "not_verifiable"


@pytest.mark.parametrize(
    ("source", "answer"),
    [("2or5", "2, 5"), ("18\\mathrm{~}^{2}", "18"), ("1\\leqslanty<4", "1\\leqslant y<4")],
)
def test_harmless_damage_is_mended_without_a_solution(source, answer):
    assert curated(FIND, None, source).assessment.forms == [answer]


@pytest.mark.parametrize(
    ("stages", "problem", "forms", "judge"),
    [
        ("none", "3. " + FIND, ["13"], None),
        ("structural", FIND, ["13"], None),
        ("validated", FIND, ["13"], "rules"),
        ("full", FIND, ["12"], "rules"),
    ],
)
def test_each_stage_adds_to_the_last(stages, problem, forms, judge):
    item = curated("3. " + FIND, STEPS + "$\\boxed{12}$", "13", stages=stages)
    assert (item.problem, item.assessment.forms, item.assessment.judge) == (problem, forms, judge)


def test_a_gold_that_cannot_be_graded_stays_out_of_clean():
    item = curated(FIND, None, "it depends on which of the two roads the driver takes first")
    assert why_not_clean(item) == "ungradable_answer"


def test_a_figure_in_the_solution_can_be_kept_for_rl():
    solution = "As shown in Figure 2, the angle is right, so $y=12$."
    assert curated(FIND, solution, "12").drop_reason == "solution_figure"
    item = curated(FIND, solution, "12", disable=["solution_figure"])
    assert why_not_clean(item) is None
    assert "solution_has_figure" in item.marks
