"""Typing a well's head, datum, survey, checkshots and tops."""

from typing import NamedTuple

from PyQt6.QtWidgets import QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, holder
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.project import edits
from lithocube.project.model import WellEntry
from lithocube.survey.frame import DepthKind
from lithocube.survey.placement import Placement, TimeDepth, Top
from lithocube.workflows.loading.wells import PreparedWell

_HEAD_FIELDS = (
    Field("x", "Head X (m)", blank="unknown"),
    Field("y", "Head Y (m)", blank="unknown"),
    Field(
        "datum",
        "Datum above sea level (m)",
        tip="The height at which measured depth is zero",
        blank="unknown",
    ),
    Field("time_shift", "Bulk time shift (ms)", tip="Positive moves the well down"),
)
_DEPTH_KINDS = [
    ("md", "measured"),
    ("tvd", "vertical, from the datum"),
    ("tvdss", "vertical, below sea level"),
]
_MD = Field("md", "MD (m)")
_STATION_COLUMNS = (_MD, Field("inclination", "Inclination (°)"), Field("azimuth", "Azimuth (°)"))
_TRACK_COLUMNS = (
    _MD,
    Field("east", "East (m)"),
    Field("north", "North (m)"),
    Field("tvd", "TVD (m)"),
)
_TIME_DEPTH_COLUMNS = (Field("depth", "Depth (m)"), Field("time", "Two-way time (ms)"))
_TOP_COLUMNS = (Field("name", "Top", str), _MD)
_NOTE = (
    "Type or paste rows here, or add their files with Data > Add files. A well with "
    "no deviation is vertical."
)


def chosen_well(session: Session, name: str | None = None) -> PreparedWell:
    """The named well, or the one in the log view."""
    well = session.current_inputs().well(name) or session.well
    if not well:
        raise LithocubeError("The project has no wells.", "Add a LAS file first.")
    return well


def edit_placement(parent: QWidget, session: Session, name: str | None = None) -> None:
    _PlacementDialog(parent, session, chosen_well(session, name))


class _Depths(NamedTuple):
    """What the depths of a time-depth table are."""

    depth: DepthKind


class _PlacementDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, well: PreparedWell) -> None:
        super().__init__(parent, f"Position of {well.name}")
        self._session = session
        self._well_name = well.name
        placement = well.placement
        time_depth = placement.time_depth

        self._head = Form(_HEAD_FIELDS, placement, digits=12)
        depths = _Depths(time_depth.depth if time_depth else "md")
        self._depths = Form([Field("depth", "Depths are", _DEPTH_KINDS)], depths)
        self._times = RowsEditor(_TIME_DEPTH_COLUMNS, time_depth.rows if time_depth else ())
        self._tops = RowsEditor(_TOP_COLUMNS, [(top.name, top.md) for top in placement.tops])
        # A well has a track or stations, never both. A vertical one is offered stations.
        self._has_track = bool(placement.track)
        self._path = _path_editor(placement)

        note = plain_label(_NOTE, wrap=True)
        self.present(self._commit, self._head, (self._tabs(), 1), note, size=(480, 560))

    def _tabs(self) -> QTabWidget:
        tabs = QTabWidget()
        tabs.addTab(holder(column(self._depths, (self._times, 1), margin=4)), "Time-depth")
        tabs.addTab(holder(column(self._path, margin=4)), "Deviation")
        tabs.addTab(holder(column(self._tops, margin=4)), "Tops")
        return tabs

    def _typed_placement(self) -> Placement:
        times = tuple(self._times.rows())
        head = self._head.value()
        path = tuple(self._path.rows())
        time_depth = TimeDepth(times, self._depths.value().depth) if times else None
        tops = tuple(Top(name, md) for name, md in self._tops.rows())
        if self._has_track:
            return replace(head, track=path, time_depth=time_depth, tops=tops)
        return replace(head, stations=path, time_depth=time_depth, tops=tops)

    def _commit(self) -> None:
        placement = self._typed_placement()

        def placed(well: WellEntry) -> WellEntry:
            return replace(well, placement=placement)

        self._session.apply(
            "Change well position",
            lambda project: edits.change_wells(project, [self._well_name], placed),
        )


def _path_editor(placement: Placement) -> RowsEditor[*tuple[float, ...]]:
    if placement.track:
        return RowsEditor(_TRACK_COLUMNS, placement.track)
    return RowsEditor(_STATION_COLUMNS, placement.stations)
