"""What the pages of the import dialog share: reading in the background, and saying how it went."""

import threading
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from PyQt6.QtWidgets import QProgressBar, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import column, same
from lithocube.gui.widgets.forms import Field, warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.project.model import Project

DETECTED = (None, "detect")
TEXT_FIELDS = (
    Field(
        "encoding",
        "Encoding",
        [DETECTED, *same("utf-8", "utf-16", "cp1252", "cp1251", "cp1250", "gb18030", "shift_jis")],
    ),
    Field(
        "separator",
        "Separator",
        [
            DETECTED,
            (" ", "spaces"),
            ("\t", "tab"),
            (",", "comma"),
            (";", "semicolon"),
            ("|", "bar"),
        ],
    ),
    Field("decimal", "Decimal mark", [DETECTED, (".", "point"), (",", "comma")]),
    Field("skip_rows", "Lines above the data", int, blank="detect"),
)
_AT_ONCE = threading.Semaphore(2)
_MOST_NOTES = 6


class ImportPage(QWidget):
    """`problem` is why the file cannot be used as it is set; `unreadable`, if it gave nothing."""

    changed = signal()

    def __init__(self, session: Session, path: str) -> None:
        super().__init__()
        self.session, self.path = session, Path(path)
        self.pending, self.unreadable, self.problem, self.has_warnings = True, False, "", False
        self.summary, self._notes, self._bar = (
            plain_label("Reading…", wrap=True),
            warning_label(),
            QProgressBar(),
        )
        self._notes.hide()
        self.remarks = warning_label()
        self.remarks.hide()
        self.header = column(self.summary, self._bar, self._notes, self.remarks)
        self._fraction = 0.0

    def read(self, work: Callable[[Monitor], Any], show: Callable[[Any], object]) -> None:
        def queued(monitor: Monitor) -> Any:
            with _AT_ONCE:
                monitor.check()
                return work(
                    Monitor(lambda done: setattr(self, "_fraction", done), monitor.cancelled)
                )

        def done(result: Any) -> None:
            self.pending = self.unreadable = False
            show(result)

        self.pending, self._fraction = True, 0.0
        self.changed.emit()
        self.session.jobs.run(self, queued, done, self._failed)

    def show_progress(self) -> None:
        self._bar.setVisible(self.pending and self._fraction > 0)
        self._bar.setValue(round(self._fraction * 100))

    def _failed(self, error: Exception) -> None:
        self.pending, self.unreadable = False, True
        known = isinstance(error, LithocubeError)
        self.report(
            f"{self.path.name} cannot be read as it is set.",
            [],
            [f"{error.cause} {error.remedy}" if isinstance(error, LithocubeError) else str(error)],
        )
        if not known:
            self.session.failed.emit(error)

    def report(self, summary: str, warnings: Iterable[str], questions: Iterable[str] = ()) -> None:
        notes = list(dict.fromkeys((*questions, *warnings)))
        self.problem, self.has_warnings = " ".join(questions), bool(notes)
        more = [f"… and {len(notes) - _MOST_NOTES} more."] * (len(notes) > _MOST_NOTES)
        self.summary.setText(summary)
        self._notes.setText("\n".join(notes[:_MOST_NOTES] + more))
        self._notes.setVisible(bool(notes))
        self.changed.emit()

    def remark(self, *lines: str) -> None:
        """Say what adding the file would do to the project that the user may not expect."""
        self.remarks.setText("\n".join(filter(None, lines)))
        self.remarks.setVisible(any(lines))

    def attempt(self, action: Callable[[], object]) -> None:
        """Run what an edit of the page calls for; an impossible entry becomes its problem."""
        try:
            action()
        except LithocubeError as error:
            self.session.jobs.cancel(self)
            self.pending = False
            self.report(self.summary.text(), [], [str(error)])

    def neighbours_changed(self, pages: list["ImportPage"]) -> None:
        """Other files of the same import have been read or edited."""

    def apply(self, project: Project) -> Project:
        raise NotImplementedError
