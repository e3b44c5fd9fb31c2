"""Asking how to read files that have changed and contradict the project's saved choices."""

from collections.abc import Sequence
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from lithocube.gui.state.session import Session
from lithocube.gui.widgets.messages import ask
from lithocube.workflows.loading.changes.contradictions import (
    Contradiction,
    keep_saved_choices,
    read_as_files_say,
)

_AS_IT_SAYS = "Read it as it now says"
_KEEP = "Keep the saved choices"
_MOST_DESCRIBED = 5
_ONE_BY_ONE = "To answer for each file apart, choose Later and double-click it in the Data panel."


def ask_how_to_read(
    parent: QWidget, session: Session, contradictions: Sequence[Contradiction]
) -> None:
    """The answer, for all of them, is one step of undo."""
    answer = ask(parent, _question(contradictions), _AS_IT_SAYS, _KEEP, cancel="Later")
    if answer == _AS_IT_SAYS:
        session.edit("Read changed files", lambda old: read_as_files_say(old, contradictions))
    elif answer == _KEEP:
        session.edit("Keep saved choices", lambda old: keep_saved_choices(old, contradictions))


def _question(contradictions: Sequence[Contradiction]) -> str:
    described = list(dict.fromkeys(_described(each) for each in contradictions))
    paragraphs = described[:_MOST_DESCRIBED]
    if len(described) > _MOST_DESCRIBED:
        paragraphs.append(f"So do {len(described) - _MOST_DESCRIBED} more files.")
    paragraphs.append("Nothing from such a file is shown or used until you choose.")
    if len(described) > 1:
        paragraphs.append(_ONE_BY_ONE)
    return "\n\n".join(paragraphs)


def _described(contradiction: Contradiction) -> str:
    name = Path(contradiction.saved.path).name
    lines = [f"{name} has changed, and contradicts the saved choices:"]
    lines += [f"  •  {difference}" for difference in contradiction.differences]
    return "\n".join([*lines, *contradiction.cautions])
