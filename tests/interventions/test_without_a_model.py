from dataclasses import replace

import pytest
from support import read_jsonl, shared_file

from assay.data.row import Row
from assay.data.sandbox import benchmark_records
from assay.errors import UserError
from assay.mix.interventions import InterventionSettings, intervene, intervention_key
from assay.mix.interventions.leaks import leaks, mentions
from assay.store import Store

OPTIONS = "\n(A) 10\n(B) 12\n(C) 14\n(D) None of these"


@pytest.fixture
def apply(tmp_path):
    def run(name, rows, **settings):
        return intervene(rows, InterventionSettings(name, **settings), Store(tmp_path))

    return run


@pytest.fixture(scope="module")
def sandbox_rows():
    records = benchmark_records("validation", 2)
    return [Row(i, r["problem"], "Steps.", answers=(r["answer"],)) for i, r in enumerate(records)]


def test_none_changes_nothing(apply, sandbox_rows):
    result = apply("none", sandbox_rows)
    assert (result.rows, result.counts) == (sandbox_rows, {})


def test_long_context_keeps_the_problem_whole_among_statements(apply, sandbox_rows):
    result = apply("long_context", sandbox_rows, passages=3)
    assert result.counts == {"rewritten": len(sandbox_rows)}
    places = set()
    for old, new in zip(sandbox_rows, result.rows, strict=True):
        parts = new.problem.split("\n\n")
        places.add(parts.index(f"Problem: {old.problem}"))
        asides = [part for part in parts if part.startswith("Aside: ")]
        assert len(set(asides)) == 3
        assert not any("?" in aside or mentions(aside, old.answers) for aside in asides)
        assert replace(new, problem=old.problem) == old
    assert places == {0, 1, 2, 3}


def test_long_context_does_not_depend_on_the_order_of_the_rows(apply, sandbox_rows):
    backwards = apply("long_context", sandbox_rows[::-1]).rows
    assert backwards[::-1] == apply("long_context", sandbox_rows).rows


def test_a_rewrite_that_the_trainer_would_drop_gives_way_to_the_original(sandbox_rows, tmp_path):
    def too_long(rows):
        return [row.problem_id == 3 and "Aside" in row.problem for row in rows]

    settings = InterventionSettings("long_context")
    result = intervene(sandbox_rows, settings, Store(tmp_path), too_long)
    assert result.rows[3] == sandbox_rows[3]
    assert result.counts == {"rewritten": len(sandbox_rows) - 1, "too_long_to_train": 1}


def test_a_passage_is_never_cut_inside_a_formula(apply):
    rows = [
        Row(0, "Let us put $x = 5! + 0. 5$ once more. Find $x$.", answers=("120.5",)),
        Row(1, "What is 3 + 4?", answers=("7",)),
    ]
    result = apply("long_context", rows, passages=1)
    assert "Aside: Let us put $x = 5! + 0. 5$ once more." in result.rows[1].problem.split("\n\n")
    assert result.rows[0] == rows[0]
    assert result.counts == {"rewritten": 1, "too_few_passages": 1}


@pytest.mark.parametrize("answers", [("B",), ("12",), ("B", "12"), (r"\text{(B)}",), ("(B) 12",)])
def test_open_ended_accepts_the_content_and_no_longer_the_letter(apply, answers):
    [row] = apply("open_ended", [Row(0, "What is 5 + 7?" + OPTIONS, answers=answers)]).rows
    assert (row.problem, row.answers) == ("What is 5 + 7?", ("12",))


@pytest.mark.parametrize(
    ("stem", "opened"),
    [
        ("The sum $5 + 7$ is ( ).", "The sum $5 + 7$ is"),
        (r"We get $5 + 7=(\quad)$.", "We get $5 + 7=$"),
        ("The sum is ( .", "The sum is"),
        ("Find the value of $f(3)$.", "Find the value of $f(3)$."),
    ],
)
def test_the_blank_for_the_letter_goes(apply, stem, opened):
    assert apply("open_ended", [Row(0, stem + OPTIONS, answers=("B",))]).rows[0].problem == opened


@pytest.mark.parametrize(
    ("problem", "answers", "reason"),
    [
        ("What is 5 + 7?", ("12",), "not_multiple_choice"),
        ("Which of the following is a multiple of 3?" + OPTIONS, ("B",), "needs_options"),
        ("The root of 150 is closest to" + OPTIONS, ("B",), "needs_options"),
        ("Let $x = 12$. Then ( )." + OPTIONS, ("B",), "needs_options"),
        ("What is 5 + 8?" + OPTIONS, ("D",), "needs_options"),
        ("What is 5 + 7?" + OPTIONS, ("A", "12"), "unclear_option"),
        ("What is 5 + 8?" + OPTIONS, ("13",), "unclear_option"),
        ("It is\n(A) always even\n(B) always odd\n(C) prime", ("A",), "option_not_checkable"),
    ],
)
def test_a_question_that_cannot_be_opened_stays_as_it_was(apply, problem, answers, reason):
    rows = [Row(0, problem, answers=answers)]
    result = apply("open_ended", rows)
    assert (result.rows, result.counts) == (rows, {"rewritten": 0, reason: 1})


def test_real_options_are_opened_with_their_latex_intact(apply):
    records = read_jsonl(shared_file("numina/problems.jsonl"))[:2000]
    rows = [Row(i, r["problem"], answers=(str(r["answer"]),)) for i, r in enumerate(records)]
    opened = [row for row in apply("open_ended", rows).rows if row != rows[row.problem_id]]
    assert len(opened) > 100
    for row in opened:
        assert not row.answers[0].startswith(("frac", "sqrt", "left")), row.answers
        assert row.answers[0] not in "ABCDE"


@pytest.mark.parametrize(
    ("rewrite", "answer", "is_leak"),
    [
        ("Add 5 and 7 to get 12.", "12", True),
        ("Add 5 and 7 to get twelve.", "12", True),
        ("Add 5 and 7 in room 112, at 12.5 degrees, with $x^{12}$ and $a_{12}$.", "12", False),
        ("Add 5 and 7. It is near 1,200.", "1200", True),
        ("Add 5 and 7, then think of 1/2.", r"\dfrac{1}{2}", True),
        ("Ann has 5 and Bo has 7. Who has more, with 7?", "7", False),
        ("Take 5 and 7. The answer is 7.", "7", True),
        (r"Take 5 and 7: \boxed{7}", "7", True),
        ("A shop takes 5 and 7.", "A", False),
        ("Take 5 and 7. The answer is (A).", "A", True),
    ],
)
def test_leaks(rewrite, answer, is_leak):
    assert leaks(rewrite, "Take 5 and 7.", [answer]) is is_leak


def test_the_key_follows_only_the_settings_that_matter():
    def key(name, **settings):
        return intervention_key(InterventionSettings(name, **settings))

    assert key("long_context") != key("long_context", passages=2)
    assert key("open_ended") == key("open_ended", passages=2, attempts=5) != key("none")


@pytest.mark.parametrize(
    "settings", [{"name": "shuffle"}, {"name": "multi_hop"}, {"passages": 0}, {"attempts": 0}]
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(UserError, match="intervention"):
        InterventionSettings(**settings)
