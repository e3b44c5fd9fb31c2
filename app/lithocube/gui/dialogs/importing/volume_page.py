"""Importing a SEG-Y volume: what it holds, and where its headers keep things."""

from typing import NamedTuple

import numpy as np
from PyQt6.QtGui import QFontDatabase
from PyQt6.QtWidgets import QPlainTextEdit, QTabWidget

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace, unique_name
from lithocube.formats.segy.content import propose_angle, propose_attribute, settle_unit
from lithocube.formats.segy.layout import SAMPLE_FORMATS, TEXT_HEADER, decode_text, read_layout
from lithocube.formats.segy.lines import probe_traces
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file, spread_traces
from lithocube.gui.dialogs.importing.page import DETECTED, ImportPage
from lithocube.gui.plotting.sketch import Series, Sketch, histogram
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, holder, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.tables import TextTable
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, NO_DATA_SIZE, describe
from lithocube.rockphysics.units import Unit, units_of
from lithocube.survey.grid import Z_UNIT

_OTHER, _STACK = "other", "stack"
_HOLDS = [
    *(
        (a.id, a.label)
        for a in ATTRIBUTES.values()
        if a.id not in ("gr", "caliper", "md", "tvdss", "twt")
    ),
    (_STACK, "An angle stack"),
    (_OTHER, "Something else"),
]
_CONTENT = (
    Field("holds", "It holds", _HOLDS),
    Field("unit", "Unit", [DETECTED]),
    Field("name", "Name", str, blank=""),
    Field("angle", "Angle (°)", blank="the stack's mean angle"),
    Field(
        "lambda_rho_c",
        "Made with c",
        tip="The constant in λρ = Ip² − c·Is² with which this volume was computed",
    ),
)
_BYTES = (
    *(
        Field(f"{name}_byte", f"{title} byte", int, "0 means none", blank="detect")
        for name, title in (
            ("inline", "Inline"),
            ("crossline", "Crossline"),
            ("x", "X"),
            ("y", "Y"),
        )
    ),
    Field("byte_order", "Byte order", [DETECTED, *same("big", "little")]),
    Field(
        "sample_format",
        "Samples",
        [DETECTED, *((code, words) for code, (words, _) in SAMPLE_FORMATS.items())],
    ),
)
_VERTICAL = (
    Field("domain", "Domain", [DETECTED, *same("time", "depth")]),
    Field("length_unit", "Lengths in", [DETECTED, *same("m", "ft")]),
    Field("z_start", "First sample", blank="detect"),
    Field("z_step", "Sample interval", blank="detect"),
    Field("null", "Null value", blank="none"),
)
_MOST_PREVIEW_TRACES = 400


class _Headers(NamedTuple):
    text: str
    rows: list[list[object]]


def _read_headers(source: VolumeFile) -> _Headers:
    """What can be shown even of a file that will not open, so that the user can find the bytes."""
    from segyio import tracefield

    with about_file(source.path):
        layout, head = read_layout(source.path, source.byte_order, source.sample_format)
        traces = probe_traces(layout, runs=2, length=3)
        with layout.open() as stream:
            headers = layout.headers(stream, traces)
    fields, rows = sorted((byte, name) for name, byte in tracefield.keys.items()), []
    for (byte, name), (following, _) in zip(fields, [*fields[1:], (241, "")], strict=True):
        if (values := layout.field(headers, byte, "i4" if following - byte >= 4 else "i2")).any():
            rows.append([byte, name, *values.tolist()])
    return _Headers(
        decode_text(head[:TEXT_HEADER]),
        [["Byte", "Usually", *(f"Trace {n + 1}" for n in traces)], *rows],
    )


