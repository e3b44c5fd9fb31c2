"""What the pages of the import dialog share: reading in the background, and saying how it went."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal, TypeVar

from PyQt6.QtWidgets import QProgressBar, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.formats.tables.layout import TableKind
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import Action
from lithocube.gui.widgets.controls import column, same
from lithocube.gui.widgets.forms import Field, warning_label
from lithocube.gui.widgets.labels import first_lines, plain_label
from lithocube.project.model import Project
from lithocube.rockphysics.units import Unit
from lithocube.survey.placement import Placement

FileKind = Literal["well", "volume"] | TableKind
Result = TypeVar("Result")

# Options whose value is None.
DETECTED = (None, "detect")
NONE = (None, "none")

_ENCODINGS = same("utf-8", "utf-16", "cp1252", "cp1251", "cp1250", "gb18030", "shift_jis")
_SEPARATORS = [(" ", "spaces"), ("\t", "tab"), (",", "comma"), (";", "semicolon"), ("|", "bar")]
TEXT_FIELDS = (
    Field("encoding", "Encoding", [DETECTED, *_ENCODINGS]),
    Field("separator", "Separator", [DETECTED, *_SEPARATORS]),
    Field("decimal", "Decimal mark", [DETECTED, (".", "point"), (",", "comma")]),
    Field("skip_rows", "Lines above the data", int, blank="detect"),
)

_READERS = threading.Semaphore(2)  # Each page has a thread, but only so many read at once.
_MOST_NOTES = 6


def cause_and_remedy(error: LithocubeError) -> str:
    """The message without the file's name, for where the file is plain to see."""
    return f"{error.cause} {error.remedy}"


class ImportPage(QWidget):
    """How one file is read. A subclass puts `header` above its controls, and defines `apply`."""

    changed = signal()  # The state below has changed, or what other pages may ask of this one.

    applies_last = False  # Whether it needs the wells of the same import to be added first.

    def __init__(self, session: Session, path: str, kind: FileKind) -> None:
        super().__init__()
        self.session = session
        self.path = Path(path)
        self.kind = kind

        self.pending = True  # It is still being read.
        self.unreadable = False  # Reading gave nothing at all.
        self.problem = ""  # Why the file cannot be used as it is set.
        self.has_warnings = False
        self._fraction_read = 0.0

        self.summary = plain_label("Reading…", wrap=True)
        self._progress = QProgressBar()
        self._notes = warning_label()
        self._notes.hide()
        self.remarks = warning_label()
        self.remarks.hide()
        self.header = column(self.summary, self._progress, self._notes, self.remarks)

    def apply(self, project: Project) -> Project:
        """The project with this file in it. Raises if that is impossible."""
        raise NotImplementedError

    # What the pages of one import tell each other.

    def tell_neighbours(self) -> None:
        self.changed.emit()

    def neighbours_changed(self, pages: Sequence["ImportPage"]) -> None:
        """A file has been read or edited. `pages` are those that are ticked."""

    def wells_brought(self) -> dict[str, Placement]:
        """The wells whose logs this file brings, by name, with what it says of their places."""
        return {}

    def volume_unit(self) -> Unit | None:
        """The unit of the volume that this file brings, if any."""
        return None

    def wells_placed(self) -> list[str]:
        """The wells to which this file gives tops, a path or times."""
        return []

    def pages_before(self, pages: Sequence["ImportPage"]) -> Sequence["ImportPage"]:
        """Those of the ticked pages that come before this one; none if it is not ticked."""
        return pages[: pages.index(self)] if self in pages else []

    # Reading.

    def read(self, work: Callable[[Monitor], Result], show: Callable[[Result], object]) -> None:
        """Do `work` in the background, in place of any earlier read, and `show` its result."""

        def work_in_turn(monitor: Monitor) -> Result:
            with _READERS:
                monitor.check()
                return work(Monitor(self._note_progress, monitor.cancelled))

        def done(result: Result) -> None:
            self.pending = False
            self.unreadable = False
            show(result)

        self.pending = True
        self._fraction_read = 0.0
        self.changed.emit()
        self.session.jobs.run(self, work_in_turn, done, self._failed)

    def cancel(self) -> None:
        """Stop all of this page's work in the background."""
        self.session.jobs.cancel(self)

    def _note_progress(self, fraction: float) -> None:
        # Called on the worker's thread, so it must touch no widget.
        self._fraction_read = fraction

    def show_progress(self) -> None:
        self._progress.setVisible(self.pending and self._fraction_read > 0)
        self._progress.setValue(round(self._fraction_read * 100))

    def _failed(self, error: Exception) -> None:
        self.pending = False
        self.unreadable = True
        summary = f"{self.path.name} cannot be read as it is set."
        if isinstance(error, LithocubeError):
            self.report(summary, questions=[cause_and_remedy(error)])
        else:  # A bug, which must also be logged.
            self.report(summary, questions=[str(error)])
            self.session.failed.emit(error)

    # Saying how it went.

    def report(
        self, summary: str, warnings: Sequence[str] = (), questions: Sequence[str] = ()
    ) -> None:
        """`questions` keep the file from being added until they are answered; warnings do not."""
        notes = list(dict.fromkeys([*questions, *warnings]))  # Each once, in order.
        self.problem = " ".join(questions)
        self.has_warnings = bool(notes)
        reworded = self.session.units.reworded
        self.summary.setText(reworded(summary))
        self._notes.setText(reworded(first_lines(notes, _MOST_NOTES)))
        self._notes.setVisible(bool(notes))
        self.changed.emit()

    def remark(self, *lines: str) -> None:
        """Say what adding the file would do to the project that the user may not expect."""
        self.remarks.setText(self.session.units.reworded("\n".join(lines)))
        self.remarks.setVisible(bool(lines))

    def attempt(self, action: Action) -> None:
        """Run what an edit of the page calls for; an impossible entry becomes its problem."""
        try:
            action()
        except LithocubeError as error:
            self.session.jobs.cancel(self)
            self.pending = False
            self.report(self.summary.text(), questions=[str(error)])
