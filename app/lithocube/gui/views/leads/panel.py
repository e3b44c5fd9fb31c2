"""Maps and leads: net thickness, rock volumes, a what-if on the polygons, and connected bodies."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QToolButton, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.formats.atomic import check_targets
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.gui.state.contoured import choose_contours, contoured_horizon
from lithocube.gui.state.input_watch import Stamps
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed, ShownMap
from lithocube.gui.state.session import Hover, Session
from lithocube.gui.views.leads.listing_view import ListingView
from lithocube.gui.views.leads.results import (
    Cases,
    Listing,
    Query,
    list_bodies,
    list_cases,
    list_volumes,
    map_of_case,
)
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, column, row, tool_button
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.labels import on_one_line
from lithocube.gui.widgets.theme import swatch
from lithocube.project.model import Settings, WellEntry
from lithocube.project.view import LeadsView
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.scheme import Scheme
from lithocube.survey.zone import Zone
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.maps.bodies import Bodies
from lithocube.workflows.maps.map_files import GRID_KINDS, TEXT_KINDS, can_be_grid, export_map
from lithocube.workflows.maps.rock_volumes import RockVolumes, map_title
from lithocube.workflows.maps.thickness import AS_DRAWN

Result = TypeVar("Result")

_LANE = "leads"
_HINT = "Tick the classes, then press Map for their thickness, their volume and its range."
_FIELDS = [
    Field("zone", "Zone", []),
    Field(
        "margin",
        "Margin (%)",
        scale=100,
        tip="How far the what-if moves each edge, as a share of the class's width and height",
    ),
]
_MEASURES = [(False, "Net thickness"), (True, "Net-to-gross")]  # The values of `ShownMap.ratio`.
_CLASS_LIST_LINES = 6
_CLASS_LIST_PADDING = 14  # Pixels.


class _Basis(NamedTuple):
    """The parts of a project, and the versions of its files, that a result is made from."""

    scheme: Scheme | None
    volumes: tuple[VolumeFile, ...]
    horizons: tuple[HorizonFile, ...]
    zones: tuple[Zone, ...]
    settings: Settings
    formulas: tuple[Formula, ...]
    wells: tuple[WellEntry, ...]
    class_names: dict[int, str]
    files: Stamps

    @staticmethod
    def of(session: Session) -> "_Basis":
        project = session.committed
        scheme = project.scheme() if project.schemes else None
        return _Basis(
            scheme=scheme,
            volumes=project.volumes,
            horizons=project.horizons,
            zones=project.zones,
            settings=project.settings,
            formulas=project.formulas,
            wells=project.wells,
            class_names=project.class_names(),
            files=session.inputs.stamps | dict.fromkeys(session.watch.outdated),
        )


class LeadsPanel(QWidget):
    """It lists results. A map is handed to the feed, and drawn by the base map."""

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed = feed
        self._session = feed.session
        self._memo = Memo()
        self._made_from: _Basis | None = None
        self.volumes: RockVolumes | None = None  # Of the last map, while it holds.
        self._row_actions: list[Callable[[], None]] = []  # What a click on each row does.
        self._make_listing: Callable[[UnitSystem], Listing] | None = None  # Of the last result.
        self._is_ranked = False

        self.classes = QListWidget()
        line_height = self.fontMetrics().height()
        self.classes.setMaximumHeight(_CLASS_LIST_LINES * line_height + _CLASS_LIST_PADDING)
        self.classes.itemChanged.connect(self._class_ticked)
        self.form = Form[LeadsView](_FIELDS)
        self.form.edited.connect(guarded(self, self._form_edited))
        self.measure = Chooser("What the base map shows", characters=5, options=_MEASURES)
        self.measure.chosen.connect(self._measure_chosen)
        self.contours: Chooser[str | None] = Chooser("The horizon that the base map contours", 5)
        self.contours.chosen.connect(partial(choose_contours, self._session))
        self.buttons = self._make_buttons()
        self.listing = ListingView(Listing(_HINT))
        self.summary = self.listing.summary
        self.table = self.listing.table
        self.warning = self.listing.uncovered
        self.table.cellClicked.connect(self._row_picked)
        self.table.cellActivated.connect(self._row_picked)

        choices = row((self.classes, 1), (column(self.form, self.measure, self.contours), 1))
        buttons = row(*self.buttons.values(), None)
        self.setLayout(column(choices, buttons, (self.listing, 1), margin=4))
        self._session.changed.connect(self._follow)
        feed.changed.connect(self._show_contours)
        self._follow()

    def _make_buttons(self) -> dict[str, QToolButton]:
        map_tip = "Net thickness on the base map, and the rock volume with its range"
        sensitivity_tip = "What if the polygons' edges lay further in, or further out?"
        export_tip = "As text, ZMAP+ or Irap. For a picture, use File > Export > Picture of"
        return {
            "Map": tool_button("Map", self._compute_map, map_tip),
            "Sensitivity": tool_button(
                "Sensitivity (what-if)", self._compute_sensitivity, sensitivity_tip
            ),
            "Bodies": tool_button("Bodies", self._find_bodies, "Connected bodies, ranked by size"),
            "Export": tool_button("Export map…", self._export_map, export_tip),
        }

    # Following the session.

    def _follow(self) -> None:
        session = self._session
        if self._memo.changed("choices", session.legend, session.project.zones, session.view.leads):
            self._show_form()
            self._show_classes()
        if self._made_from is not None and self._made_from != _Basis.of(session):
            self._drop_result()
        if self._memo.changed("units", session.units) and self._make_listing:
            self._list(self._make_listing, self._is_ranked)
        self._show_contours()

    def _show_contours(self) -> None:
        names = tuple(self._feed.surfaces)
        shown = contoured_horizon(self._feed)
        if self._memo.changed("contours", names, shown):
            options = [(name, f"Contours: {name}") for name in names]
            self.contours.offer([(None, "No contours"), *options])
            self.contours.set_value(shown)
            self.contours.setEnabled(bool(names))

    def _show_form(self) -> None:
        view = self._session.view.leads
        zones = zone_options(self._session, "everywhere")
        if view.zone not in dict(zones):
            view = replace(view, zone=None)
        self.form.chooser("zone").offer(zones)
        self.form.show_value(view)

    def _show_classes(self) -> None:
        legend = self._session.legend
        ticked = self._session.view.leads.codes
        with QSignalBlocker(self.classes):  # These changes are not the user's ticks.
            if self._memo.changed("legend", legend):
                self.classes.clear()
                for item in legend:
                    QListWidgetItem(swatch(item.color), on_one_line(item.name), self.classes)
            for line, item in enumerate(legend):
                state = Qt.CheckState.Checked if item.code in ticked else Qt.CheckState.Unchecked
                entry = self.classes.item(line)
                assert entry is not None
                entry.setCheckState(state)

    def _drop_result(self) -> None:
        """A map of polygons that have since moved must not pass for a current one."""
        self._made_from = None
        self._session.jobs.cancel(_LANE)
        self.volumes = None
        self._make_listing = None
        self.listing.show_listing(Listing("The scheme or the data has changed. Compute again."))
        self._row_actions = []
        self._feed.show_map(None)

    # The user's choices.

    def _ticked_classes(self) -> list[LithoClass]:
        """The view may also hold codes of another scheme, which do not count."""
        codes = self._session.view.leads.codes
        return [item for item in self._session.legend if item.code in codes]

    def _class_ticked(self, entry: QListWidgetItem) -> None:
        clicked = self._session.legend[self.classes.row(entry)]
        codes = {item.code for item in self._ticked_classes()}
        codes.symmetric_difference_update([clicked.code])
        self._session.set_part("leads", codes=tuple(sorted(codes)))

    def _form_edited(self) -> None:
        self._session.set_view(leads=self.form.value())

    def _measure_chosen(self, ratio: bool) -> None:
        shown = self._feed.map
        self._feed.show_map(shown._replace(ratio=ratio) if shown else None)

    def _row_picked(self, line: int, _position: int) -> None:
        if self._row_actions:
            self._row_actions[line]()

    def _query(self) -> Query:
        """Raises, with the reason, if nothing can be computed."""
        view = self.form.value()
        classes = self._ticked_classes()
        require(classes, "No class is chosen.", "Tick at least one class.")
        names = {item.code: item.name for item in classes}
        title = map_title(names, view.zone)
        inputs = self._session.current_inputs()
        project = self._session.committed
        require(project.schemes, "There is nothing to classify with yet.", "Draw a polygon first.")
        return Query(inputs, project, tuple(names), view.zone, view.margin, title)

    # Computing.

    def _compute_map(self) -> None:
        self._start("Mapping", self._query().volumes, self._show_volumes)

    def _compute_sensitivity(self) -> None:
        query = self._query()
        self._start("Moving the edges", query.what_if, partial(self._show_cases, query.margin))

    def _find_bodies(self) -> None:
        self._start("Finding bodies", self._query().bodies, self._show_bodies)

    def _start(
        self, label: str, work: Callable[[Monitor], Result], done: Callable[[Result], None]
    ) -> None:
        self._made_from = _Basis.of(self._session)
        self._session.jobs.run(_LANE, work, done, label=label)

    # The results.

    def _list(self, make: Callable[[UnitSystem], Listing], ranked: bool = False) -> None:
        self._make_listing = make
        self._is_ranked = ranked
        self.listing.show_listing(make(self._session.units), ranked)

    def _show_volumes(self, volumes: RockVolumes) -> None:
        self.volumes = volumes
        self._list(partial(list_volumes, volumes))
        self._row_actions = []
        self._feed.show_map(ShownMap(volumes.net, ratio=self.measure.current()))

    def _show_cases(self, margin: float, cases: Cases) -> None:
        self._list(partial(list_cases, cases, margin))
        self._row_actions = [partial(self._map_case, cases, case) for case in cases]
        self._map_case(cases, AS_DRAWN)

    def _map_case(self, cases: Cases, case: str) -> None:
        self._feed.show_map(ShownMap(map_of_case(cases, case), ratio=self.measure.current()))

    def _show_bodies(self, bodies: Bodies) -> None:
        self._list(partial(list_bodies, bodies), ranked=True)
        ranks = range(len(bodies.largest))
        self._row_actions = [partial(self._go_to, bodies, rank) for rank in ranks]
        self._feed.show_map(ShownMap(bodies.net, self.measure.current(), bodies))

    def _go_to(self, bodies: Bodies, rank: int) -> None:
        """Put the section through a body, and point at it."""
        self._feed.show_map(ShownMap(bodies.net, self.measure.current(), bodies, picked=rank))
        body = bodies.largest[rank]
        orientation = self._session.view.section.orientation
        if orientation in ("horizon", "line"):  # These need not cut the body.
            orientation = "inline"
        self._session.set_part(
            "section",
            orientation=orientation,
            inline=body.inline,
            crossline=body.crossline,
            z=body.z,
            window=None,
        )
        position = (body.inline, body.crossline, body.z)
        self._session.set_hover(Hover(lambda _name: math.nan, position=position))

    def _export_map(self) -> None:
        session = self._session
        shown = self._feed.map
        if shown is None:
            raise LithocubeError("No map is shown.", "Press Map first.")
        inputs = session.inputs  # The map goes as soon as the seismic of these does.
        net = shown.net.in_units(session.units)
        # An Irap grid has nowhere but its name to say what it holds.
        name = "net-to-gross" if shown.ratio else f"net thickness {net.measure.thickness_unit}"
        kinds = TEXT_KINDS | GRID_KINDS if can_be_grid(net.grid) else TEXT_KINDS
        path = choose_target(self, "Export map", name, kinds)
        if path is None:
            return
        check_targets([path], protected(session.project, None), overwrite=True)

        def write(_monitor: Monitor) -> None:
            inputs.check_unchanged()
            export_map(net, shown.ratio, path)

        def announce(_result: None) -> None:
            session.notice.emit(f"Wrote {path}")

        session.jobs.run(("map", path), write, announce, label="Writing the map")