class VolumePage(ImportPage):
    def __init__(self, session: Session, source: VolumeFile, editing: bool = False) -> None:
        super().__init__(session, source.path)
        self._source, self._original = source, source if editing else None
        self._volume: Volume | None = None
        self._neighbours: list[Unit] = []
        self.unit: Unit | None = None
        self.content, self._bytes, self._vertical = (
            Form(_CONTENT),
            Form(_BYTES, source),
            Form(_VERTICAL, source),
        )
        self._show_content(source)
        self.content.editors["holds"].chosen.connect(
            lambda: self.content.editors["unit"].set_value(None)
        )
        self.content.edited.connect(self._settle)
        for form in (self._bytes, self._vertical):
            form.edited.connect(lambda: self.attempt(self._override))
        self._outline, self._section, self._histogram = Sketch(), Sketch(down=True), Sketch()
        self._outline.box.setAspectLocked(True)
        self._text, self._headers, tabs = QPlainTextEdit(), TextTable(stretch=False), QTabWidget()
        self._text.setReadOnly(True)
        self._text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        tabs.addTab(
            holder(row((self._section, 3), (column(self._outline, self._histogram), 2), margin=2)),
            "Preview",
        )
        tabs.addTab(
            holder(column(row(self._bytes, self._vertical), (self._headers, 1), margin=6)),
            "Trace headers and overrides",
        )
        tabs.addTab(self._text, "Text header")
        self.setLayout(column(self.header, self.content, (tabs, 1)))
        self._reread()

    def _show_content(self, source: VolumeFile) -> None:
        holds = (
            _STACK
            if source.angle is not None
            else source.attribute
            if source.attribute in dict(_HOLDS)
            else _OTHER
        )
        self._offer_units(holds or "")
        self.content.show_value(
            {
                "holds": holds,
                "unit": source.unit,
                "name": source.attribute or self.path.stem,
                "angle": source.angle,
                "lambda_rho_c": source.lambda_rho_c,
            }
        )

    def _offer_units(self, holds: str) -> None:
        units = units_of(describe(holds).dimension)
        self.content.editors["unit"].offer([DETECTED, *same(*(unit.name for unit in units))])
        for name, shown in (
            ("unit", bool(units)),
            ("name", holds == _OTHER),
            ("angle", holds == _STACK),
            ("lambda_rho_c", holds == "lambda_rho"),
        ):
            self.content.show_row(name, shown)

    def _override(self) -> None:
        self._source = replace(self._source, **self._bytes.fields(), **self._vertical.fields())
        self._reread()

    def _reread(self) -> None:
        source = self._source

        def work(monitor: Monitor) -> tuple[Volume, np.ndarray]:
            volume = open_volume_file(source, monitor)
            rows, columns = volume.grid.shape
            along = (
                slice(
                    rows // 2 * columns,
                    (rows // 2 + 1) * columns,
                    columns // _MOST_PREVIEW_TRACES + 1,
                )
                if columns > 1
                else slice(0, rows, rows // _MOST_PREVIEW_TRACES + 1)
            )
            with TraceReader(volume.encoding) as reader:
                traces = reader.read(volume.index.trace_of_cell[along])
            return volume, traces[:, :: traces.shape[1] // 1000 + 1]

        self.session.jobs.run(
            (self, "headers"), lambda _: _read_headers(source), self._show_headers, lambda _: None
        )
        self.read(work, self._show)

    def _show_headers(self, headers: _Headers) -> None:
        self._text.setPlainText(headers.text)
        self._headers.fill([str(title) for title in headers.rows[0]], headers.rows[1:])

    def _show(self, result: tuple[Volume, np.ndarray]) -> None:
        volume, traces = result
        first, self._volume, grid = self._volume is None, volume, volume.grid
        self._bytes.show_value(volume.source)
        self._vertical.show_value(volume.source)
        if first and self._source.attribute is None and self._source.angle is None:
            attribute, taken = (
                propose_attribute(volume),
                [v.name for v in self.session.project.volumes],
            )
            angle = None if attribute in ATTRIBUTES else propose_angle(volume.source)
            name = unique_name(attribute, taken)
            self._show_content(replace(self._source, attribute=name, angle=angle))
            if name != attribute and angle is None:
                self.remark(
                    f"The project already has {self.session.label(attribute)}, and goes on using "
                    "that volume. Remove it first if this one is to take its place."
                )
        across, title = (
            (grid.crosslines, "Crossline")
            if grid.crosslines.count > 1
            else (grid.inlines, "Inline")
        )
        self._section.show_traces(
            title,
            f"{grid.domain.capitalize()} ({Z_UNIT[grid.domain]})",
            np.where(np.abs(traces) < NO_DATA_SIZE, traces, np.nan),
            (across.edges, grid.z.edges),
        )
        cells = volume.index.cell_of_trace[spread_traces(volume.layout, 4000)]
        x, y = grid.to_map(*grid.lines_of(cells))
        scale, titles = (
            (1000, ("X (km)", "Y (km)")) if grid.has_coordinates else (1, ("Crossline", "Inline"))
        )
        self._outline.show_series(*titles, Series(x / scale, y / scale, style="dots"))
        self._histogram.show_series("Value", "%", histogram(volume.sample.astype(np.float64)))
        self._settle()

    def _described(self, volume: Volume) -> VolumeFile:
        value = self.content.fields()
        holds, stack = value["holds"], value["holds"] == _STACK
        require(not stack or value["angle"] is not None, "Give the stack's angle.")
        require(holds != _OTHER or value["name"], "Give the volume a name.")
        attribute = None if stack else value["name"] if holds == _OTHER else holds
        unit = value["unit"] if describe(attribute or "").dimension else None
        return replace(
            volume.source,
            attribute=attribute,
            unit=unit,
            angle=value["angle"] if stack else None,
            lambda_rho_c=value["lambda_rho_c"],
        )

    def _settle(self) -> None:
        self._offer_units(self.content.editors["holds"].value())
        if (volume := self._volume) is None or self.unreadable:
            return
        grid, notes, questions, self.unit = volume.grid, list(volume.warnings), [], None
        try:
            self._bytes.fields(), self._vertical.fields()  # A mistyped override stays a problem.
            source = self._described(volume)
            self.unit, note = settle_unit(volume, source, self._neighbours)
            if source.unit is None and self.unit.name:
                self.content.editors["unit"].setItemText(0, f"{self.unit.name} (from the values)")
            else:
                notes += filter(None, [note])
        except LithocubeError as error:
            self.content.editors["unit"].setItemText(0, "choose one")
            questions.append(f"{error.cause} {error.remedy}")
        lines = (
            f"inlines {grid.inlines.start:g} to {grid.inlines.stop:g}, crosslines "
            f"{grid.crosslines.start:g} to {grid.crosslines.stop:g}"
        )
        depth = f"{grid.z.start:g} to {grid.z.stop:g} {Z_UNIT[grid.domain]} at {grid.z.step:g}"
        self.report(f"{volume.layout.traces:,} traces: {lines}; {depth}.", notes, questions)

    def neighbours_changed(self, pages: list[ImportPage]) -> None:
        units = [
            page.unit
            for page in pages
            if isinstance(page, VolumePage) and page is not self and page.unit
        ]
        units += self.session.inputs.seismic.units.values()
        if units != self._neighbours:
            self._neighbours = units
            if self.problem and not self.pending:
                self._settle()

    def apply(self, project: Project) -> Project:
        assert self._volume is not None and self.unit is not None
        source = replace(self._described(self._volume), unit=self.unit.name or None)
        if (old := self._original) is None:
            return replace(project, volumes=(*project.volumes, source))
        if (old.name, old.unit) != (source.name, source.unit):
            # The scaling was for the old meaning.
            source = replace(source, gain=1.0, offset=0.0)
        return replace(
            project, volumes=tuple(source if v.name == old.name else v for v in project.volumes)
        )
