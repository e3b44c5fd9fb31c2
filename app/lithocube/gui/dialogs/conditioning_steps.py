"""The controls for each step of log conditioning. The dialog arranges them in tabs."""

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGroupBox, QRadioButton, QSlider

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.plotting.sketch import Quantity, Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import Action, button
from lithocube.gui.widgets.controls import column, same
from lithocube.gui.widgets.cuts import curve_options, zone_options
from lithocube.gui.widgets.forms import Field, OptionalForm, warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import RowsEditor
from lithocube.gui.widgets.theme import MUTED
from lithocube.project.conditioning import (
    Conditioning,
    DensityPrediction,
    FluidSubstitution,
    ShaleVolume,
    ShearPrediction,
    ZoneFluid,
)
from lithocube.rockphysics.rocks import FluidName
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY, UnitSystem
from lithocube.workflows.fits.zone_filter import within
from lithocube.workflows.loading.drift_correction import measure_drift
from lithocube.workflows.loading.wells import PreparedWell

_SHALE_INDICES = [
    ("linear", "Linear"),
    ("larionov_tertiary", "Larionov, Tertiary"),
    ("larionov_older", "Larionov, older rocks"),
]
_SHALE_FIELDS = (
    Field("method", "Index", _SHALE_INDICES),
    Field("clean", "Clean gamma ray", blank="5th percentile"),
    Field("shale", "Shale gamma ray", blank="95th percentile"),
)
_SHEAR_METHODS = [
    ("greenberg-castagna", "Greenberg-Castagna"),
    ("mudrock", "The mudrock line"),
    ("trend", "A trend of Vs on Vp"),
]
_SHEAR_FIELDS = (
    Field("method", "From", _SHEAR_METHODS),
    Field("rock", "Rock", same("sandstone", "shale", "limestone", "dolomite")),
    Field("mix_with_shale", "Mixed with shale by the shale volume", bool),
    Field("slope", "Slope"),
    Field("intercept", "Intercept", unit=VELOCITY),
)
_GAS_WARNING = (
    "These relations hold for brine. In a gas sand predicted shear is too low, and hides the "
    "very anomaly that is sought."
)
_IN_PLACE = ("gas", "oil", "brine")
_BY_ZONE = "Except in these zones; the first that holds a sample counts:"
_NO_ZONES = "With zones, the fluid in place can differ between them."
_BACKUS_SLIDER_METRES = 100.0  # The slider's end, unless the project asks for more.


def shale_form(well: PreparedWell) -> OptionalForm[ShaleVolume]:
    step = well.entry.conditioning.shale_volume
    return OptionalForm("Shale volume from gamma ray", _SHALE_FIELDS, step, ShaleVolume())


class ShearForm(OptionalForm[ShearPrediction]):
    """Shows only the fields that the chosen method uses."""

    def __init__(self, well: PreparedWell, units: UnitSystem, fit_trend: Action) -> None:
        origin = plain_label(wrap=True)
        super().__init__(
            "Predict shear where it is missing",
            _SHEAR_FIELDS,
            well.entry.conditioning.shear,
            ShearPrediction(mix_with_shale=well.raw.has("vsh")),
            button("Fit the trend to wells with shear", fit_trend),
            origin,
            warning_label(_GAS_WARNING),
            units=units,
        )
        self.origin = origin
        self._untouched = self.form.value()
        self.form.edited.connect(self._show_rows)
        self._show_rows()

    def use_trend(self, fitted: ShearPrediction) -> None:
        self._untouched = fitted
        self.form.show_value(fitted)
        self._show_rows()

    def value(self) -> ShearPrediction | None:
        step = super().value()
        return step and self._without_stale_record(step)

    def _without_stale_record(self, step: ShearPrediction) -> ShearPrediction:
        """A trend that was typed over is no longer that of any wells."""
        before = self._untouched
        typed_over = (step.slope, step.intercept) != (before.slope, before.intercept)
        return replace(step, fitted_to=(), fitted_in=None) if typed_over else step

    def _show_rows(self) -> None:
        method = self.form.chooser("method").value()
        self.form.show_row("rock", method == "greenberg-castagna")
        self.form.show_row("mix_with_shale", method == "greenberg-castagna")
        self.form.show_row("slope", method == "trend")
        self.form.show_row("intercept", method == "trend")
        step = self._without_stale_record(self.form.value())
        self.origin.setText(f"Fitted to {', '.join(step.fitted_to)}{within(step.fitted_in)}.")
        self.origin.setVisible(method == "trend" and bool(step.fitted_to))


def density_form(well: PreparedWell) -> OptionalForm[DensityPrediction]:
    return OptionalForm(
        "Predict density where it is missing (Gardner)",
        [Field("rock", "Rock", same("by shale volume", "shale", "sandstone"))],
        well.entry.conditioning.density,
        DensityPrediction(),
    )


