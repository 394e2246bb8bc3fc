import pickle
import re

import pytest
from support import read_jsonl, shared_file

from assay.curate.overlap.contamination import BenchmarkIndex, Match

GARDEN = (
    r"A gardener plants $n \geq 3$ roses along a straight fence, and paints each post red or "
    r"blue. The gaps between neighbouring roses are $\frac{1}{2}, \frac{1}{4}, \ldots$ metres. "
    r"Find the largest $n$ for which the row is shorter than $\frac{63}{64}$ metres."
)
ELLIPSE = r"Given the ellipse $\frac{x^2}{a^2}+\frac{y^2}{b^2}=1$ $(a>b>0)$, "
FUNCTION = r"Find all functions $f: \mathbb{R} \to \mathbb{R}$ such that $%s$ for all real $x, y$."
BENCHMARK = {
    "garden": GARDEN,
    "short": "What is $17 + 4$?",
    "series": "Find the remainder when $1+2+3+4+5+6$ is divided by 4.",
    "ellipse": ELLIPSE + "describe the locus of its chords' centres.",
    "cube": "In the cube $ABCD-A_1B_1C_1D_1$, $E$ is the midpoint of $AB$. "
    "How far is $A_1$ from $CE$?",
    "function": FUNCTION % "f(x^3+f(y))=x f(x)+2y",
    "drawing": "A kite has sides 3, 3, 7 and 7, and a diagonal of 4. Find the area of the kite. "
    "[asy] draw((0,0)--(2,1)--(0,8)--(-2,1)--cycle); label(1, (0,0), S); [/asy]",
}
INDEX = BenchmarkIndex(BENCHMARK.items())


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("garden", "C4. " + GARDEN.replace(" ", "  ")),
        ("garden", GARDEN.replace(r"\frac", r"\dfrac").replace(r"\geq", "≥").replace("$", "")),
        ("garden", GARDEN + "\n\n(Latvia)\nAnswer: $n=6$, since $2^6=64$."),
        ("garden", "Seventh round, 1998, day 2. " + GARDEN),
        ("garden", GARDEN.replace("straight fence", "wall").replace("Find", "Work out")),
        ("garden", GARDEN + "\n(A) 5 (B) 6 (C) 7"),
        ("short", "Problem 2. Compute 17+4."),
        ("short", "What is $17+4$?\n$\\textbf{(A)}\\ 20 \\qquad \\textbf{(B)}\\ 21$"),
        ("function", FUNCTION % r"f\left(x^{3}+f(y)\right)=xf(x)+2 y \tag{1}"),
        ("drawing", BENCHMARK["drawing"].partition("[asy]")[0]),
    ],
)
def test_a_restatement_is_matched_by_name(name, problem):
    match = INDEX.match(problem)
    assert (match.name, match.text) == (name, BENCHMARK[name])
    assert 0.7 <= match.similarity <= 1


@pytest.mark.parametrize(
    "problem",
    [
        "",
        GARDEN.replace("63", "31"),
        GARDEN.replace(r"\geq", r"\leq"),
        GARDEN.replace("largest", "smallest"),
        GARDEN.replace("is shorter", "is not shorter"),
        GARDEN[:80] + " How many colourings are there?",
        "What is $17 - 4$?",
        "What is $17 + 4 + 9$?",
        "Find the remainder when $1+2+3+4+5+6+7$ is divided by 4.",
        "Find the remainder when $1+2+3+4+5+6$ is divided by $4^2$.",
        ELLIPSE + "a line through its focus has slope 2. Find its eccentricity.",
        "In the cube $ABCD-A_1B_1C_1D_1$, $E$ is the midpoint of $AB$. Draw the plane $A_1CE$.",
        FUNCTION % "f(x^3+f(x)f(y))=x f(x)+2y",
        FUNCTION % "f(x^3-f(y))=x f(x)+2y",
        FUNCTION % "f(xy)=f(x)+f(y)",
    ],
)
def test_stock_phrases_and_variants_are_not_matched(problem):
    assert INDEX.match(problem) is None


def test_the_index_survives_pickling():
    assert pickle.loads(pickle.dumps(INDEX)).match(GARDEN) == Match("garden", GARDEN, 1.0)


def test_an_empty_benchmark_matches_nothing():
    assert BenchmarkIndex([("blank", " ")]).match(" ") is None


def test_every_problem_of_a_templated_benchmark_finds_only_itself():
    template = "A box holds {} red pens and {} blue pens in a drawer. How many pens are there?"
    problems = {f"{a},{b}": template.format(a, b) for a in range(20) for b in range(20)}
    index = BenchmarkIndex(problems.items())
    assert [index.match(text).name for text in problems.values()] == list(problems)
    assert index.match(template.format(20, 3)) is None


@pytest.mark.parametrize(
    ("benchmark", "column", "verbatim", "at_most"),
    [("math500", "problem", 1, 4), ("olympiadbench", "question", 10, 25)],
)
def test_real_word_for_word_problems_are_all_caught(benchmark, column, verbatim, at_most):
    def squeezed(text):
        return re.sub(r"[\W_]", "", text.lower())

    texts = [row[column] for row in read_jsonl(shared_file(f"benchmarks/{benchmark}.jsonl"))]
    problems = [row["problem"] for row in read_jsonl(shared_file("numina/problems.jsonl"))]
    index = BenchmarkIndex((benchmark, text) for text in texts)
    matched = [problem for problem in problems if index.match(problem)]
    everything = "\n".join(map(squeezed, problems))
    caught = "\n".join(map(squeezed, matched))
    present = [text for text in map(squeezed, texts) if len(text) > 30 and text in everything]
    assert len(present) >= verbatim
    assert [caught.count(text) for text in present] == [everything.count(text) for text in present]
    assert len(matched) <= at_most
