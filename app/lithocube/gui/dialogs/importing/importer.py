"""Adding files: one dialog shows what was detected in each, and one click adds them all."""

from collections.abc import Sequence
from pathlib import Path

from PyQt6.QtCore import QSignalBlocker, Qt, QTimer
from PyQt6.QtGui import QIcon
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QStyle, QWidget

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.wells.reader import WellFile
from lithocube.gui.dialogs.importing.detection import Detected, detect_files
from lithocube.gui.dialogs.importing.horizon_page import HorizonPage
from lithocube.gui.dialogs.importing.page import FileKind, ImportPage
from lithocube.gui.dialogs.importing.placement_page import PlacementPage
from lithocube.gui.dialogs.importing.volume_page import VolumePage
from lithocube.gui.dialogs.importing.well_page import WellPage
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Chooser, column, row
from lithocube.gui.widgets.file_choosers import choose_files
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.labels import first_lines, tooltip
from lithocube.project.model import Project

# In the order in which files are listed.
_KINDS: dict[FileKind, str] = {
    "well": "Well logs",
    "volume": "Seismic volume",
    "tops": "Tops",
    "deviation": "Deviation survey",
    "time-depth": "Time-depth",
    "horizon": "Horizon",
}
_SUFFIXES = {
    "Wells": "las dlis rmswell rmsw w",
    "Volumes": "sgy segy zgy",
    "Tables and workbooks": "csv tsv txt dat asc dev track xlsx xlsm xls xlsb ods",
    "Horizons": "xyz hor zmap zmp zyc irap gri fgr cps3 cps grd iesx ts dat",
}
_MOST_LEFT_OUT_LINES = 4
_PROGRESS_INTERVAL_MS = 100
_FILE_LIST_WIDTH = 220
_PAGE_WIDTH = 780
_HEIGHT = 620


def choose_and_import(parent: QWidget, session: Session) -> None:
    if paths := choose_files(parent, "Add files", _name_filters()):
        import_files(parent, session, paths)


def _name_filters() -> str:
    """One for every kind, and then one for each. Some systems tell *.las from *.LAS."""
    groups = {"Wells, volumes, tables and horizons": " ".join(_SUFFIXES.values()), **_SUFFIXES}
    filters = []
    for title, suffixes in groups.items():
        both_cases = dict.fromkeys([*suffixes.split(), *suffixes.upper().split()])
        patterns = " ".join(f"*.{suffix}" for suffix in both_cases)
        filters.append(f"{title} ({patterns})")
    return ";;".join(filters)


def import_files(parent: QWidget, session: Session, paths: Sequence[Path]) -> None:
    """Look at these files and folders in the background, and then open the dialog."""
    session.jobs.run(
        "import",
        lambda monitor: detect_files(paths, monitor),
        lambda detected: _offer(parent, session, detected),
        label="Looking at the files",
    )


def review_file(parent: QWidget, page: ImportPage) -> None:
    """Open the dialog on a page that edits a file already in the project."""
    ImportDialog(parent, page.session, [page], editing=True)


def _offer(parent: QWidget, session: Session, detected: Detected) -> None:
    errors = list(detected.errors.values())
    if not detected.kinds:
        session.failed.emit(_as_one_error(errors))
        return
    kinds = detected.kinds
    paths = sorted(kinds, key=lambda path: list(_KINDS).index(kinds[path]))
    pages = [_page_for(session, path, kinds[path]) for path in paths]
    dialog = ImportDialog(parent, session, pages)

    left_out = [f"Left out: {Path(error.path or '').name}: {error.cause}" for error in errors]
    dialog.say(first_lines(left_out, _MOST_LEFT_OUT_LINES))
    dialog.problem.setToolTip(tooltip(map(session.units.reworded, left_out)))


def _as_one_error(errors: Sequence[LithocubeError]) -> LithocubeError:
    if len(errors) == 1:
        return errors[0]
    return LithocubeError("\n\n".join(str(error) for error in errors))


def _page_for(session: Session, path: str, kind: FileKind) -> ImportPage:
    if kind == "well":
        return WellPage(session, WellFile(path))
    if kind == "volume":
        return VolumePage(session, VolumeFile(path))
    if kind == "horizon":
        return HorizonPage(session, path)
    return PlacementPage(session, path, kind)