class _ZoneFluids(RowsEditor[str, FluidName]):
    def _has_text(self, line: int) -> bool:
        """Nothing is typed in a row of two choices, and yet it counts."""
        return True


class FluidsForm(OptionalForm[FluidSubstitution]):
    """`by_zone` is the table of zones whose fluid in place differs from the rest's."""

    def __init__(self, session: Session, well: PreparedWell) -> None:
        step = well.entry.conditioning.fluids
        default = FluidSubstitution(
            porosity_curve="porosity" if well.raw.has("porosity") else None,
            saturation_curve="sw" if well.raw.has("sw") else None,
        )
        zones = [zone.name for zone in session.project.zones]
        columns = [Field("zone", "Zone", same(*zones)), Field("fluid", "Holds", same(*_IN_PLACE))]
        rows = [(item.zone, item.fluid) for item in (step or default).in_place_by_zone]
        by_zone = _ZoneFluids(columns, rows)
        by_zone.setEnabled(bool(zones))
        heading = plain_label(_BY_ZONE if zones else _NO_ZONES, wrap=True)
        title = "Model brine, oil and gas (Gassmann)"
        super().__init__(title, _fluid_fields(session), step, default, heading, (by_zone, 1))
        self.by_zone = by_zone

    def value(self) -> FluidSubstitution | None:
        step = super().value()
        if step is None:
            return None
        by_zone = tuple(ZoneFluid(zone, fluid) for zone, fluid in self.by_zone.rows())
        return replace(step, in_place_by_zone=by_zone)


def _fluid_fields(session: Session) -> list[Field]:
    curves = curve_options(session)
    return [
        Field("zone", "Zone", zone_options(session, "the whole well")),
        Field("rock", "Rock", same("sandstone", "limestone", "dolomite")),
        Field("porosity_curve", "Porosity", [(None, "from density"), *curves]),
        Field("saturation_curve", "Water saturation", [(None, "fully wet"), *curves]),
        Field("most_shale", "Only where shale is below (%)", scale=100),
        Field("water_left", "Water left with oil or gas (%)", scale=100),
        Field("in_place", "Hydrocarbon in place", same("oil", "gas")),
    ]


class DriftChoice(QGroupBox):
    """Whether to correct drift, and whether that may change Vp."""

    def __init__(self, steps: Conditioning) -> None:
        super().__init__("Correct the sonic's drift from the checkshots")
        self.setCheckable(True)
        self.setChecked(steps.drift_correction)
        self._saved_time_only = steps.drift_time_only
        self._times = QRadioButton("Change only the well's times; the logs stay as measured")
        with_vp = QRadioButton("Change Vp too, and with it Vp/Vs and λρ")
        self.setLayout(column(self._times, with_vp, margin=6))
        changes_vp = steps.drift_correction and not steps.drift_time_only
        (with_vp if changes_vp else self._times).setChecked(True)

    @property
    def time_only(self) -> bool:
        """While the step is off, what was saved stays, so that OK alone is no edit."""
        return self._times.isChecked() if self.isChecked() else self._saved_time_only


def drift_plot(well: PreparedWell, units: UnitSystem) -> Sketch:
    """How far the sonic's time strays from the checkshots, or why that cannot be measured."""
    plot = Sketch(down=True, units=units)
    try:
        shots = measure_drift(well.raw, well.placement)
    except LithocubeError as error:
        plot.hint = units.reworded(str(error))
        return plot
    no_drift = Series(np.zeros(2), shots.tvd[[0, -1]], MUTED)
    plot.show_series(
        "Checkshot less sonic, two-way (ms)",
        Quantity("TVD", LENGTH),
        Series(shots.drift, shots.tvd, style="line"),
        Series(shots.drift, shots.tvd, style="dots"),
        no_drift,
    )
    return plot


class BackusSlider(QSlider):
    """The length of the Backus average, with a `readout` to put beside it.

    `length` is in metres, or None for off. The slider moves in whole metres or feet, but a
    fractional length from the project is kept until it is moved.
    """

    slid = signal()

    def __init__(self, length: float | None, units: UnitSystem) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.length = length
        self._units = units
        self.setToolTip("The vertical thickness of rock that is averaged")
        self.readout = plain_label()
        # A fixed width, or the slider would shift under the mouse as the text changes.
        self.readout.setFixedWidth(self.fontMetrics().horizontalAdvance("1000.5 m"))
        whole = round(units.shown(length or 0.0, LENGTH))
        self.setRange(0, max(round(units.shown(_BACKUS_SLIDER_METRES, LENGTH)), whole))
        self.setValue(whole)
        self.valueChanged.connect(self._slide)
        self._show_length()

    def _slide(self, whole: int) -> None:
        self.length = self._units.stored(float(whole), LENGTH) if whole else None
        self._show_length()
        self.slid.emit()

    def _show_length(self) -> None:
        self.readout.setText(self._units.text(self.length, LENGTH, ".4g") if self.length else "off")
