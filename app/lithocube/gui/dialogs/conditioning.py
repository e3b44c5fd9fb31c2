"""Conditioning the logs of one well or all, with a live Backus slider."""

from collections.abc import Collection

from PyQt6.QtWidgets import QCheckBox, QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.dialogs.conditioning_steps import (
    BackusSlider,
    DriftChoice,
    FluidsForm,
    ShearForm,
    density_form,
    drift_plot,
    shale_form,
)
from lithocube.gui.dialogs.placement import chosen_well
from lithocube.gui.state.session import Change, Session
from lithocube.gui.widgets.controls import column, holder, row, show_tab, titled
from lithocube.gui.widgets.cuts import cut_editor, cuts_of
from lithocube.gui.widgets.forms import Dialog, Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.project import edits
from lithocube.project.conditioning import Conditioning, Labels
from lithocube.project.model import WellEntry
from lithocube.rockphysics.unit_system import LENGTH
from lithocube.survey.well import Well
from lithocube.workflows.fits.trends import with_trend_fitted
from lithocube.workflows.fits.zone_filter import known_zone
from lithocube.workflows.loading.wells import PreparedWell, prepare_well

_MEDIAN = Field("median_length", "Median filter length", blank="off", unit=LENGTH)
_FLUIDS_NOTE = "They show on the crossplot as rings. Minerals and fluids are set in the Data menu."
# Pixels between the dialog and the window's right and bottom edges.
_RIGHT_GAP = 8
_BOTTOM_GAP = 50


def edit_conditioning(
    parent: QWidget, session: Session, name: str | None = None, tab: str = ""
) -> None:
    """Open the dialog on the named well, or the one in the log view, and show that well's logs."""
    _open_dialog(parent, session, name, tab)


def offer_predictions(parent: QWidget, session: Session, name: str, logs: Collection[str]) -> None:
    """Open the dialog with the prediction of "vs" or "rho" ticked, for the user to accept."""
    dialog = _open_dialog(parent, session, name, "Predict")
    if "vs" in logs:
        dialog.shear.setChecked(True)
    if "rho" in logs:
        dialog.density.setChecked(True)


def _open_dialog(
    parent: QWidget, session: Session, name: str | None, tab: str
) -> "ConditioningDialog":
    well = chosen_well(session, name)
    if well is not session.well:
        session.set_part("logs", well=well.name, interval=None)
    dialog = ConditioningDialog(parent, session, well)
    if tab:
        show_tab(dialog.tabs, tab)
    return dialog


