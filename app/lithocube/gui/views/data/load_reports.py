"""Telling the user what went wrong in a load, and locating files that have moved."""

from pathlib import Path

from PyQt6.QtCore import QObject, Qt
from PyQt6.QtWidgets import QWidget

from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_file
from lithocube.gui.widgets.messages import ask, tell
from lithocube.project import edits

_MOST_MISSING_NAMED = 8
_INTACT = "The interpretation is intact. Find one file, and its neighbours are found with it."


class LoadReporter(QObject):
    """Reports every problem when a project is opened, and after that only the new ones."""

    def __init__(self, panel: QWidget, session: Session) -> None:
        QObject.__init__(self, panel)
        self._panel = panel
        self._session = session
        self._report_all = False
        self._reported: set[str] = set()  # The paths that had problems at the last load.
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

    def _report(self) -> None:
        missing = self.missing_files() if self._report_all else []
        paragraphs = self._changed_files() + self._unreported_problems(missing)
        self._report_all = False
        self._reported = set(self._session.inputs.problems)
        if missing:
            self._offer_to_locate(missing, paragraphs)
        elif paragraphs:
            tell(self._panel.window(), "\n\n".join(paragraphs), warning=True)

    def _changed_files(self) -> list[str]:
        return [
            f"{Path(path).name} has changed since the project was saved, so results may differ."
            for path in self._session.inputs.changed
        ]

    def _unreported_problems(self, missing: list[str]) -> list[str]:
        """Those of the `missing` files are left out, because these are listed apart."""
        problems = []
        for path, error in self._session.inputs.problems.items():
            is_news = self._report_all or path not in self._reported
            is_missing = path in missing or str(error.path) in missing
            if is_news and not is_missing:
                problems.append(str(error))
        return problems

    def _offer_to_locate(self, missing: list[str], other_problems: list[str]) -> None:
        lines = ["These files were not found:", *missing[:_MOST_MISSING_NAMED]]
        if len(missing) > _MOST_MISSING_NAMED:
            lines.append("…")
        paragraphs = ["\n".join(lines), _INTACT, *other_problems]
        if ask(self._panel, "\n\n".join(paragraphs), "Locate…", cancel="Later"):
            self.locate(missing[0])
