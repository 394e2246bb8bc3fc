import pytest

from assay.verify import boxed_contents, final_answer, is_correct

FOUND = [
    (" $\\frac{7}{2}$\n", "$\\frac{7}{2}$"),
    (r"So $\boxed{\frac{1}{\sqrt{2}}}$.", r"\frac{1}{\sqrt{2}}"),
    (r"\boxed{\left\{1\right.}", r"\left\{1\right."),
    (r"\fbox{4}, that is \boxed {5}", "5"),
    (r"\boxed 12", "12"),
    (r"Use \boxed here: \boxed{4}", "4"),
    (r"\boxed{4}, as asked for in \boxed{} or \boxed{\phantom{0}}", "4"),
    (r"\boxed{ never closed, so again: \boxed{4}", "4"),
    (r"\boxed{4}. No, wait: \boxed{6}", "6"),
    (r"\boxed{4}, and so the total is \boxed{6}", "6"),
    (r"\boxed{4} \boxed{4}", "4"),
    (r"$\boxed{1}$, $\boxed{2}$, and $\boxed{3}$", "1, 2, 3"),
    (r"\[\boxed{1} \quad \text{or} \quad \boxed{2}\]", "1 or 2"),
    ("- \\boxed{1}\n- \\boxed{2}", "1, 2"),
    (r"First \boxed{9}. Then $x=\boxed{2}$, $y=\boxed{2}$.", "x = 2, y = 2"),
    (r"The least is \boxed{1} and the greatest is \boxed{2}.", "1, 2"),
    (r"<think>\boxed{1}</think>\boxed{2}", "2"),
    (r"\boxed{1} in a thought that the prompt opened</think>The answer is 2.", "2"),
    ("\\boxed{4}\nThat was wrong.\nFinal answer: 6", "6"),
    ("\\boxed{4}\n**Final Answer**\nThere are 4 ways.", "4"),
    ("\\boxed{4}\n**Final Answer:**\n1. a = 3\n2. b = 1", "4"),
    ("**Final Answer:** 42", "42"),
    ("Final answer: **-3.5**", "-3.5"),
    ("Final answer: 2**3", "2**3"),
    ("### Final Answer\n\n\\[\nx = 3\n\\]", "x = 3"),
    ("Final Answer: The final answer is $7$. I hope it is correct.", "$7$"),
    ("The answer is 3. No, the answer is 7, since 3 + 4 = 7.", "7"),
    ("Answer: B\n\nQuestion: and now?", "B"),
    ("3 + 4 = 7\n#### 7", "7"),
    ("<answer> 7 </answer>", "7"),
    ("So there are **73**.", "73"),
]
NOT_FOUND = [
    "",
    "We get 7 and stop.",
    "3 + 4 = 7",
    "or 7",
    r"\boxed{}",
    r"<think>It is \boxed{7}",
    r"<think>The answer is \boxed{7}.</think>",
    r"<think>.</think>\boxed{7}<think>Or is it",
    r"<thinking>\boxed{7}</thinking>",
    r"\boxed{7}. No, the answer is \boxed{\frac{1}{",
    "#### 1. Set up\nWe have 7.",
    "It is **7** or **8**.",
    "The answer is",
]


@pytest.mark.parametrize(("response", "answer"), FOUND)
def test_final_answer(response, answer):
    assert final_answer(response) == answer


@pytest.mark.parametrize("response", NOT_FOUND)
def test_no_final_answer(response):
    assert final_answer(response) is None


def test_boxed_contents_keeps_order_and_nesting():
    text = r"} \boxed{a{b}} \boxed{\boxed{c}} \boxed{\}} \boxed{d"
    assert boxed_contents(text) == ["a{b}", r"\boxed{c}", r"\}"]


@pytest.mark.parametrize("joint", ["", " ", "\n\n", ", ", " or ", r" \text{ or } ", ". Or maybe "])
def test_listing_candidates_wins_for_at_most_one_gold(joint):
    candidates = [str(n) for n in range(5)]
    boxed = [rf"\boxed{{{n}}}" for n in candidates]
    inside = joint.join(candidates)
    for response in (joint.join(boxed), rf"\boxed{{{inside}}}", f"The answer is {inside}"):
        assert sum(is_correct(response, gold) for gold in candidates) <= 1