class ImportDialog(Dialog):
    """A list of files to tick, beside the page of the current one. OK makes one undo step.

    With `editing` there is no list, and the one page edits a file that is in the project.
    """

    def __init__(
        self, parent: QWidget, session: Session, pages: list[ImportPage], editing: bool = False
    ) -> None:
        title = pages[0].path.name if editing else "Add files"
        super().__init__(parent, title, accept="OK" if editing else "Add")
        self._session = session
        self._undo_label = "Change import settings" if editing else "Add files"
        self.pages = pages
        self._unreadable: set[ImportPage] = set()

        self.files = _file_list(pages)
        self.kind = Chooser(options=_KINDS.items())
        self._stack = QStackedWidget()
        for page in pages:
            self._stack.addWidget(page)
            page.changed.connect(self._refresh)

        self.files.currentRowChanged.connect(self._turn_to)
        self.files.itemChanged.connect(self._refresh)
        self.files.setCurrentRow(0)
        self.kind.chosen.connect(self._read_as)
        self.finished.connect(self._cancel_reading)
        timer = QTimer(self)
        timer.timeout.connect(self._show_progress)
        timer.start(_PROGRESS_INTERVAL_MS)

        self._refresh()
        self._show_progress()
        if editing:
            content = row((self._stack, 1))
            width = _PAGE_WIDTH
        else:
            file_column = column((self.files, 1), row("Read as", (self.kind, 1)))
            content = row(file_column, (self._stack, 1))
            width = _FILE_LIST_WIDTH + _PAGE_WIDTH
        self.present(self._add, (content, 1), size=(width, _HEIGHT))

    def _item(self, position: int) -> QListWidgetItem:
        item = self.files.item(position)
        assert item is not None
        return item

    def _ticked(self) -> list[ImportPage]:
        return [
            page
            for position, page in enumerate(self.pages)
            if self._item(position).checkState() == Qt.CheckState.Checked
        ]

    def _turn_to(self, position: int) -> None:
        self._stack.setCurrentIndex(position)
        self.kind.set_value(self.pages[position].kind)

    def _read_as(self, kind: FileKind) -> None:
        """Replace the current file's page by one of another kind."""
        position = self.files.currentRow()
        old = self.pages[position]
        old.cancel()
        new = _page_for(self._session, str(old.path), kind)
        self.pages[position] = new
        self._stack.removeWidget(old)
        old.deleteLater()
        self._stack.insertWidget(position, new)
        new.changed.connect(self._refresh)
        self._item(position).setCheckState(Qt.CheckState.Checked)
        self._turn_to(position)
        self._refresh()

    def _show_progress(self) -> None:
        for page in self.pages:
            page.show_progress()

    def _cancel_reading(self) -> None:
        for page in self.pages:
            page.cancel()

    def _refresh(self) -> None:
        with QSignalBlocker(self.files):  # Changing an item would call this again.
            for position, page in enumerate(self.pages):
                self._untick_until_mended(self._item(position), page)
            ticked = self._ticked()
            for position, page in enumerate(self.pages):
                page.neighbours_changed(ticked)
                self._show_state(self._item(position), page)
        still_reading = any(page.pending for page in ticked)
        self.ok.setEnabled(bool(ticked) and not still_reading)

    def _untick_until_mended(self, item: QListWidgetItem, page: ImportPage) -> None:
        """The tick moves only when the file turns unreadable or readable; else it is the user's."""
        was_unreadable = page in self._unreadable
        if page.unreadable and not was_unreadable:
            self._unreadable.add(page)
            item.setCheckState(Qt.CheckState.Unchecked)
        elif was_unreadable and not page.unreadable:
            self._unreadable.remove(page)
            item.setCheckState(Qt.CheckState.Checked)

    def _show_state(self, item: QListWidgetItem, page: ImportPage) -> None:
        style = self.style()
        item.setIcon(style.standardIcon(_mark_of(page)) if style else QIcon())
        problem = self.units.reworded(page.problem)
        item.setToolTip(tooltip([str(page.path), problem, page.remarks.text()]))

    def _add(self) -> None:
        self._session.apply(self._undo_label, self._with_ticked_files)

    def _with_ticked_files(self, project: Project) -> Project:
        for page in sorted(self._ticked(), key=lambda page: page.applies_last):
            self.files.setCurrentRow(self.pages.index(page))  # So a page that raises is on show.
            with about_file(page.path.name):
                require(not page.problem, page.problem)
                require(not page.pending, "It is still being read.")
                project = page.apply(project)
        return project


def _file_list(pages: Sequence[ImportPage]) -> QListWidget:
    files = QListWidget()
    files.setFixedWidth(_FILE_LIST_WIDTH)
    files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    for page in pages:
        item = QListWidgetItem(page.path.name, files)
        item.setCheckState(Qt.CheckState.Checked)
    return files


def _mark_of(page: ImportPage) -> QStyle.StandardPixmap:
    if page.pending:
        return QStyle.StandardPixmap.SP_BrowserReload
    if page.problem:
        return QStyle.StandardPixmap.SP_MessageBoxCritical
    if page.has_warnings or page.remarks.text():
        return QStyle.StandardPixmap.SP_MessageBoxWarning
    return QStyle.StandardPixmap.SP_DialogApplyButton
