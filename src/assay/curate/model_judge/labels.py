"""What is known to be true of some rows, for scoring a judge."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from assay.curate.records import Item
from assay.errors import UserError, require
from assay.verify import equivalent


class Label(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True)

    problem_id: int
    # Forms of the right answer; none if the row has no answer.
    answers: list[str]
    # Null: not labelled. The flag is then not scored, and does not count against the row.
    verifiable: bool | None = None
    complete: bool | None = None
    # The row's own answer is a right form too.
    source_answer_ok: bool = False
    multi_part: bool = False
    problem_figure: bool = False
    solution_figure: bool = False

    @property
    def is_usable(self) -> bool:
        """Whether the row belongs in `clean`."""
        spoiled = self.multi_part or self.problem_figure
        has_answer = bool(self.answers) or self.source_answer_ok
        return has_answer and not spoiled and False not in (self.verifiable, self.complete)

    def accepts(self, item: Item) -> bool:
        """Every form must be right, because each one earns reward."""
        right = self.answers + list(item.row.answers if self.source_answer_ok else ())
        forms = item.assessment.forms
        return bool(forms) and all(form in right or equivalent(form, right) for form in forms)


def read_labels(path: Path) -> dict[int, Label]:
    try:
        lines = path.read_text(encoding="utf-8-sig").split("\n")
    except OSError as error:
        raise UserError(f"Cannot read the labels {path}: {error.strerror}.") from error
    except UnicodeError as error:
        raise UserError(f"The labels {path} are not UTF-8 text. Save them as UTF-8.") from error
    labels: dict[int, Label] = {}
    for number, line in enumerate(lines, start=1):
        if not line.strip():
            continue
        try:
            label = Label.model_validate_json(line)
        except ValidationError as error:
            first = error.errors()[0]
            raise UserError(
                f"{path}, line {number}: {': '.join([*map(str, first['loc'][:1]), first['msg']])}. "
                'Each line is a label such as {"problem_id": 3, "answers": ["42"]}.'
            ) from None
        require(
            label.problem_id not in labels,
            f"{path}, line {number}: problem_id {label.problem_id} is labelled twice.",
        )
        labels[label.problem_id] = label
    require(labels, f"{path} holds no labels.")
    return labels