class ConditioningDialog(Dialog):
    """The views preview the settings whenever the slider moves. OK makes them one undo step."""

    def __init__(self, parent: QWidget, session: Session, well: PreparedWell) -> None:
        super().__init__(parent, f"Condition {well.name}")
        self._session = session
        self._well = well
        self._applied = False

        steps = well.entry.conditioning
        self.median = Form([_MEDIAN], steps, units=self.units)
        self.good_hole = cut_editor(session, steps.good_hole, first="caliper")
        self.shale = shale_form(well)
        self.shear = ShearForm(well, self.units, fit_trend=lambda: self.attempt(self._fit_trend))
        self.density = density_form(well)
        self.drift = DriftChoice(steps)
        self.fluids = FluidsForm(session, well)
        self.backus = BackusSlider(steps.backus_length, self.units)
        self.everywhere = QCheckBox("Use these settings for every well")
        self.tabs = self._tabs()

        self.backus.slid.connect(self._preview)
        self.everywhere.clicked.connect(self._preview)
        self.rejected.connect(self._abandon)
        self.present(
            self._apply_if_possible,
            (self.tabs, 1),
            row("Backus upscaling", (self.backus, 1), self.backus.readout),
            self.everywhere,
            size=(470, 600),
        )
        self._move_beside_the_crossplot(parent)

    def _tabs(self) -> QTabWidget:
        good_hole = titled("Good hole: samples outside these limits are masked", self.good_hole)
        clean = column(self.median, (good_hole, 1), self.shale, margin=8)
        predict = column(self.shear, self.density, None, margin=8)
        drift = column(self.drift, (drift_plot(self._well, self.units), 1), margin=8)
        fluids = column((self.fluids, 1), plain_label(_FLUIDS_NOTE, wrap=True), margin=8)

        tabs = QTabWidget()
        tabs.addTab(holder(clean), "Clean")
        tabs.addTab(holder(predict), "Predict")
        tabs.addTab(holder(drift), "Drift")
        tabs.addTab(holder(fluids), "Fluids")
        return tabs

    def _move_beside_the_crossplot(self, parent: QWidget) -> None:
        """Into the window's bottom right corner, since the crossplot follows the slider."""
        window = parent.window()
        if window is not None:
            frame = window.frameGeometry()
            left = frame.right() - self.width() - _RIGHT_GAP
            top = frame.bottom() - self.height() - _BOTTOM_GAP
            self.move(max(left, 0), max(top, 0))

    def _fit_trend(self) -> None:
        inputs = self._session.inputs
        zone = known_zone(inputs.project, self._session.view.zone)
        self.shear.use_trend(with_trend_fitted(self.shear.form.value(), inputs, zone))

    def _steps(self) -> Conditioning:
        """The settings on show. Raises if they are impossible."""
        return Conditioning(
            good_hole=cuts_of(self.good_hole),
            shale_volume=self.shale.value(),
            drift_correction=self.drift.isChecked(),
            drift_time_only=self.drift.time_only,
            density=self.density.value(),
            shear=self.shear.value(),
            fluids=self.fluids.value(),
            backus_length=self.backus.length,
            median_length=self.median.value().median_length,
        )

    def _well_names(self) -> list[str]:
        if self.everywhere.isChecked():
            return [well.name for well in self._session.inputs.wells]
        return [self._well.name]

    def _change(self) -> Change:
        steps = self._steps()
        names = self._well_names()

        def conditioned(well: WellEntry) -> WellEntry:
            return replace(well, conditioning=steps)

        return lambda project: edits.change_wells(project, names, conditioned)

    def _preview(self) -> None:
        self.attempt(lambda: self._session.preview(self._change()))

    def _abandon(self) -> None:
        self._session.jobs.cancel(self)
        self._session.end_preview()

    def _apply_if_possible(self) -> bool:
        """Try the steps in the background first, so that an impossible one is refused here.

        The dialog stays open meanwhile. If they work, it applies them and presses OK again.
        """
        if self._applied:
            return True
        change = self._change()
        trials = self._changed_wells(change)
        seismic = self._session.inputs.seismic

        def try_steps(monitor: Monitor) -> None:
            for entry, raw_logs in trials:
                monitor.check()
                prepare_well(_only_conditioning(entry), raw_logs, seismic, strict=True)

        self._session.jobs.run(self, try_steps, lambda _: self._commit(change), self._refuse)
        return False

    def _changed_wells(self, change: Change) -> list[tuple[WellEntry, Well]]:
        """Each chosen well's entry as it would be, with its logs as they were read."""
        names = self._well_names()
        found = []
        for entry in change(self._session.committed).wells:
            well = self._session.inputs.well(entry.name)
            if well and entry.name in names:
                found.append((entry, well.raw))
        return found

    def _commit(self, change: Change) -> None:
        self._applied = self._session.edit("Condition logs", change)
        if self._applied:
            self.accept()

    def _refuse(self, error: Exception) -> None:
        self.say(str(error))
        if not isinstance(error, LithocubeError):  # A bug, which must also be logged.
            self._session.failed.emit(error)


def _only_conditioning(entry: WellEntry) -> WellEntry:
    """Without what other dialogs set, whose faults must not stand in the way of this one."""
    placement = entry.placement and replace(entry.placement, sonic_time=None)
    return replace(entry, labels=Labels(), placement=placement)
