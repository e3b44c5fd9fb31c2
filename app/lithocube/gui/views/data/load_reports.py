"""Telling the user what went wrong or changed in a load, and locating files that have moved."""

from pathlib import Path

from PyQt6.QtCore import QObject, Qt, QTimer
from PyQt6.QtWidgets import QApplication, QWidget

from lithocube.formats.findings import listed
from lithocube.formats.source import FileStamp
from lithocube.gui.state.session import Session
from lithocube.gui.views.data.changed_files import ask_how_to_read
from lithocube.gui.widgets.file_choosers import choose_file
from lithocube.gui.widgets.messages import ask, tell
from lithocube.project import edits
from lithocube.workflows.loading.changes.contradictions import Contradiction

_MOST_MISSING_NAMED = 8
_RETRY_MS = 200
_INTACT = "The interpretation is intact. Find one file, and its neighbours are found with it."


class LoadReporter(QObject):
    """Reports every problem when a project is opened, and after that only the new ones."""

    def __init__(self, panel: QWidget, session: Session) -> None:
        QObject.__init__(self, panel)
        self._panel = panel
        self._session = session
        self._report_all = False
        self._reported: set[str] = set()  # The paths that had problems at the last load.
        # An undo brings back an old fingerprint, which must not tell or ask the same again.
        self._told: dict[str, FileStamp | None] = {}  # Each file as it was at its last load.
        self._asked: set[tuple[str, str]] = set()  # Paths and their new fingerprints.
        self._ask_timer = QTimer(self)
        self._ask_timer.setSingleShot(True)
        self._ask_timer.timeout.connect(self._ask_about_contradictions)
        session.opened.connect(self._start_afresh)
        # Queued, so that every view shows the load before a question holds the window.
        session.loaded.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def missing_files(self) -> list[str]:
        if not self._session.inputs.problems:  # Then there is no need to ask the disk.
            return []
        paths = [source.path for source in self._session.project.sources()]
        return [path for path in paths if not Path(path).exists()]

    def locate(self, lost: str) -> None:
        """Ask where a file is now. Others that moved with it are found too."""
        found = choose_file(self._panel, f"Where is {Path(lost).name}?", "All files (*)")
        if found:
            self._start_afresh()  # So that a file that is not the same one is reported.
            self._session.edit(
                "Locate files", lambda project: edits.relocate(project, lost, str(found))
            )

    def _start_afresh(self) -> None:
        self._report_all = True
        self._told = {}
        self._asked = set()

    def _report(self) -> None:
        missing = self.missing_files() if self._report_all else []
        paragraphs = self._changed_files() + self._unreported_problems(missing)
        self._note_touched_files()
        self._told |= self._session.inputs.stamps
        self._report_all = False
        self._reported = set(self._session.inputs.problems) - self._in_question()
        self._ask_timer.start(0)
        if missing:
            self._offer_to_locate(missing, paragraphs)
        elif paragraphs:
            tell(self._panel.window(), "\n\n".join(paragraphs), warning=True)

    def _changed_files(self) -> list[str]:
        """Each version of a file is told of once."""
        inputs = self._session.inputs
        when = "since the project was saved" if self._report_all else "and was read again"
        paragraphs = []
        for path in inputs.changed:
            if self._told.get(path) != inputs.stamps[path]:
                news = f"{Path(path).name} has changed {when}, so results may differ."
                paragraphs.append(" ".join([news, *inputs.cautions[path]]))
        return paragraphs

    def _note_touched_files(self) -> None:
        """Those whose fingerprint is as it was. Of a large file, that covers only a sample."""
        inputs = self._session.inputs
        accounted_for = {*inputs.changed, *inputs.problems}
        names = [
            Path(path).name
            for path, stamp in inputs.stamps.items()
            if self._told.get(path, stamp) != stamp and path not in accounted_for
        ]
        if names:
            self._session.notice.emit(f"Read {listed(names)} again, after a change on disk.")

    def _in_question(self) -> set[str]:
        return {each.saved.path for each in self._session.inputs.contradictions}

    def _ask_about_contradictions(self) -> None:
        contradictions = self._session.inputs.contradictions
        unasked = [each for each in contradictions if _version(each) not in self._asked]
        if not unasked:
            return
        if _user_is_busy():
            self._ask_timer.start(_RETRY_MS)
            return
        self._asked.update(_version(each) for each in unasked)
        ask_how_to_read(self._panel, self._session, unasked)

    def _unreported_problems(self, missing: list[str]) -> list[str]:
        """Those of the `missing` files are left out, because these are listed apart."""
        problems = []
        asked_about = self._in_question()
        for path, error in self._session.inputs.problems.items():
            is_news = self._report_all or path not in self._reported
            is_missing = path in missing or str(error.path) in missing
            if is_news and not is_missing and str(error.path) not in asked_about:
                problems.append(str(error))
        return problems

    def _offer_to_locate(self, missing: list[str], other_problems: list[str]) -> None:
        lines = ["These files were not found:", *missing[:_MOST_MISSING_NAMED]]
        if len(missing) > _MOST_MISSING_NAMED:
            lines.append("…")
        paragraphs = ["\n".join(lines), _INTACT, *other_problems]
        if ask(self._panel, "\n\n".join(paragraphs), "Locate…", cancel="Later"):
            self.locate(missing[0])


def _version(contradiction: Contradiction) -> tuple[str, str]:
    return contradiction.saved.path, contradiction.fingerprint


def _user_is_busy() -> bool:
    """A question must not break into a dialog, a menu or a drag."""
    is_dragging = QApplication.mouseButtons() != Qt.MouseButton.NoButton
    in_front = QApplication.activeModalWidget() or QApplication.activePopupWidget()
    return is_dragging or in_front is not None
