"""The Data panel: every input, with its warnings and what can be done to it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PyQt6.QtCore import QPoint, QSignalBlocker, Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QHeaderView, QMenu, QStyle, QTreeWidget, QTreeWidgetItem, QWidget

from lithocube.base.errors import require
from lithocube.base.values import replace, without
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.dialogs.conditioning import edit_conditioning
from lithocube.gui.dialogs.importing.importer import ImportDialog, choose_and_import
from lithocube.gui.dialogs.importing.page import ImportPage
from lithocube.gui.dialogs.importing.table_page import TablePage
from lithocube.gui.dialogs.importing.volume_page import VolumePage
from lithocube.gui.dialogs.importing.well_page import WellPage
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.dialogs.zones import edit_zone
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.widgets.actions import add_action, guarded, popup_menu
from lithocube.gui.widgets.controls import column, menu_button, row, tool_button
from lithocube.gui.widgets.file_choosers import choose_file
from lithocube.gui.widgets.labels import menu_text, tooltip
from lithocube.gui.widgets.messages import ask, tell
from lithocube.gui.widgets.theme import warning_color
from lithocube.project import edits
from lithocube.project.model import WellEntry
from lithocube.survey.zone import Zone

_GROUPS = ("wells", "volumes", "horizons", "zones")
_WIDEST_DETAIL = 115
_PLACE = Qt.ItemDataRole.UserRole


class DataPanel(QWidget):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._session, self._memo, self._just_opened = feed.session, Memo(), False
        self._reported: set[str] = set()
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setColumnCount(2)
        self.tree.setIndentation(10)
        self.tree.setExpandsOnDoubleClick(False)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        if header := self.tree.header():
            header.setStretchLastSection(False)
            header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.customContextMenuRequested.connect(self._open_menu)
        self.tree.itemChanged.connect(self._ticked)
        self.tree.itemClicked.connect(self._picked)
        self.tree.itemDoubleClicked.connect(guarded(self, self._open_first_action))
        add = tool_button(
            "Add files…",
            lambda: choose_and_import(self, self._session),
            "Or drop them anywhere on the window",
        )
        self.setLayout(
            column(
                (self.tree, 1),
                row(
                    add,
                    menu_button("Selected", self._fill_menu, "Settings of the selected item"),
                    None,
                ),
                margin=3,
            )
        )
        self._session.changed.connect(self._follow)
        self._session.opened.connect(lambda: setattr(self, "_just_opened", True))
        self._session.loaded.connect(self._report_load, Qt.ConnectionType.QueuedConnection)
        self._follow()

    def _follow(self) -> None:
        project, inputs = self._session.project, self._session.inputs
        if not self._memo.changed("tree", inputs, *(getattr(project, group) for group in _GROUPS)):
            return
        current = self._place()
        with QSignalBlocker(self.tree):
            if self._memo.changed("shape", *(len(getattr(project, group)) for group in _GROUPS)):
                self.tree.clear()
                for group in _GROUPS:
                    entries = getattr(project, group)
                    if entries or group in _GROUPS[:2]:
                        top = QTreeWidgetItem(
                            self.tree, [group.capitalize(), "" if entries else "none yet"]
                        )
                        top.setFlags(Qt.ItemFlag.ItemIsEnabled)
                        for number in range(len(entries)):
                            QTreeWidgetItem(top).setData(0, _PLACE, (group, number))
                self.tree.expandAll()
            for item in self.tree.findItems(
                "", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive
            ):
                if item and (place := item.data(0, _PLACE)):
                    self._describe(item, getattr(project, place[0])[place[1]])
                    if place == current:
                        self.tree.setCurrentItem(item)
        self.tree.setColumnWidth(1, min(self.tree.sizeHintForColumn(1), _WIDEST_DETAIL))
        if viewport := self.tree.viewport():
            viewport.update()

    def _paths(self, entry: Any) -> list[str]:
        if isinstance(entry, Zone):
            return []
        return [file.path for file in entry.files] if isinstance(entry, WellEntry) else [entry.path]

    def _describe(self, item: QTreeWidgetItem, entry: Any) -> None:
        inputs, paths = self._session.inputs, self._paths(entry)
        problems = [f"{p.cause} {p.remedy}" for path in paths if (p := inputs.problems.get(path))]
        notes = [note for path in paths for note in inputs.notes.get(path, [])]
        name, detail = entry.name or Path(entry.path).stem, Path(paths[0]).name if paths else ""
        if isinstance(entry, WellEntry):
            well = inputs.well(entry.name)
            lacks = [f"no {word}" for word in well.logs.lacks()] if well else []
            detail = ", ".join(
                ["blind"] * entry.blind + lacks + ["predicted"] * bool(well and well.logs.predicted)
            )
            item.setCheckState(
                0, Qt.CheckState.Checked if entry.visible else Qt.CheckState.Unchecked
            )
        elif isinstance(entry, VolumeFile):
            name = self._session.label(name) if entry.angle is None else f"Stack {entry.angle:g}°"
            notes += [f"Scaled by {entry.gain:.4g}, then {entry.offset:+.4g}."] * (
                (entry.gain, entry.offset) != (1, 0)
            )
        elif isinstance(entry, Zone):
            notes = (
                [
                    f"No sample of {well.name} lies in it."
                    for well in inputs.wells
                    if name in well.zones and not well.zones[name].any()
                ]
                if self._session.up_to_date
                else []
            )
        marks, style = QStyle.StandardPixmap, self.style()
        mark = (
            marks.SP_MessageBoxCritical
            if problems
            else marks.SP_MessageBoxInformation
            if notes
            else None
        )
        item.setData(
            1, Qt.ItemDataRole.DecorationRole, style.standardIcon(mark) if style and mark else None
        )
        item.setData(
            1, Qt.ItemDataRole.ForegroundRole, QColor(warning_color() if problems else "#858b93")
        )
        for position, text in enumerate((name, "cannot be read" if problems else detail)):
            item.setText(position, " ".join(text.split()))
            item.setToolTip(position, tooltip([name, *paths, *problems, *notes]))

    def _place(self) -> tuple[str, int] | None:
        item = self.tree.currentItem()
        return item.data(0, _PLACE) if item else None

    def _entry(self) -> Any:
        place = self._place()
        return getattr(self._session.project, place[0])[place[1]] if place else None

    def _change_well(self, label: str, well: WellEntry, **fields: object) -> None:
        self._session.edit(
            label,
            lambda p: replace(
                p, wells=tuple(replace(w, **fields) if w == well else w for w in p.wells)
            ),
        )

    def _ticked(self, item: QTreeWidgetItem) -> None:
        well = self._session.project.wells[item.data(0, _PLACE)[1]]
        self._change_well(
            "Show or hide well", well, visible=item.checkState(0) == Qt.CheckState.Checked
        )

    def _picked(self) -> None:
        session, entry = self._session, self._entry()
        if isinstance(entry, WellEntry):
            if (well := session.inputs.well(entry.name)) and well is not session.well:
                session.set_part("logs", well=entry.name, depths=None, interval=None)
        elif isinstance(entry, VolumeFile):
            session.set_part("section", attribute=entry.name)

    def _actions(self) -> list[tuple[str, Callable[[], object]]]:
        session, entry, place = self._session, self._entry(), self._place()
        if place is None:
            return []

        def review(page: ImportPage) -> None:
            ImportDialog(self, session, [(None, page)])

        def remove() -> None:
            session.edit(
                "Remove",
                lambda p: replace(p, **{place[0]: without(getattr(p, place[0]), place[1])}),
            )

        actions: list[tuple[str, Callable[[], object]]] = [
            ("Locate…", partial(self._locate, path))
            for path in self._paths(entry)
            if path in self._missing()
        ]
        if isinstance(entry, WellEntry) and entry.name:
            for number, file in enumerate(entry.files):
                title = f"Curves and units of {menu_text(Path(file.path).name)}…"
                actions.append(
                    (
                        title,
                        partial(
                            lambda f, n: review(WellPage(session, f, (entry.name or "", n))),
                            file,
                            number,
                        ),
                    )
                )
            if session.inputs.well(entry.name):
                actions.append(
                    (
                        "Position, tops and checkshots…",
                        lambda: edit_placement(self, session, entry.name),
                    )
                )
                actions.append(
                    ("Condition logs…", lambda: edit_conditioning(self, session, entry.name))
                )
            actions.append(
                (
                    "Use in fits" if entry.blind else "Keep blind",
                    lambda: self._change_well("Change blind wells", entry, blind=not entry.blind),
                )
            )
        elif isinstance(entry, VolumeFile):
            actions.append(
                (
                    "Attribute, unit and headers…",
                    lambda: review(VolumePage(session, entry, editing=True)),
                )
            )
        elif isinstance(entry, HorizonFile):
            actions.append(
                (
                    "Name, columns and units…",
                    lambda: review(TablePage(session, entry.path, "horizon", entry)),
                )
            )
            actions.append(
                (
                    "Slice along it",
                    lambda: session.set_part(
                        "section", orientation="horizon", horizon=entry.name, window=None
                    ),
                )
            )
        elif isinstance(entry, Zone):
            actions.append(("Edit…", lambda: edit_zone(self, session, entry)))
        if isinstance(entry, WellEntry):
            for number, file in enumerate(entry.more_files):
                rest = without(entry.more_files, number)
                actions.append(
                    (
                        f"Take {menu_text(Path(file.path).name)} out of this well",
                        partial(self._change_well, "Remove file", entry, more_files=rest),
                    )
                )
        return [*actions, ("Remove from the project", remove)]

    def _open_first_action(self) -> None:
        if len(actions := self._actions()) > 1:
            actions[0][1]()

    def _fill_menu(self, menu: QMenu) -> None:
        for text, action in self._actions():
            add_action(menu, text, action)
        if menu.isEmpty():
            add_action(menu, "Select an item first", lambda: None).setEnabled(False)

    def _open_menu(self, point: QPoint) -> None:
        menu = popup_menu(self)
        self._fill_menu(menu)
        menu.popup(self.tree.mapToGlobal(point))

    def _missing(self) -> list[str]:
        session = self._session
        return (
            [s.path for s in session.project.sources() if not Path(s.path).exists()]
            if session.inputs.problems
            else []
        )

    def _locate(self, lost: str) -> None:
        if found := choose_file(self, f"Where is {Path(lost).name}?", "All files (*)"):
            self._just_opened = True  # So that a file that is not the same one is reported.
            self._session.edit(
                "Locate files", lambda project: edits.relocate(project, lost, str(found))
            )

    def locate_missing(self) -> None:
        require(self._missing(), "No file of the project is missing.")
        self._locate(self._missing()[0])

    def _report_load(self) -> None:
        inputs, opened, self._just_opened = self._session.inputs, self._just_opened, False
        missing = self._missing() if opened else []
        lines = [
            f"{Path(path).name} has changed since the project was saved, so results may differ."
            for path in inputs.changed
        ]
        lines += [
            str(error)
            for path, error in inputs.problems.items()
            if (opened or path not in self._reported)
            and not (path in missing or str(error.path) in missing)
        ]
        self._reported = set(inputs.problems)
        if missing:
            names = "\n".join(missing[:8]) + "\n…" * (len(missing) > 8)
            text = "\n\n".join(
                [
                    f"These files were not found:\n{names}",
                    (
                        "The interpretation is intact. Find one file, and its neighbours "
                        "are found with it."
                    ),
                    *lines,
                ]
            )
            if ask(self, text, "Locate…", cancel="Later"):
                self._locate(missing[0])
        elif lines:
            tell(self.window(), "\n\n".join(lines), warning=True)
