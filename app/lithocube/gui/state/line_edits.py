"""Making, changing and showing arbitrary lines, for the section and the base map alike."""

from functools import partial

from PyQt6.QtCore import QObject

from lithocube.base.values import replace, unique_name
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.project.edits import change_section_line
from lithocube.project.section_lines import Point, SectionLine


class LineEdits(QObject):
    """Each edit is one undo step, and raises if it is impossible."""

    drafted = signal()

    def __init__(self, session: Session) -> None:
        QObject.__init__(self, session)
        self._session = session
        self._last_shown: SectionLine | None = None
        self.draft: tuple[Point, ...] | None = None  # The clicks so far, while a line is drawn.
        session.opened.connect(partial(self.set_draft, None))

    @property
    def shown(self) -> SectionLine | None:
        """The line that the section is on, if it is on one."""
        view = self._session.view.section
        return self._session.project.section_line(view.line) if view.orientation == "line" else None

    def follow(self) -> None:
        """The view is not undone, so it may name a line that has gone, or has another name."""
        session = self._session
        if session.view.section.orientation == "line" and self.shown is None:
            points = self._last_shown.points if self._last_shown else None
            renamed = [line for line in session.project.section_lines if line.points == points]
            if renamed:
                session.set_part("section", line=renamed[-1].name)
            else:
                session.set_part("section", orientation="inline", line=None, window=None)
        self._last_shown = self.shown

    def set_draft(self, points: tuple[Point, ...] | None) -> None:
        self.draft = points
        self.drafted.emit()

    def free_name(self, wanted: str = "") -> str:
        """By default, the first of "Line 1", "Line 2"... that no line has."""
        taken = [line.name for line in self._session.project.section_lines]
        return unique_name(wanted, taken) if wanted else _numbered_name(taken)

    def show(self, name: str) -> None:
        self._session.set_part("section", orientation="line", line=name, window=None)

    def add(self, line: SectionLine) -> None:
        self._change("Add line", None, line)
        self.show(line.name)

    def rename(self, line: SectionLine, name: str) -> None:
        self._change("Rename line", line.name, replace(line, name=name))

    def reshape(self, label: str, line: SectionLine, points: tuple[Point, ...]) -> None:
        self._change(label, line.name, replace(line, points=points))
        self._session.set_part("section", window=None)

    def delete(self, line: SectionLine) -> None:
        self._change("Delete line", line.name, None)

    def _change(self, label: str, old: str | None, new: SectionLine | None) -> None:
        self._session.apply(label, lambda project: change_section_line(project, old, new))


def _numbered_name(taken: list[str]) -> str:
    names = (f"Line {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
