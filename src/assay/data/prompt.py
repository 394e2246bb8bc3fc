"""The one prompt format of training, evaluation and exports, and the SFT target that answers it."""

import re

from assay.verify import boxed_contents

# Part of store keys through its text, so a change here retrains and rescores.
INSTRUCTION = "\n\nReason step by step, and put your final answer in \\boxed{}."
CLOSING = "\n\nThe final answer is $\\boxed{%s}$."

Message = dict[str, str]


def prompt_messages(problem: str) -> list[Message]:
    """The chat that asks a problem. It has no system turn, as some chat templates refuse one."""
    return [{"role": "user", "content": problem.strip() + INSTRUCTION}]


def sft_target(solution: str, answer: str) -> str:
    """The solution, ending in its boxed answer, so that imitating it earns the RL reward."""
    solution = solution.strip()
    answer = re.sub(r"^\$+([^$]+)\$+$", r"\1", answer.strip())
    ends_in_the_box = boxed_contents(solution)[-1:] == [answer] and re.search(
        re.escape(answer) + r"\s*\}(?:[\s$.]|\\[\])])*\Z", solution
    )
    return solution if ends_in_the_box else (solution + CLOSING % answer).lstrip()
