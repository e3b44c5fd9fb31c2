"""Adding files: one dialog shows what was detected in each, and one click adds them all."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from PyQt6.QtCore import QSignalBlocker, Qt, QTimer
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QStyle, QWidget

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import Monitor
from lithocube.formats.kinds import detect_kind
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.wells.reader import WellFile
from lithocube.gui.dialogs.importing.page import ImportPage
from lithocube.gui.dialogs.importing.table_page import TablePage
from lithocube.gui.dialogs.importing.volume_page import VolumePage
from lithocube.gui.dialogs.importing.well_page import WellPage
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser, column, row
from lithocube.gui.widgets.file_choosers import choose_files
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.labels import tooltip
from lithocube.project.model import Project

_KINDS = {
    "well": "Well logs",
    "volume": "SEG-Y volume",
    "tops": "Tops",
    "deviation": "Deviation survey",
    "time-depth": "Time-depth",
    "horizon": "Horizon",
}
_FILTER = (
    "Wells, volumes and tables (*.las *.LAS *.sgy *.SGY *.segy *.SEGY *.csv *.txt *.dat "
    "*.asc *.dev *.track *.xyz)"
)
_MOST_FILES, _MOST_LINES = 300, 4


def choose_and_import(parent: QWidget, session: Session) -> None:
    if paths := choose_files(parent, "Add files", _FILTER):
        import_files(parent, session, paths)


def _files_in(path: Path, monitor: Monitor) -> Iterator[Path]:
    """The file itself, or what a folder holds at any depth, less what is hidden."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where access is denied.
        yield path
    for folder, folders, names in os.walk(path):
        monitor.check()
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(folder, name) for name in sorted(names) if not name.startswith("."))


def import_files(parent: QWidget, session: Session, paths: list[Path]) -> None:
    def detect(monitor: Monitor) -> dict[str, Any]:
        found: dict[str, Any] = {}
        files = list(islice((f for p in paths for f in _files_in(p, monitor)), _MOST_FILES + 1))
        require(files, "There are no files in that folder.")
        require(len(files) <= _MOST_FILES, "Too many files.", f"Add up to {_MOST_FILES} at a time.")
        for done, file in enumerate(files):
            monitor.step(done / len(files))
            try:
                with about_file(file):
                    kind = detect_kind(file)
                    require(kind != "project", "This is a project.", "Open it with File > Open.")
                found[str(file.resolve())] = kind
            except LithocubeError as error:
                found[str(file.resolve())] = error
        return found

    def show(found: dict[str, Any]) -> None:
        errors = [kind for kind in found.values() if isinstance(kind, LithocubeError)]
        if len(errors) == len(found):
            session.failed.emit(
                errors[0] if len(errors) == 1 else LithocubeError("\n\n".join(map(str, errors)))
            )
            return
        kinds = {path: kind for path, kind in found.items() if isinstance(kind, str)}
        order = sorted(kinds, key=lambda path: list(_KINDS).index(kinds[path]))
        dialog = ImportDialog(
            parent, session, [(kinds[path], _page(session, path, kinds[path])) for path in order]
        )
        lines = [f"Left out: {Path(error.path or '').name}: {error.cause}" for error in errors]
        more = [f"… and {len(lines) - _MOST_LINES} more."] * (len(lines) > _MOST_LINES)
        dialog.say("\n".join(lines[:_MOST_LINES] + more))
        dialog.problem.setToolTip(tooltip(lines))

    session.jobs.run("import", detect, show, label="Looking at the files")


def _page(session: Session, path: str, kind: Any) -> ImportPage:
    if kind == "well":
        return WellPage(session, WellFile(path))
    return (
        VolumePage(session, VolumeFile(path))
        if kind == "volume"
        else TablePage(session, path, kind)
    )


