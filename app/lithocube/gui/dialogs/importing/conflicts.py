"""Asking which to keep, where a file's datum or well head differs from the project's."""

from collections.abc import Sequence
from functools import partial

from lithocube.base.errors import require
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import Scrolled, column, holder
from lithocube.gui.widgets.forms import Field, Form, warning_label
from lithocube.project.placing import Conflict, Subject
from lithocube.rockphysics.unit_system import UnitSystem

_MOST_NAME_CHARACTERS = 24
_TALLEST = 130  # Pixels. More rows than fit are scrolled.


class Conflicts(Scrolled):
    """A row for each conflict, with neither value chosen at first. It hides while there are none.

    A page shows the conflicts that it foresees. In `apply` it calls `require_answers` with those
    that it then finds, and asks what is `taken`.
    """

    answered = signal()

    def __init__(self, units: UnitSystem) -> None:
        super().__init__()
        self._units = units
        self._shown: list[Conflict] = []
        self._takes_given: dict[Conflict, bool] = {}  # An answer holds for those very values.
        self.hide()

    def show_conflicts(self, conflicts: Sequence[Conflict]) -> None:
        if list(conflicts) == self._shown:
            return
        self._shown = list(conflicts)
        by_field = {
            f"{conflict.well} {conflict.subject}".strip(): conflict for conflict in conflicts
        }
        answers = {name: self._takes_given.get(conflict) for name, conflict in by_field.items()}
        fields = [_field(name, conflict, self._units) for name, conflict in by_field.items()]
        form = Form(fields, answers)
        for name, conflict in by_field.items():
            form.chooser(name).chosen.connect(partial(self._answer, conflict))
        heading = warning_label("This file disagrees with the project. Which is right?")
        content = holder(column(heading, form))
        self.setWidget(content)
        self.setFixedHeight(min(content.sizeHint().height(), _TALLEST))
        self.setVisible(bool(conflicts))

    def require_answers(self, conflicts: Sequence[Conflict]) -> None:
        """Show these, and raise unless each has been answered."""
        self.show_conflicts(conflicts)
        for conflict in conflicts:
            require(
                conflict in self._takes_given,
                f"{_title(conflict)} is {conflict.held}, and this file gives {conflict.given}.",
                "Choose which to keep.",
            )

    def unanswered(self) -> list[Conflict]:
        return [conflict for conflict in self._shown if conflict not in self._takes_given]

    def taken(self, well: str) -> set[Subject]:
        """What the user takes from the file for this well; for "", for the whole project."""
        of_well = [conflict for conflict in self._shown if conflict.well == well]
        return {conflict.subject for conflict in of_well if self._takes_given.get(conflict)}

    def _answer(self, conflict: Conflict, takes_given: object) -> None:
        if takes_given is None:
            self._takes_given.pop(conflict, None)
        else:
            self._takes_given[conflict] = bool(takes_given)
        self.answered.emit()


def _field(name: str, conflict: Conflict, units: UnitSystem) -> Field:
    held = units.reworded(conflict.held)
    given = units.reworded(conflict.given)
    options = [
        (None, f"choose: {held} or {given}"),
        (False, f"keep {held}"),
        (True, f"take this file's {given}"),
    ]
    return Field(name, _title(conflict), options)


def _title(conflict: Conflict) -> str:
    owner = f" of {conflict.well[:_MOST_NAME_CHARACTERS]}" if conflict.well else ""
    return f"The {conflict.subject}{owner}"
