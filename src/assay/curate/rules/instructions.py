"""Instructions on how to reason and where to put the answer, which our own prompt replaces.

What defines the answer itself, such as "Express it as a common fraction", is part of the problem.
"""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import PROBLEM, Cut, Strip, everywhere, first_of
from assay.curate.text.patterns import verbose

_BOX = r"""(?: [$`'"]{0,2} (?:\\\()? \\{0,2}boxed \{{0,2} [^{}\n]{0,30} \}{0,2}
      (?:\\\))? [$`'"]{0,2} )"""
_TAG = r"(?: </?(?:think|thinking|answer|reasoning|solution)> )"
# The first branch is only the quick way past most characters.
_PIECE = rf"""(?: [ ac-df-hj-z] | {_BOX} | \.{{3}} | \b(?:e\.g|i\.e)\. | [^.!?\n。！？] | \.(?=\w)
    | (?!) )"""
_SPEAKS_TO_THE_SOLVER = r"""(?: Please|Let['’]?s|Let[ ]us|Think|Reason|Put|Place|Output|Give|Provide
    |Present|Return|Write|Show|Explain|Remember|Make[ ]sure|Be[ ]sure|Ensure|Enclose|Wrap|Box|End
    |Finish|Conclude|Format|Respond|Reply|Answer|Solve|Work|Use|Take|Break|State|Mark|Include|Report
    |Do[ ]not|Don't|First|Then|Finally|Now|After|At[ ]the[ ]end|When[ ]you|Once[ ]you|For[ ]example
    |Carefully|Briefly|Always|Only|Your?|Below[ ]is|A[ ]conversation
    |The[ ](?:final|last|answer|user|assistant|reasoning|response)
    |Реши(?:те)?|Рассужда\w+|Думай\w*|Дава\w+|Пожалуйста|Запиши\w*|Помести\w*|Окончательн\w+ )\b"""
_SENTENCE = verbose(
    rf"""(?: (?<![^\s(\[>.?$]) [(\[]? {_SPEAKS_TO_THE_SOLVER}
      | (?<![^\n]) (?<![^\n]\n) (?i:{_SPEAKS_TO_THE_SOLVER})
      | (?<=[.?][ ]) (?i: please | let['’]?s | think | put | output ) \b
      | 请 | 让我们 | 你是 | (?<![^\s。？]) (?:逐步|一步|最终答案|[将把]) )
    {_PIECE}{{0,300}}+ (?: [.!。！]["”')\]]? | (?=\n) | \Z )""",
    # No match opens within a word, or with a small letter in the middle of a sentence.
    opens=r"[^\s\d] (?<![^\s(\[>.?$][a-zA-Z]) (?<![^.?][ ][a-z])",
)
_ABOUT_THE_REPLY = verbose(
    rf"""(?i: boxed | {_TAG} | \#\#\#\# | step[ -]by[ -]step | chain[ -]of[ -]thought
      | \b(?:answer|result) [^\n]{{0,25}}? \b(?:in|inside|within)[ ]a[ ]box\b(?=\W*\Z)
      | \bbox[ ](?:your|the[ ]final)
      | \b(?:your|all(?:[ ]the)?)[ ](?:\w+[ ])?(?:reasoning|work|working|thought|thinking|steps)\b
      | \byour[ ](?:response|reply|output)\b | \b(?:final|last)[ ]line[ ]of[ ]your
        | reasoning[ ]process
      | ["'“`](?:the[ ])?(?:final[ ])?answer(?:[ ]is|[ ]?:) | \bthink[ ](?:carefully|it[ ]through)
      | \banswer[ ](?:on|in)[ ](?:its[ ]own|a[ ](?:new|separate)|the[ ]last)[ ]line
      | \b(?:solv\w+|answer|is)[ ](?:[a-z]+[ ]){{0,2}}(?:following|this|given
        |a)[ ](?:(?:maths?|mathematic(?:s|al)?)[ ])?(?:word[ ])?(?:problem|question)\b
        (?=[a-z ,]{{0,40}}\W*\Z)
      | \b(?:an?|the|and)[ ](?:\w+[ ]){{0,3}}(?:ai[ ])?assistant\b(?<![a-z]s[ ]assistant)
        (?=\W*\Z|[ ](?:that|who|solves|first[ ]thinks|skilled|special))
      | you[ ]are[ ]an?[ ](?:\w+[ ]){{0,2}}(?:expert|mathematician|tutor|solver)
      | describes[ ]a[ ]task | completes[ ]the[ ]request | deep[ ]breath
      | 逐步 | 一步一?步 | 最终答案 | (?:思考|推理|解题)(?:过程|步骤) | 助手
        | 解答(?:以下|下面|下列)
      | пошагов | шаг[ ]за[ ]шагом | по[ ]шагам | следующую[ ]задачу )"""
)
_BEFORE_THE_NOUN = (
    *("following", "this", "given", " a", "word"),
    *("math", "maths", "mathematic", "mathematics", "mathematical"),
)
_REPLY_MARKUP = verbose(rf"{_BOX} | {_TAG} | \$[Aa]nswer | \$ANSWER")
# Such a sentence also says something of the problem, so it cannot go whole.
_CONTENT = verbose(
    r"""[\d$=] | (?i: \b(?:find|determine|compute|calculate|evaluate|simplify)\b
        (?![ ](?:the|your|a)[ ](?:final[ ]|correct[ ])?(?:answer|solution|result)\b(?![ ](?:of|to)))
      | \bhow[ ](?:many|much) | \bwhat\b | \b(?:equation|inequality|system|expression)s?\b
      | \bround | decimal | fraction | \bmodul | simplest ) | 求 | 多少 | найд"""
)
_JOINED_CLAUSE = verbose(
    rf"""(?: ,?[ ]and[ ](?:then[ ])? | ,[ ](?:then[ ]|please[ ])? | ，并? )
      (?: (?:put|place|give|write|output|provide|present|enclose|return|show|reason|think)\b
        | [请将把] )
      (?:{_BOX}|[^.!?\n。\d$]|(?!)){{0,120}}+ (?=[.!。]|\n|\Z)"""
)


