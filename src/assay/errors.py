"""The one kind of error that is shown without a traceback."""

from collections.abc import Collection


class UserError(Exception):
    """Something that the user can mend. The message names the cause and says what to do."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise UserError(message)


def require_choice(key: str, value: str, choices: Collection[str]) -> None:
    require(value in choices, f"{key}={value} is not known. Choose from: {', '.join(choices)}.")
