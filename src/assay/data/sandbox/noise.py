"""The kinds of noise that scraped competition problems carry. `{k}` is a small number."""

from random import Random

PROBLEM_PREFIXES = (
    "Problem {k}. ",
    "Task {k}. ",
    "## Problem {k}\n\n",
    "## Aufgabe {k}\n\n",
    "## Zadatak B-1.{k}.\n\n",
    "# Problem {k}. (3 points)\n\n",
    "A{k}. ",
    "NT{k} ",
    "96.{k}. ",
    "LIV OM - II - Task {k}\n\n",
    "[{k} points] ",
    "(Option {k}) ",
    "[ Arithmetic. Mental calculation, etc.]\n\n",
    "ALB\n\n",
    "Example {k} ",
)
SOLUTION_PREFIXES = (
    "Solution. ",
    "Solution {k}. ",
    "## Solution\n\n",
    "SOLUTION. ",
    "【Solution】",
    "Detailed Explanation: ",
    "Certainly, here is the translation:\n\n---\n\n",
)
SOLUTION_SUFFIXES = (
    "\n\nEvaluation Criteria: Award {k} points for a complete argument.",
    "\n\nKuznetsov Differentiation Problem 17-{k}",
)
FIGURE_MENTIONS = (
    " The layout is as shown in the figure.",
    "\n\n[asy] draw(unitsquare); [/asy]",
    "\n\n![](sketch_{k}.png)",
)
PLACEHOLDER_ANSWERS = ("notfound", "proof")


def maybe(choices: tuple[str, ...], chance: float, random: Random) -> str:
    if random.random() >= chance:
        return ""
    return random.choice(choices).format(k=random.randint(2, 9))