class ImportDialog(Dialog):
    """With a kind of None, the one page edits a file that is already in the project."""

    def __init__(
        self, parent: QWidget, session: Session, pages: list[tuple[str | None, ImportPage]]
    ) -> None:
        editing = pages[0][0] is None
        super().__init__(
            parent, pages[0][1].path.name if editing else "Add files", "OK" if editing else "Add"
        )
        self._session, self._label = session, "Change import settings" if editing else "Add files"
        self._kinds, self.pages = [kind for kind, _ in pages], [page for _, page in pages]
        self._unreadable: set[ImportPage] = set()
        self.files, self._stack, self.kind = (
            QListWidget(),
            QStackedWidget(),
            Chooser(options=_KINDS.items()),
        )
        self.files.setFixedWidth(220)
        self.files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for page in self.pages:
            QListWidgetItem(page.path.name, self.files).setCheckState(Qt.CheckState.Checked)
            self._stack.addWidget(page)
            page.changed.connect(self._refresh)
        self.files.currentRowChanged.connect(self._turn_to)
        self.files.itemChanged.connect(self._refresh)
        self.files.setCurrentRow(0)
        self.kind.chosen.connect(self._read_as)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_progress)
        self._timer.start(100)
        self.finished.connect(self._stop)
        side = [] if editing else [column((self.files, 1), row("Read as", (self.kind, 1)))]
        self._refresh()
        self._show_progress()
        self.present(
            self._add, (row(*side, (self._stack, 1)), 1), size=(780 if editing else 1000, 620)
        )

    def _item(self, position: int) -> QListWidgetItem:
        item = self.files.item(position)
        assert item is not None
        return item

    def _ticked(self) -> list[ImportPage]:
        return [
            page
            for n, page in enumerate(self.pages)
            if self._item(n).checkState() == Qt.CheckState.Checked
        ]

    def _turn_to(self, position: int) -> None:
        self._stack.setCurrentIndex(position)
        self.kind.set_value(self._kinds[position])

    def _read_as(self, kind: str) -> None:
        position = self.files.currentRow()
        old = self.pages[position]
        self._cancel(old)
        self._kinds[position], self.pages[position] = (
            kind,
            _page(self._session, str(old.path), kind),
        )
        self._stack.removeWidget(old)
        old.deleteLater()
        self._stack.insertWidget(position, self.pages[position])
        self.pages[position].changed.connect(self._refresh)
        self._item(position).setCheckState(Qt.CheckState.Checked)
        self._turn_to(position)
        self._refresh()

    def _show_progress(self) -> None:
        for page in self.pages:
            page.show_progress()

    def _refresh(self) -> None:
        style, marks = self.style(), QStyle.StandardPixmap
        with QSignalBlocker(self.files):
            for position, page in enumerate(self.pages):
                if page.unreadable != (page in self._unreadable):  # Untick it, until it is mended.
                    self._unreadable ^= {page}
                    self._item(position).setCheckState(
                        Qt.CheckState.Unchecked if page.unreadable else Qt.CheckState.Checked
                    )
            ticked = self._ticked()
            for position, page in enumerate(self.pages):
                page.neighbours_changed(ticked)
                mark = (
                    marks.SP_BrowserReload
                    if page.pending
                    else marks.SP_MessageBoxCritical
                    if page.problem
                    else marks.SP_MessageBoxWarning
                    if page.has_warnings or page.remarks.text()
                    else marks.SP_DialogApplyButton
                )
                item = self._item(position)
                item.setIcon(style.standardIcon(mark) if style else QIcon())
                item.setToolTip(tooltip([str(page.path), page.problem, page.remarks.text()]))
        self.ok.setEnabled(bool(ticked) and not any(page.pending for page in ticked))

    def _add(self) -> None:
        def change(project: Project) -> Project:
            for page in sorted(self._ticked(), key=lambda page: isinstance(page, TablePage)):
                self.files.setCurrentRow(self.pages.index(page))
                with about_file(page.path.name):
                    require(
                        not (page.problem or page.pending),
                        page.problem or "It is still being read.",
                    )
                    project = page.apply(project)
            return project

        self._session.apply(self._label, change)

    def _cancel(self, page: ImportPage) -> None:
        for lane in (page, (page, "headers")):
            self._session.jobs.cancel(lane)

    def _stop(self) -> None:
        for page in self.pages:
            self._cancel(page)