def _is_instruction(sentence: str) -> bool:
    return bool(_ABOUT_THE_REPLY.search(sentence)) and not _CONTENT.search(
        _REPLY_MARKUP.sub("", sentence)
    )


def _opening_clause(text: str, _: Item) -> list[Cut]:
    """As in "Solve step by step: what is 2+2?"."""
    clause, colon, rest = text[:200].partition(":")
    is_one = colon and rest.strip() and not re.search(r"[.!?\n]|nswer\W*\Z", clause)
    found = is_one and _SENTENCE.match(clause) and _is_instruction(clause)
    return [Cut(0, len(clause) + 1)] if found else []


def _sentences(text: str, _: Item) -> list[Cut]:
    cuts: list[Cut] = []
    position = 0
    while len(cuts) < 20 and (match := _SENTENCE.search(text, position)):
        if is_instruction := _is_instruction(match[0]):
            gap = len(text[match.end() :]) - len(text[match.end() :].lstrip(" "))
            cuts.append(Cut(match.start(), match.end() + gap))
        position = match.end() if is_instruction else match.start() + 2
    cuts = cuts or [
        Cut(*match.span()) for match in _JOINED_CLAUSE.finditer(text) if _is_instruction(match[0])
    ]
    return cuts if sum(end - start for start, end, *_ in cuts) < len(text) else []


