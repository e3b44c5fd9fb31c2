"""Importing a volume: what it holds, how it is read, and why."""

from collections.abc import Sequence

from PyQt6.QtGui import QFontDatabase
from PyQt6.QtWidgets import QHeaderView, QPlainTextEdit, QTabWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace, unique_name
from lithocube.formats.segy.constants import check_constants, stated_constants
from lithocube.formats.segy.content import propose_angle, propose_attribute, settle_unit
from lithocube.formats.segy.volume import Volume, VolumeFile
from lithocube.gui.dialogs.importing.page import ImportPage, cause_and_remedy
from lithocube.gui.dialogs.importing.volume_content import ContentForm
from lithocube.gui.dialogs.importing.volume_overrides import Overrides
from lithocube.gui.dialogs.importing.volume_preview import (
    Headers,
    Preview,
    VolumePictures,
    read_headers,
    read_preview,
)
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import column, holder
from lithocube.gui.widgets.tables import TextTable
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES, LAME_C
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.rockphysics.units import Unit
from lithocube.survey.grid import Z_UNIT

_REASON_TITLES = ("Choice", "Read as", "Because")


class VolumePage(ImportPage):
    """With `editing`, `source` is the project's entry for a file that is already added."""

    def __init__(self, session: Session, source: VolumeFile, editing: bool = False) -> None:
        super().__init__(session, source.path, "volume")
        self._source = source  # With the user's overrides.
        self._original = source if editing else None
        self._volume: Volume | None = None
        self._unit: Unit | None = None
        self._other_units: list[Unit] = []  # Of other volumes, which can settle an unclear one.
        self._headers_lane = (self, "headers")

        self._content = ContentForm(source, self.path.stem)
        self._pictures = VolumePictures(session.units)
        self._overrides = Overrides(source)
        self._reasons = _reasons_table()
        self._trace_headers = TextTable(stretch=False)
        self._text_header = QPlainTextEdit()
        self._text_header.setReadOnly(True)
        self._text_header.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._tabs = self._new_tabs()
        self.setLayout(column(self.header, self._content, (self._tabs, 1)))

        self._content.edited.connect(self._check)
        self._overrides.edited.connect(lambda: self.attempt(self._override))
        self._reread()

    def _new_tabs(self) -> QTabWidget:
        tabs = QTabWidget()
        tabs.addTab(self._pictures, "Preview")
        tabs.addTab(self._reasons, "How it is read")
        tabs.addTab(holder(column(self._overrides, None, margin=6)), "Overrides")
        tabs.addTab(self._trace_headers, "Trace headers")
        tabs.addTab(self._text_header, "Text header")
        return tabs

    # Reading.

    def _override(self) -> None:
        self._source = self._overrides.applied_to(self._source)
        self._overrides.keep_changes()
        self._reread()

    def _reread(self) -> None:
        source = self._source
        self.session.jobs.run(
            self._headers_lane,
            lambda _: read_headers(source),
            self._show_headers,
            lambda _: None,  # The read below fails too, and says why.
        )
        self.read(lambda monitor: read_preview(source, monitor), self._show)

    def cancel(self) -> None:
        super().cancel()
        self.session.jobs.cancel(self._headers_lane)

    def _show_headers(self, headers: Headers | None) -> None:
        if headers is None:
            self._overrides.hide_segy_settings()
            for view in (self._trace_headers, self._text_header):
                self._tabs.setTabVisible(self._tabs.indexOf(view), False)
            return
        self._text_header.setPlainText(headers.text)
        self._trace_headers.fill(headers.titles, headers.rows)

    def _show(self, preview: Preview) -> None:
        volume = preview.volume
        is_first_read = self._volume is None
        self._volume = volume
        self._overrides.show_source(volume.source)
        self._reasons.fill(_REASON_TITLES, volume.decisions)
        self._content.offer_scaling(volume.encoding.holds_counts)
        if is_first_read and self._original:
            self._source = volume.source  # With any correction of an earlier release's reading.
        if is_first_read and self._source.attribute is None and self._source.angle is None:
            self._propose_content(volume)
        self._pictures.show_preview(preview)
        self._check()

    # What it holds.

    def _propose_content(self, volume: Volume) -> None:
        attribute = propose_attribute(volume)
        angle = None if attribute in ATTRIBUTES else propose_angle(volume.source)
        taken = [other.name for other in self.session.project.volumes]
        name = unique_name(attribute, taken)
        made_with = stated_constants(volume).c or LAME_C
        proposal = replace(self._source, attribute=name, angle=angle, lambda_rho_c=made_with)
        self._content.show_source(proposal)
        if name != attribute and angle is None:
            self.remark(
                f"The project already has {self.session.label(attribute)}, and goes on using "
                "that volume. Remove it first if this one is to take its place."
            )

    def _check(self) -> None:
        """Work out the unit, and report whether the volume can be used as it is described."""
        self._content.show_rows()
        volume = self._volume
        if volume is None or self.unreadable:
            return
        warnings = list(volume.warnings)
        questions = []
        self._unit = None
        try:
            self._overrides.changes()  # It raises, so that a mistyped override stays a problem.
            warnings += self._settle_unit(volume)
        except LithocubeError as error:
            self._content.say_detected_unit("choose one")
            questions.append(cause_and_remedy(error))
        self.report(_summary(volume, self.session.units), warnings, questions)

    def _settle_unit(self, volume: Volume) -> list[str]:
        """Set the unit, and return any warning about it. Raises if it is unclear."""
        source = self._content.applied_to(volume.source)
        self._unit, warning = settle_unit(volume, source, self._other_units)
        settings = self.session.project.settings
        warnings = check_constants(
            volume, source, settings.poisson_impedance_k, settings.low_cut_hz
        )
        if source.unit is None and self._unit.name:
            self._content.say_detected_unit(f"{self._unit.name} (from the values)")
        elif warning:
            warnings.append(warning)
        return warnings

    def volume_unit(self) -> Unit | None:
        return self._unit

    def neighbours_changed(self, pages: Sequence[ImportPage]) -> None:
        arriving = [page.volume_unit() for page in pages if page is not self]
        units = [unit for unit in arriving if unit]
        units += self.session.inputs.seismic.units.values()
        if units != self._other_units:
            self._other_units = units
            if self.problem and not self.pending:
                self._check()

    def apply(self, project: Project) -> Project:
        assert self._volume is not None and self._unit is not None
        described = self._content.applied_to(self._volume.source)
        new = replace(described, unit=self._unit.name or None)
        old = self._original
        if old is None:
            return replace(project, volumes=(*project.volumes, new))
        same_scaling = (old.gain, old.offset) == (new.gain, new.offset)
        is_tie = same_scaling and not self._volume.encoding.holds_counts
        if is_tie and (old.name != new.name or old.unit != new.unit):
            new = replace(new, gain=1.0, offset=0.0)  # The scaling was for the old meaning.
        volumes = tuple(new if volume.name == old.name else volume for volume in project.volumes)
        return replace(project, volumes=volumes)


def _reasons_table() -> TextTable:
    table = TextTable(stretch=False)
    table.fill(_REASON_TITLES, [])
    table.across.setSectionResizeMode(len(_REASON_TITLES) - 1, QHeaderView.ResizeMode.Stretch)
    table.down.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.setWordWrap(True)
    return table


def _summary(volume: Volume, units: UnitSystem) -> str:
    grid = volume.grid
    inlines = f"inlines {grid.inlines.start:g} to {grid.inlines.stop:g}"
    crosslines = f"crosslines {grid.crosslines.start:g} to {grid.crosslines.stop:g}"
    unit = Z_UNIT[grid.domain]
    start, stop, step = (units.shown(z, unit) for z in (grid.z.start, grid.z.stop, grid.z.step))
    z = f"{start:g} to {stop:g} {units.symbol(unit)} at {step:g}"
    traces = "1 trace" if volume.layout.traces == 1 else f"{volume.layout.traces:,} traces"
    return f"{traces}: {inlines}, {crosslines}; {z}."
