"""What a reader has to tell, or to ask, the user."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from lithocube.base.errors import LithocubeError

_LONGEST_QUOTE = 60
_MOST_LISTED = 8


@dataclass
class Findings:
    """With `ask`, an ambiguity becomes a question for a dialog; without, it stops the reading."""

    ask: bool = False
    warnings: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)

    def warn(self, sentence: str) -> None:
        if sentence not in self.warnings:
            self.warnings.append(sentence)

    def doubt(self, cause: str, setting: str) -> None:
        if not self.ask:
            raise LithocubeError(cause, f"Choose in the import dialog, or set {setting}.")
        if cause not in self.questions:
            self.questions.append(cause)


def quote(text: str) -> str:
    """A piece of a file, short enough for a message."""
    text = " ".join(text[: 10 * _LONGEST_QUOTE].split())
    return f"'{text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + '…'}'"


def listed(names: Iterable[str], joint: str = "and") -> str:
    items = list(names)
    if len(items) > _MOST_LISTED:
        items[_MOST_LISTED - 1 :] = [f"{len(items) - _MOST_LISTED + 1} more"]
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
