"""The log view's dialogs: which wells stand side by side, and what their tracks hold."""

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from lithocube.base.errors import require
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.lineup import chosen_wells, show_wells
from lithocube.gui.views.logs.scales import typed_scale
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.attribute_list import attribute_entries
from lithocube.gui.widgets.controls import Chooser, column, row
from lithocube.gui.widgets.cuts import CutRows
from lithocube.gui.widgets.forms import Dialog, Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.search_list import Entry, SearchChooser
from lithocube.project.view import TrackScale
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import FEET

_CURVES_PER_TRACK = 3
_SPACINGS = [(None, "automatic"), (False, "linear"), (True, "logarithmic")]
_TRACK_FIELDS = (
    Field("curve", "Curve", []),
    Field("second", "with", []),
    Field("third", "and", []),
    Field("left", "Left", blank=""),
    Field("right", "Right", blank=""),
    Field("logarithmic", "Scale", _SPACINGS),
)
_WELLS_NOTE = "Ticked wells stand side by side, the first at the left. Drag a well to move it."
_TRACKS_NOTE = (
    "A row is a track. Its curves share its scale, which is in the unit of the first, and is the "
    "same in every well. An empty end fits the logs, and resistivity is logarithmic."
)

_Name = str | None
_TrackRow = tuple[_Name, _Name, _Name, float | None, float | None, bool | None]


class WellList(QListWidget):
    """The chosen wells, ticked and in their order, and then the rest."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        chosen = chosen_wells(session)
        for well in dict.fromkeys([*chosen, *session.inputs.wells]):
            _tick(QListWidgetItem(well.name, self), well in chosen)
        self.setCurrentRow(0)

    def _rows(self) -> list[QListWidgetItem]:
        return [item for item in map(self.item, range(self.count())) if item is not None]

    def ticked(self) -> list[str]:
        return [item.text() for item in self._rows() if item.checkState() == Qt.CheckState.Checked]

    def tick_all(self, ticked: bool) -> None:
        for item in self._rows():
            _tick(item, ticked)

    def move_current(self, places: int) -> None:
        target = self.currentRow() + places
        if self.currentRow() >= 0 and 0 <= target < self.count():
            self.insertItem(target, self.takeItem(self.currentRow()))
            self.setCurrentRow(target)


def _tick(item: QListWidgetItem, ticked: bool) -> None:
    item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)


def choose_wells(parent: QWidget, session: Session) -> None:
    require(session.inputs.wells, "The project has no wells.", "Add a LAS file first.")
    wells = WellList(session)
    buttons = column(
        button("Move up", lambda: wells.move_current(-1)),
        button("Move down", lambda: wells.move_current(1)),
        button("Tick all", lambda: wells.tick_all(True)),
        button("Tick none", lambda: wells.tick_all(False)),
        None,
    )

    def apply() -> None:
        require(wells.ticked(), "Tick at least one well.")
        show_wells(session, wells.ticked())

    note = plain_label(_WELLS_NOTE, wrap=True)
    Dialog(parent, "Wells side by side").present(
        apply, note, (row((wells, 1), buttons), 1), size=(420, 380)
    )


class _TrackRows(CutRows[*_TrackRow]):
    def __init__(self, session: Session) -> None:
        view = session.view.logs
        in_tracks = [name for track in view.tracks for name in track]
        entries = attribute_entries(session, chosen=in_tracks)
        self._entries = [Entry[object](None, "")]
        self._entries += [_with_unit(entry, session) for entry in entries]
        rows = [_row_of(typed_scale(view, track)) for track in view.tracks]
        super().__init__(_TRACK_FIELDS, rows, units=session.units)

    def _new_chooser(self, field: Field) -> Chooser[object]:
        if field.options:
            return super()._new_chooser(field)
        curves = SearchChooser[object]()
        curves.offer_entries(self._entries)
        return curves

    def _has_text(self, line: int) -> bool:
        """A track needs nothing typed."""
        return True


def _with_unit(entry: Entry[str], session: Session) -> Entry[object]:
    """If it is one that the user chooses, since a scale is typed in it."""
    unit = describe(entry.value).unit
    text = session.units.title(entry.text, unit) if FEET.converts(unit) else entry.text
    return Entry(entry.value, text, entry.group, entry.remark, entry.other_names)


def choose_tracks(parent: QWidget, session: Session) -> None:
    table = _TrackRows(session)

    def apply() -> None:
        tracks = [track for track in map(_track_of, table.rows()) if track.curves]
        typed = tuple(track for track in tracks if track != TrackScale(track.curves))
        session.set_part("logs", tracks=tuple(track.curves for track in tracks), scales=typed)

    note = plain_label(_TRACKS_NOTE, wrap=True)
    Dialog(parent, "Log tracks").present(apply, note, (table, 1), size=(820, 380))


def _row_of(track: TrackScale) -> _TrackRow:
    padded: list[_Name] = [*track.curves, *[None] * _CURVES_PER_TRACK]
    first, second, third = padded[:_CURVES_PER_TRACK]
    return first, second, third, track.left, track.right, track.logarithmic


def _track_of(cells: _TrackRow) -> TrackScale:
    first, second, third, left, right, logarithmic = cells
    curves = tuple(name for name in (first, second, third) if name)
    require(
        first or not curves or (left is None and right is None),
        "A track with a typed scale needs its first curve, whose unit the scale is in.",
    )
    return TrackScale(curves, left, right, logarithmic)
