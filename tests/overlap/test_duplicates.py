import pickle
import random
import string

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import read_jsonl, shared_file

from assay.curate.overlap.duplicates import duplicate_groups, signature
from assay.curate.overlap.wording import Wording

STORY = (
    "Nadia bakes bread for the village market. She mixes flour, butter and sugar in the ratio "
    "5:3:2, kneads the dough and leaves it in a warm cupboard. The dough weighs 800 grams. "
    "How much butter did she use?"
)

SAME = [
    ("Find $x$ if $2x+1=7$.", "Find  $x$ if $2 x + 1 = 7$"),
    ("Find $x$ if $2x+1=7$.", r"Problem 4. (3 points) Determine \(x\) if \[2x+1=7.\]"),
    ("Find $x$ if $2x+1=7$.", "find x if 2x+1=7"),
    (r"Add $\frac{1}{2}$ and $\frac{\pi}{3}$.", r"Add $\dfrac12$ and $\tfrac\pi3$."),
    (r"Simplify $\frac{x+1}{2}$.", "Simplify (x+1)/2."),
    (r"Solve $x^{2} \leqslant 4 \cdot 9$.", "Solve x² ≤ 4×9."),
    (r"Solve $\left(a_{1}-1\right)^{2} \neq 0$.", r"Solve $(a_1 − 1)^2 \not= 0$."),
    (r"In $\triangle A B C$, $\angle A=30^{\circ}$. Find $B C$.", "In △ABC, ∠A = 30°. Find BC."),
    (r"Find $\alpha$ if $\sin{2\alpha}=1$.", "Find α if sin 2α = 1."),
    ("Is 1,000,000 a cube?", r"Is $1{,}000,\!000$ a cube?"),
    ("Draw the line $ax+by=1$.", "Draw the line $a x+b y=1$."),
    ("Find the greatest three-digit prime.", "What is the largest 3-digit prime?"),
    ("Find the number of primes below 50.", "How many primes are there below 50?"),
    (
        r"Solve $\left\{\begin{array}{l} x+y=3 \\ x-y=1 \end{array}\right.$",
        r"Solve $\begin{cases} x+y=3 \\ x-y=1 \end{cases}$",
    ),
    ("Zoë's café has 3 tables. How many legs?", "Zoe’s cafe has 3 tables. How many legs?"),
    ("Find the smallest integer above 7.5.", "Find the smalest intger above 7.5."),
    (STORY, STORY + " Justify your answer. (B. Ivanov)"),
    (STORY, STORY + " (2011, Regional Olympiad)"),
    (STORY, STORY.replace("warm ", "")),
    (STORY, STORY.replace("cupboard", "cupbord")),
    (STORY, "How much butter did she use? " + STORY.removesuffix(" How much butter did she use?")),
    (
        "A spider walks along the curve $y=x^2+3x-4$ and stops where it crosses $y=6$. Find $x$.",
        "A spider crawls along the graph $y=x^2+3x-4$, halting where it crosses $y=6$. Find $x$.",
    ),
]

DIFFERENT = [
    ("What is 12 + 3?", "What is 1 + 23?"),
    ("What is 12 + 3?", "What is 12 - 3?"),
    ("What is 12 * 3?", "What is 12 / 3?"),
    ("What is 12 - 3?", "What is 3 - 12?"),
    ("Double 5.", "Double -5."),
    ("Round 1.25.", "Round 12.5."),
    ("Compute $5!$.", "Compute $5$."),
    ("Compute $2^{n+1}$ for $n=3$.", "Compute $2^n+1$ for $n=3$."),
    (r"Solve $\sqrt{2x}=4$.", r"Solve $\sqrt{2}x=4$."),
    (r"Solve $\frac{1}{2x}=4$.", r"Solve $\frac{1}{2}x=4$."),
    ("Compute $(-2)^4$.", "Compute $-2^4$."),
    ("Compute $2(3+4)$.", "Compute $2 \\cdot 3+4$."),
    ("Solve $x<3$.", r"Solve $x \le 3$."),
    ("Count the integers in $[1,9]$.", "Count the integers in $(1,9)$."),
    ("If $f(x)=x^3$, find $f'(2)$.", "If $f(x)=x^3$, find $f(2)$."),
    (r"Find $\sin 15$.", r"Find $\cos 15$."),
    ("If $a+b=5$ and $a-b=1$, find $a$.", "If $a+b=5$ and $a-b=1$, find $b$."),
    ("Find the largest of 3, 8 and 5.", "Find the smallest of 3, 8 and 5."),
    ("Find the sum of 3 and 8.", "Find the product of 3 and 8."),
    ("Count the odd numbers below 9.", "Count the even numbers below 9."),
    ("Find the sum of the squares of 3 and 4.", "Find the square of the sum of 3 and 4."),
    ("List the primes below 20.", "How many primes are below 20?"),
    ("Count the integers below 500.", "Count the palindromic integers below 500."),
    ("A price of 40 rises by 50.", "A price of 40 rises to 50."),
    ("Start at 4. Add 3. Double it.", "Start at 4. Double it. Add 3."),
    ("Tom gives Ann 3 of 9 pens. Count Tom's.", "Ann gives Tom 3 of 9 pens. Count Tom's."),
    (
        "Maria is 4 and Marta is 6. How old is Maria?",
        "Maria is 4 and Marta is 6. How old is Marta?",
    ),
    ("1.5 litres fill a jug. How many fill 4?", "2.5 litres fill a jug. How many fill 4?"),
    ("Problem 3 is worth 5 and so on. Add them.", "Problem 4 is worth 5 and so on. Add them."),
    ("Find the fractional part of 2.5.", "Find the integer part of 2.5."),
    ("求 $x^2-x$ 的最大值", "求 $x^2-x$ 的最小值"),
    ("Finde die größte Zahl unter 9.", "Finde die kleinste Zahl unter 9."),
    (
        "Let $A=(1,2)$, $B=(3,5)$. How far is $A$ from $B$?",
        "Let $A=(1,2)$, $B=(3,5)$. Draw line $AB$.",
    ),
    ("What is it?", "Find the value."),
    (STORY, STORY.replace("much butter", "much flour")),
    (STORY, STORY.replace("800", "900")),
    (STORY, STORY.replace("grams", "kilograms")),
    (STORY, STORY.replace("did she use", "did she not use")),
    (STORY, STORY + " Double the result."),
]


