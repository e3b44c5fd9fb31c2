"""Typing a well's head, datum, survey, times and tops, and seeing where they put it."""

import math
from collections.abc import Callable

from PyQt6.QtCore import QTimer
from PyQt6.QtWidgets import QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.dialogs.datum_sketch import DatumSketch
from lithocube.gui.dialogs.placement_pages import (
    DeviationPage,
    PinPage,
    SonicPage,
    TimeDepthPage,
    TopsPage,
)
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Scrolled, column, holder, row, show_tab
from lithocube.gui.widgets.forms import Dialog, Field, Form, warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.project import edits
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.unit_system import LENGTH
from lithocube.survey.placement import Placement
from lithocube.workflows.loading.placement_check import (
    PlacementCheck,
    WellHeights,
    check_placement,
    require_trace,
)
from lithocube.workflows.loading.time_from_sonic import sonic_time_in_use
from lithocube.workflows.loading.wells import PreparedWell

_WELL_DATUM = Field(
    "datum",
    "Well datum",
    unit=LENGTH,
    tip="The height above sea level at which measured depth is zero, such as the kelly bushing",
    blank="unknown",
)
_SEISMIC_DATUM = Field(
    "seismic_datum",
    "Seismic datum",
    unit=LENGTH,
    tip="The height above sea level at which the seismic's time and depth are zero. It is the "
    "project's, so it holds for every well.",
)
_TIME_SHIFT = Field("time_shift", "Bulk time shift (ms)", tip="Positive moves the well down")
_FINDINGS_LINES = 7
_PAUSE_MS = 120  # Of typing, before the well is placed again. A paste is many edits at once.


def chosen_well(session: Session, name: str | None = None) -> PreparedWell:
    """The named well, or the one in the log view."""
    well = session.current_inputs().well(name) or session.well
    if not well:
        raise LithocubeError("The project has no wells.", "Add a LAS file first.")
    return well


def edit_placement(
    parent: QWidget, session: Session, name: str | None = None, tab: str = ""
) -> None:
    dialog = PlacementDialog(parent, session, chosen_well(session, name))
    if tab:
        show_tab(dialog.tabs, tab)


