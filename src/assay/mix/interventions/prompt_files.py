"""The prompts of an intervention: ours, or the user's in their place."""

import re
from dataclasses import dataclass
from pathlib import Path

from assay.errors import UserError, require
from assay.mix.interventions.settings import InterventionSettings

OURS = Path(__file__).parent / "prompts"
_FIELD = re.compile(r"\{\{\s*([a-z_]+)\s*\}\}")


@dataclass(frozen=True)
class Prompts:
    rewrite: str
    solve: str
    leak: str


def load_prompts(settings: InterventionSettings) -> Prompts:
    folder = Path(settings.prompts).expanduser() if settings.prompts else OURS
    require(folder.is_dir(), f"intervention.prompts={folder} is not a folder.")
    known = sorted(path.name for path in OURS.glob("*.txt"))
    require(
        any((folder / name).is_file() for name in known),
        f"intervention.prompts={folder} holds none of {', '.join(known)}.",
    )
    return Prompts(
        rewrite=_read(folder, settings.name, allowed=("problem", "answer")),
        # A solver that saw the answer would prove nothing.
        solve=_read(folder, "check_solve", allowed=("problem",)),
        leak=_read(folder, "check_leak", allowed=("problem", "answer")),
    )


def fill(prompt: str, **fields: str) -> str:
    """In one pass, so that braces in LaTeX or in a problem are never read as fields."""
    return _FIELD.sub(lambda field: fields[field[1]], prompt)


def _read(folder: Path, name: str, allowed: tuple[str, ...]) -> str:
    path = folder / f"{name}.txt"
    try:
        prompt = (path if path.is_file() else OURS / path.name).read_text(encoding="utf-8")
    except (OSError, UnicodeDecodeError) as error:
        raise UserError(f"Cannot read the prompt {path}: {error}") from error
    fields = set(_FIELD.findall(prompt))
    require("problem" in fields, f"The prompt {path} must contain {{{{ problem }}}}.")
    require(
        fields <= set(allowed),
        f"The prompt {path} may use only {' and '.join(allowed)}, "
        f"not {', '.join(sorted(fields - set(allowed)))}.",
    )
    return prompt
