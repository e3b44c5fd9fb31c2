"""Maps and leads: net thickness, its sensitivity to the polygons, and connected bodies."""

import dataclasses
from collections.abc import Callable
from typing import Any

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.formats.atomic import check_targets
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed, ShownMap
from lithocube.gui.state.session import Hover
from lithocube.gui.widgets.actions import guarded
from lithocube.gui.widgets.controls import Chooser, column, row, tool_button
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.file_choosers import choose_target
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import TextTable
from lithocube.gui.widgets.theme import swatch
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.maps import thickness as maps
from lithocube.workflows.maps.bodies import Bodies, find_bodies

_HINT = (
    "Tick the classes, then choose what to compute. Times stay in ms unless Data > "
    "Constants gives a velocity."
)


class LeadsPanel(QWidget):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed, self._session, self._memo = feed, feed.session, Memo()
        self._made_from: tuple | None = None
        self._pick: Callable[[int], object] = lambda _: None
        self.classes, self.table, self.summary = (
            QListWidget(),
            TextTable(),
            plain_label(_HINT, wrap=True),
        )
        self.classes.setMaximumHeight(5 * self.fontMetrics().height() + 14)
        self.classes.itemChanged.connect(self._ticked)
        self.form = Form(
            [
                Field("zone", "Zone", []),
                Field(
                    "margin",
                    "Margin (%)",
                    scale=100,
                    tip=(
                        "How far sensitivity moves each edge, as a share of its "
                        "polygon's width and height"
                    ),
                ),
            ]
        )
        self.form.edited.connect(
            guarded(self, lambda: self._session.set_view(leads=self.form.value()))
        )
        self.measure = Chooser(
            "What the base map shows", 5, [(False, "Net thickness"), (True, "Net-to-gross")]
        )
        self.measure.chosen.connect(
            lambda ratio: feed.show_map(feed.map._replace(ratio=ratio) if feed.map else None)
        )
        self.table.cellClicked.connect(lambda line, _: self._pick(line))
        self.table.cellActivated.connect(lambda line, _: self._pick(line))
        self.buttons = {
            "Map": tool_button("Map", self._map, "Net thickness and net-to-gross on the base map"),
            "Sensitivity": tool_button(
                "Sensitivity",
                self._sensitivity,
                "Low, base and high, with the polygons shrunk and grown",
            ),
            "Bodies": tool_button("Bodies", self._bodies, "Connected bodies, ranked by size"),
            "Export": tool_button(
                "Export map…",
                self._export,
                "As XYZ text. For a picture, use File > Export > Picture of",
            ),
        }
        choices = row((self.classes, 1), (column(self.form, self.measure), 1))
        self.setLayout(
            column(
                choices, row(*self.buttons.values(), None), self.summary, (self.table, 1), margin=4
            )
        )
        self._session.changed.connect(self._follow)
        self._follow()

    def _basis(self) -> tuple:
        project = self._session.committed
        scheme = project.scheme() if project.schemes else None
        return scheme, project.volumes, project.horizons, project.zones, project.settings

    def _codes(self) -> tuple[int, ...]:
        return tuple(
            item.code
            for item in self._session.legend
            if item.code in self._session.view.leads.codes
        )

    def _follow(self) -> None:
        session = self._session
        if self._memo.changed("choices", session.legend, session.project.zones, session.view.leads):
            zones = zone_options(session, "everywhere")
            self.form.editors["zone"].offer(zones)
            view = session.view.leads
            self.form.show_value(view if view.zone in dict(zones) else replace(view, zone=None))
            with QSignalBlocker(self.classes):
                if self._memo.changed("legend", session.legend):
                    self.classes.clear()
                    for item in session.legend:
                        QListWidgetItem(
                            swatch(item.color), " ".join(item.name.split()), self.classes
                        )
                for line, item in enumerate(session.legend):
                    if entry := self.classes.item(line):
                        entry.setCheckState(
                            Qt.CheckState.Checked
                            if item.code in view.codes
                            else Qt.CheckState.Unchecked
                        )
        if self._made_from is not None and self._made_from != self._basis():
            # A map of polygons that have since moved must not pass for a current one.
            self._made_from = None
            session.jobs.cancel("leads")
            self.table.fill([], [])
            self.summary.setText("The scheme or the data has changed. Compute again.")
            self._feed.show_map(None)

    def _ticked(self, entry: QListWidgetItem) -> None:
        code = self._session.legend[self.classes.row(entry)].code
        self._session.set_part("leads", codes=tuple(sorted(set(self._codes()) ^ {code})))

    def _title(self) -> str:
        names = " + ".join(item.name for item in self._session.legend if item.code in self._codes())
        zone = self.form.value().zone
        return f"{names} in {zone}" if zone else names

    def _run(self, label: str, work: Callable[..., Any], done: Callable[[Any], object]) -> None:
        """`work` takes the seismic, the scheme, the codes, the zone and a monitor."""
        session = self._session
        require(self._codes(), "No class is chosen.", "Tick at least one class.")
        arguments = (
            session.current_inputs().seismic,
            session.scheme,
            self._codes(),
            self.form.value().zone,
        )

        def run(monitor: Monitor) -> Any:
            return work(*arguments, monitor)

        self._made_from = self._basis()
        session.jobs.run("leads", run, done, label=label)

    def _map(self) -> None:
        title = self._title()
        self._run(
            "Mapping",
            lambda seismic, scheme, codes, zone, m: {
                "Base": maps.net_maps(seismic, [scheme], codes, zone, title, m)[0]
            },
            self._show_maps,
        )

    def _sensitivity(self) -> None:
        title, margin = self._title(), self.form.value().margin
        self._run(
            "Sensitivity",
            lambda seismic, scheme, codes, zone, m: maps.sensitivity(
                seismic, scheme, codes, zone, margin, title, m
            ),
            self._show_maps,
        )

    def _show_maps(self, cases: dict[str, maps.NetMap]) -> None:
        measure = cases["Base"].measure
        titles = [
            "Case",
            f"Volume\n({measure.volume_unit})",
            f"Area\n({measure.area_unit})",
            f"Mean net\n({measure.thickness_unit})",
        ]
        self.table.fill(
            titles,
            [
                (case, *(f"{v:.4g}" for v in (m.volume, m.area, m.mean_thickness)))
                for case, m in cases.items()
            ],
        )
        self.table.down.hide()
        self.summary.setText(
            cases["Base"].title + (". Click a case to map it." if len(cases) > 1 else "")
        )

        def show(line: int) -> None:
            case, net = list(cases.items())[line]
            named = (
                net
                if case == "Base"
                else dataclasses.replace(net, title=f"{net.title}, {case.lower()} case")
            )
            self._feed.show_map(ShownMap(named, self.measure.value()))

        self._pick = show
        show(list(cases).index("Base"))

    def _bodies(self) -> None:
        title = self._title()
        self._run("Finding bodies", find_bodies, lambda bodies: self._show_bodies(title, bodies))

    def _show_bodies(self, title: str, bodies: Bodies) -> None:
        measure = bodies.measure
        titles = [
            f"Volume\n({measure.volume_unit})",
            f"Area\n({measure.area_unit})",
            f"Top\n({Z_UNIT[bodies.grid.domain]})",
            f"Thickest\n({measure.thickness_unit})",
        ]
        rows = [
            (
                f"{b.samples * measure.volume:.4g}",
                f"{b.traces * measure.area:.4g}",
                f"{b.top:g}",
                f"{b.thickest * measure.thickness:.4g}",
            )
            for b in bodies.largest
        ]
        self.table.fill(titles, rows)
        self.table.down.show()  # The rank.
        listed = f", the largest {len(rows)} listed" if bodies.total > len(rows) else ""
        self.summary.setText(f"{bodies.total:,} bodies of {title}{listed}. Click one to go there.")

        def go(line: int) -> None:
            body, session = bodies.largest[line], self._session
            orientation = session.view.section.orientation.replace("horizon", "inline")
            session.set_part(
                "section",
                orientation=orientation,
                inline=body.inline,
                crossline=body.crossline,
                z=body.z,
                window=None,
            )
            session.set_hover(
                Hover(lambda _: float("nan"), position=(body.inline, body.crossline, body.z))
            )

        self._pick = go

    def _export(self) -> None:
        if (shown := self._feed.map) is None:
            raise LithocubeError("No map is shown.", "Press Map first.")
        if path := choose_target(
            self,
            "Export map",
            self.measure.currentText().lower(),
            {".xyz": "XYZ text", ".txt": "Text"},
        ):
            check_targets([path], protected(self._session.project, None), overwrite=True)
            self._session.jobs.run(
                ("map", path),
                lambda _: maps.export_map(*shown, path),
                lambda _: self._session.notice.emit(f"Wrote {path}"),
                label="Writing the map",
            )
