"""What curation knows about a row as it moves through the stages."""

from dataclasses import dataclass, field
from operator import attrgetter

from assay.data.row import Row

FLAGS = (
    "is_verifiable_final_answer_task",
    "is_coherent_solution",
    "is_complete",
    "has_final_answer",
)
flags_of = attrgetter(*FLAGS)


@dataclass(slots=True)
class Removal:
    """Text that a rule took out of the problem or the solution."""

    rule: str
    field: str
    text: str
    # Where it stood in that round of the cleanup, and what was put in its place.
    round: int = 0
    start: int = 0
    replacement: str = ""


@dataclass(slots=True)
class Assessment:
    """A judge's word on a row. A flag is None where it was not, or could not be, assessed."""

    judge: str | None = None
    is_verifiable_final_answer_task: bool | None = None
    is_coherent_solution: bool | None = None
    is_complete: bool | None = None
    has_final_answer: bool | None = None
    confidence: str | None = None
    validation_raw: str | None = None
    forms: list[str] = field(default_factory=list)
    # A competing answer: the source's where it was replaced, or else one that the solution gives.
    rival: str | None = None
    # Why the judge reached no verdict, in snake_case. Such a row never reaches `clean`.
    failure: str | None = None

    @property
    def passes_validation(self) -> bool:
        return False not in flags_of(self) and self.confidence != "low" and self.failure is None


@dataclass(frozen=True)
class Decision:
    """A person's word on a row: keep, drop, or fix with this answer."""

    verdict: str
    answer: str | None
    # Digests of the row and, for keep, of the answer that the person saw.
    row_check: str
    answer_check: str
    # Its place in the sheet, for messages.
    where: str = field(compare=False)


@dataclass(slots=True)
class Solving:
    """What a solver's responses say about a row's answer."""

    samples: int
    # Each final answer as it was written, and how many responses gave it.
    answers: dict[str, int]
    # The responses that training would pay. None for a row with no answer.
    right: int | None = 0
    # The answer given more often than any other, in its commonest spelling, and how often.
    consensus: str | None = None
    votes: int = 0
    # confirmed, disputed, doubted or unsolved: see solver/votes.py.
    verdict: str = "unsolved"
    # Why it is only doubted, in snake_case.
    doubt: str | None = None
    # What kept the row out of `clean` until the solver agreed with it.
    rescued_from: str | None = None

    @property
    def rate(self) -> float | None:
        return None if self.right is None else self.right / self.samples


@dataclass(slots=True)
class Item:
    """A row with its cleaned text and all that has been decided about it."""

    row: Row
    problem: str
    solution: str | None
    # What the stripped `Answer:` lines said: often the only statement of the answer.
    stated_answers: list[str] = field(default_factory=list)
    removals: list[Removal] = field(default_factory=list)
    assessment: Assessment = field(default_factory=Assessment)
    # What the rules said, where a model has since overruled them.
    rules_assessment: Assessment | None = None
    # With `curation.purpose=rl`, why the solution was set aside.
    solution_flaw: str | None = None
    # With `both`, for a row lost to its solution that `rl` would keep: the rows that it stands for.
    fit_for_rl: int = 0
    # The rule that dropped the row, and what it saw.
    drop_reason: str | None = None
    drop_detail: str | None = None
    # The id of the row kept in its place, and the text that it repeats.
    duplicate_of: int | None = None
    matched_text: str | None = None
    # What the row may repeat, too doubtfully to drop it: a benchmark problem's name or `row N`.
    may_repeat: str | None = None
    may_repeat_text: str | None = None
    may_repeat_score: float | None = None
    # True when a duplicate of this row gives another answer.
    disputed: bool = False
    decision: Decision | None = None
    # None where no solver ran, or it had no response to this row.
    solving: Solving | None = None
    # What each lazy policy can expect here, where that is anything: see audit/policies.py.
    lazy_rewards: dict[str, float] = field(default_factory=dict)
    # The marks that it has, on which training can filter: see audit/marks.py.
    marks: tuple[str, ...] = ()
    # Whether the answer is the source's, in any spelling. It is set with the marks.
    keeps_source_answer: bool = False