def groups_of(*problems):
    return duplicate_groups([signature(problem) for problem in problems])


@pytest.mark.parametrize(("one", "other"), SAME)
def test_one_problem_in_two_spellings(one, other):
    assert groups_of(one, other) == groups_of(other, one) == [[0, 1]]


@pytest.mark.parametrize(("one", "other"), DIFFERENT)
def test_look_alikes_stay_apart(one, other):
    assert groups_of(one, other) == groups_of(other, one) == []


def test_groups_hold_positions_in_order():
    reworded = STORY.replace("warm ", "")
    problems = [STORY, "Add 1 and 2.", reworded, "Add 1 and 3.", "Add 1 and 2.", STORY, reworded]
    assert groups_of(*problems) == [[0, 2, 5, 6], [1, 4]]
    assert groups_of() == []


@settings(max_examples=40)
@given(st.lists(st.sampled_from([text for pair in SAME + DIFFERENT for text in pair]) | st.text()))
def test_equal_texts_share_a_group_and_no_row_is_in_two(problems):
    groups = groups_of(*problems)
    group_of = {position: index for index, group in enumerate(groups) for position in group}
    assert len(group_of) == sum(map(len, groups))
    for position, problem in enumerate(problems):
        if problems.index(problem) != position:
            assert group_of[position] == group_of[problems.index(problem)]


def test_templated_rows_cost_a_bounded_number_of_comparisons_each(monkeypatch):
    rng = random.Random(0)
    names = {"".join(rng.choices(string.ascii_lowercase, k=9)) + "o" for _ in range(2000)}
    problems = [f"How many anagrams does the word {name} have?" for name in sorted(names)]
    comparisons = []
    compare = Wording.says_the_same_as
    monkeypatch.setattr(
        Wording, "says_the_same_as", lambda *pair: comparisons.append(1) or compare(*pair)
    )
    groups = groups_of(*problems, *[STORY] * 2000)
    assert groups == [list(range(len(problems), len(problems) + 2000))]
    assert len(comparisons) <= 12 * len(problems)


def test_a_rewording_is_found_in_a_crowded_bucket():
    crowd = [
        STORY.replace("bread", f"{a}{b}zzo").replace("village", f"{b}{a}qua")[:-9] + f" {a}{b}ix?"
        for a in "bcdfg"
        for b in "aeiou"
    ]
    groups = groups_of(STORY, *crowd, STORY.replace("warm ", ""))
    assert any({0, len(crowd) + 1} <= set(group) for group in groups)


def test_real_problems_have_small_signatures_and_duplicates_that_agree():
    rows = read_jsonl(shared_file("numina/problems.jsonl"))
    signatures = [signature(row["problem"]) for row in rows]
    assert len(pickle.dumps(signatures)) < 200 * len(rows)
    groups = duplicate_groups(signatures)
    agreeing = [group for group in groups if len({rows[i]["answer"] for i in group}) == 1]
    assert len(groups) >= 90
    # The source's answers are often garbled, so true duplicates disagree at times too.
    assert len(agreeing) >= 0.8 * len(groups)