class PlacementDialog(Dialog):
    """The sketch and the findings follow what is typed. OK makes it all one undo step."""

    def __init__(self, parent: QWidget, session: Session, well: PreparedWell) -> None:
        super().__init__(parent, f"Position of {well.name}")
        self._session = session
        self._well = well
        self._seismic = session.inputs.seismic
        self._applied = False
        self._heights = WellHeights()
        self._pause = QTimer(self)
        self._pause.setSingleShot(True)
        self._pause.timeout.connect(self._check)

        placement = well.placement
        self._head = self._head_form(placement)
        self._times = TimeDepthPage(placement.time_depth, self.units, self._note_edit)
        self._sonic = SonicPage(placement, self._seismic, self.units, self._note_edit)
        self._path = DeviationPage(placement, self.units, self._note_edit)
        self._tops = TopsPage(placement.tops, self.units, self._note_edit)
        self._pin = PinPage(well.raw.position, self._seismic.grid, self._note_edit)
        self.tabs = self._tabs()
        self.sketch = DatumSketch(self.units)
        self.where = plain_label(wrap=True)
        self.warnings = warning_label()

        self.finished.connect(self._stop_checking)
        above_tabs = row((column(self._head, None), 1), self.sketch)
        content = (above_tabs, (self.tabs, 1), self._findings())
        self.present(self._apply_if_possible, *content, size=(600, 620))
        self._check()

    def _head_form(self, placement: Placement) -> Form[dict[str, object]]:
        has_logged_position = placement.anchor is not None and placement.anchor.x is not None
        no_head = "from the logs' X and Y" if has_logged_position else "unknown"
        fields = [
            Field("x", "Head X", blank=no_head, unit=LENGTH),
            Field("y", "Head Y", blank=no_head, unit=LENGTH),
            _WELL_DATUM,
            _SEISMIC_DATUM,
            _TIME_SHIFT,
        ]
        shown: dict[str, object] = {
            "x": placement.x,
            "y": placement.y,
            "datum": placement.datum,
            "seismic_datum": self._session.committed.settings.seismic_datum,
            "time_shift": placement.time_shift,
        }
        form = Form(fields, shown, digits=12, units=self.units)
        for field in fields:
            form.line(field.name).textEdited.connect(self._note_edit)
        return form

    def _tabs(self) -> QTabWidget:
        tabs = QTabWidget()
        tabs.addTab(self._times, "Time-depth")
        tabs.addTab(self._sonic, "Time from sonic")
        tabs.addTab(self._path, "Deviation")
        tabs.addTab(self._tops, "Tops")
        tabs.addTab(self._pin, "Trace")
        if self._well.raw.position.time_is_approximate:
            tabs.setCurrentWidget(self._sonic)
        return tabs

    def _findings(self) -> QWidget:
        """Of a fixed height, so that nothing moves under the mouse as they change."""
        findings = Scrolled(holder(column(self.where, self.warnings, None)))
        findings.setFixedHeight(_FINDINGS_LINES * self.fontMetrics().lineSpacing())
        return findings

    # What is typed

    def _typed(self) -> tuple[Placement, float]:
        """The placement, and the seismic datum. Raises if either is impossible."""
        head = self._head.fields()
        settings = replace(
            self._session.committed.settings, seismic_datum=head.pop("seismic_datum")
        )
        tops = self._tops.value()
        self._sonic.offer_tops(tops)
        placement = replace(
            self._path.applied_to(self._well.placement),
            time_depth=self._times.value(),
            sonic_time=self._sonic.value(),
            tops=tops,
            trace=self._pin.value(),
            **head,
        )
        # A saved pin must not stand in the way of another edit, though its volume has gone.
        if placement.trace is not None and placement.trace != self._well.placement.trace:
            require_trace(placement.trace, self._seismic)
        return placement, settings.seismic_datum

    def _typed_height(self, field: Field) -> float:
        """NaN while it is blank or half typed."""
        try:
            height = self._head.read(field.name)
        except LithocubeError:
            return math.nan
        return float(height) if isinstance(height, int | float) else math.nan

    # Showing where that puts the well

    @property
    def is_checking(self) -> bool:
        return self._pause.isActive() or self._session.jobs.busy(self)

    def _note_edit(self) -> None:
        self._pause.start(_PAUSE_MS)

    def _check(self) -> None:
        self.say("")
        try:
            placement, seismic_datum = self._typed()
        except LithocubeError as error:
            self._session.jobs.cancel(self)
            self._show_failure(error)
            return
        self._run_check(placement, seismic_datum, self._show_check)

    def _run_check(
        self, placement: Placement, seismic_datum: float, done: Callable[[PlacementCheck], None]
    ) -> None:
        logs = self._well.fine
        seismic = self._seismic

        def work(_: Monitor) -> PlacementCheck:
            return check_placement(logs, placement, seismic_datum, seismic)

        self._session.jobs.run(self, work, done, self._show_failure)

    def _show_check(self, check: PlacementCheck) -> None:
        self._heights = check.heights
        seismic_datum = self._typed_height(_SEISMIC_DATUM)
        self.sketch.show_heights(check.heights.datum, seismic_datum, check.heights.first_sample)
        self.where.setText(self.units.reworded(check.where))
        self.where.setVisible(bool(check.where))
        self.warnings.setText(self.units.reworded("\n".join(check.warnings)))

    def _show_failure(self, error: Exception) -> None:
        """Half-typed text elsewhere does not take the first sample off the sketch."""
        datum = self._typed_height(_WELL_DATUM)
        heights = self._heights if datum == self._heights.datum else WellHeights(datum)
        self._show_check(PlacementCheck(heights, "", [str(error)], sonic_failed=False))
        if not isinstance(error, LithocubeError):  # A bug, which must also be logged.
            self._session.failed.emit(error)

    def _stop_checking(self) -> None:
        self._pause.stop()
        self._session.jobs.cancel(self)

    # OK

    def _apply_if_possible(self) -> bool:
        """Time from the sonic is tried in the background first, and refused here if it fails.

        The dialog stays open meanwhile. If it works, the dialog applies it and presses OK again.
        """
        if self._applied:
            return True
        self._stop_checking()
        self.warnings.clear()  # A refusal shows above the buttons, and need not show twice.
        placement, seismic_datum = self._typed()
        if sonic_time_in_use(placement) is None:
            self._commit(placement, seismic_datum)
            return True

        def commit_unless_failed(check: PlacementCheck) -> None:
            self._show_check(check)
            if check.sonic_failed:
                self.say("The sonic gives no time. Mend that, or untick Take time from the sonic.")
                return
            self._applied = self.attempt(lambda: self._commit(placement, seismic_datum))
            if self._applied:
                self.accept()

        self._run_check(placement, seismic_datum, commit_unless_failed)
        return False

    def _commit(self, placement: Placement, seismic_datum: float) -> None:
        def placed(well: WellEntry) -> WellEntry:
            return replace(well, placement=placement)

        def change(project: Project) -> Project:
            settings = replace(project.settings, seismic_datum=seismic_datum)
            with_datum = replace(project, settings=settings)
            return edits.change_wells(with_datum, [self._well.name], placed)

        self._session.apply("Change well position", change)