RULES = (
    Strip(
        "chat_template",
        "The turns and tokens of a chat template around the problem.",
        PROBLEM,
        everywhere(
            r"""<\|im_start\|>system [^|]{0,2000} \|im_end\|>
            | <\|im_start\|> (?:user|assistant) | <[|｜] [\w▁]{2,24} [|｜]> | \[/?INST\]
            | (?: \A | (?<=[.\n]) [ ]? ) (?:\#{2,3}[ ])? (?:User|Human|Instruction|Q) :
              (?![\s\S]{0,2000}\n(?:User|Human|Q|P|R):)
            | (?<=\s) (?:\#{2,3}[ ])? (?: Assistant | Response | (?<=\n)A ) : \s* (?:<think>)? \Z
            | (?<=\s) (?: <think> | /(?:no_)?think ) \Z"""
        ),
        hints=(
            "<|",
            "<｜",
            "inst]",
            "user:",
            "human:",
            "instruction:",
            "q:",
            "assistant:",
            "response:",
            "\na:",
            "think",
        ),
        strips=(
            "⟦<|im_start|>system\nBe brief.<|im_end|>\n<|im_start|>user⟧\nFind x.⟦<|im_end|>⟧",
            "⟦User:⟧ Find x.\n⟦Assistant: <think>⟧",
            "⟦### Instruction:⟧\nFind x.\n\n⟦### Response:⟧",
            "⟦Q:⟧ Find x.\n⟦A:⟧",
        ),
        keeps=("P: x is even.\nQ: x is odd.\nR: x is 2.\nWhich hold?", "Find $<|x|, y>$."),
    ),
    Strip(
        "instruction",
        "An instruction on how to reason or where to put the answer. Our prompt adds its own.",
        PROBLEM,
        first_of(_opening_clause, _sentences),
        # Some words of each branch of _ABOUT_THE_REPLY.
        hints=(
            *("boxed", "a box", "box your", "box the", "####", "answer>", "solution>", "think"),
            *("step by", "step-by", "steps", "reasoning", "thought", " work", "line of your"),
            *("your response", "your reply", "your output", "answer is", "answer:", "answer :"),
            *("answer on", "answer in its", "answer in a ", "answer in the last", "assistant"),
            *(f"{word} {noun}" for word in _BEFORE_THE_NOUN for noun in ("problem", "question")),
            *("you are a", "describes a task", "the request", "deep breath"),
            *("步", "答案", "过程", "助手", "解答", "шаг", "задачу"),
        ),
        strips=(
            "Find x. ⟦Let's think step by step and output the final answer within \\boxed{}.⟧",
            "The value of $x$ is ⟦Let's think step by step and give the answer in $\\boxed{}$.⟧",
            'How many are left? ⟦Output the final answer after "####".⟧',
            "⟦Solve the following math problem step by step. The last line of your response should "
            "be of the form Answer: $Answer (without quotes).⟧\n\nFind x.\n\n"
            '⟦Remember to put your answer on its own line after "Answer:".⟧',
            "Find x.\n\n⟦Present the answer in LaTeX: \\boxed{Your answer}⟧",
            "⟦You are a helpful assistant. Show your work in <think> </think> tags.⟧ Find x.",
            "⟦Solve step by step:⟧ What is 2+2?",
            "⟦Solve the following problem:⟧\nFind x.",
            "Find x if $2x=6$⟦, and put your final answer in \\boxed{}⟧.",
            "Find x. ⟦Put it in \\boxed{}. ⟧Round to two decimals.",
            "Find x. ⟦Put your answer in a box.⟧",
            "Find x. ⟦(Please reason step by step.)⟧",
            "求 $x$ 的值。⟦请逐步推理，并将最终答案放在 \\boxed{} 中。⟧",
            "Найдите $x$. ⟦Рассуждай пошагово и запиши ответ в \\boxed{}.⟧",
        ),
        keeps=(
            "Find x. Express your answer as a common fraction.",
            "Find x. Give your answer in cm.",
            "A frog climbs a ladder step by step. How long does it take?",
            "Solve the following equation.\n$x+1=2$",
            "Solve the following equation step by step: $x+1=2$.",
            "Ann picks 3 balls and places them in a box. How many are left?",
            "Take 5 cards. Put the cards in a box. How many ways are there?",
            "Put the balls in a box, one by one. How many fit?",
            "Let $\\boxed{n}$ be the sum of the divisors of $n$. Find $\\boxed{6}$.",
            "The assistant sorts the letters. How many are left?",
            "You are given three coins. How many weighings do you need?",
            "Find x. Write your final answer as a fraction in lowest terms.",
        ),
    ),
)
