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
        """The same sentence is kept only once."""
        if sentence not in self.warnings:
            self.warnings.append(sentence)

    def extend(self, warnings: Iterable[str], questions: Iterable[str]) -> None:
        """Take over what another reader found."""
        for sentence in warnings:
            self.warn(sentence)
        self.questions += [cause for cause in questions if cause not in self.questions]

    def doubt(self, cause: str, setting: str) -> None:
        """Report an ambiguity. `setting` names what in the project file would settle it."""
        if not self.ask:
            raise LithocubeError(cause, f"Choose in the import dialog, or set {setting}.")
        if cause not in self.questions:
            self.questions.append(cause)


def quote(text: str) -> str:
    """A piece of a file, short enough for a message."""
    start = text[: 10 * _LONGEST_QUOTE]  # A whole file may be one line.
    shown = " ".join(start.split())
    if len(shown) > _LONGEST_QUOTE:
        shown = shown[:_LONGEST_QUOTE] + "…"
    return f"'{shown}'"


def listed(names: Iterable[str], joint: str = "and") -> str:
    """As in "GR, DT and RHOB". A long list ends in "and 5 more"."""
    items = list(names)
    if len(items) > _MOST_LISTED:
        named = items[: _MOST_LISTED - 1]
        items = [*named, f"{len(items) - len(named)} more"]
    if len(items) < 2:
        return "".join(items)
    all_but_last = ", ".join(items[:-1])
    return f"{all_but_last} {joint} {items[-1]}"


def counted(count: int, noun: str) -> str:
    """As in "1 row" and "2 rows"."""
    ending = "" if count == 1 else "s"
    return f"{count} {noun}{ending}"
