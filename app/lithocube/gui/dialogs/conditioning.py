"""Conditioning the logs of one well or all, with a live Backus slider."""

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QCheckBox, QGroupBox, QSlider, QTabWidget, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.dialogs.placement import chosen_well
from lithocube.gui.plotting.sketch import Series, Sketch
from lithocube.gui.state.session import Change, Session
from lithocube.gui.widgets.actions import button
from lithocube.gui.widgets.controls import column, holder, row, same
from lithocube.gui.widgets.cuts import curve_options, cut_editor, cuts_of, zone_options
from lithocube.gui.widgets.forms import Dialog, Field, Form, OptionalForm, warning_label
from lithocube.gui.widgets.labels import plain_label
from lithocube.project import edits
from lithocube.project.conditioning import (
    Conditioning,
    DensityPrediction,
    FluidSubstitution,
    Labels,
    ShaleVolume,
    ShearPrediction,
)
from lithocube.workflows.fits.trends import fit_shear_trend
from lithocube.workflows.loading.conditioning import measure_drift
from lithocube.workflows.loading.wells import PreparedWell, prepare_well

_SHALE = (
    Field(
        "method",
        "Index",
        [
            ("linear", "Linear"),
            ("larionov_tertiary", "Larionov, Tertiary"),
            ("larionov_older", "Larionov, older rocks"),
        ],
    ),
    Field("clean", "Clean gamma ray", blank="5th percentile"),
    Field("shale", "Shale gamma ray", blank="95th percentile"),
)
_SHEAR = (
    Field(
        "method",
        "From",
        [
            ("greenberg-castagna", "Greenberg-Castagna"),
            ("mudrock", "The mudrock line"),
            ("trend", "A trend of Vs on Vp"),
        ],
    ),
    Field("rock", "Rock", same("sandstone", "shale", "limestone", "dolomite")),
    Field("mix_with_shale", "Mixed with shale by the shale volume", bool),
    Field("slope", "Slope"),
    Field("intercept", "Intercept (m/s)"),
)
_GAS_WARNING = (
    "These relations hold for brine. In a gas sand predicted shear is too low, and hides the "
    "very anomaly that is sought."
)


class ConditioningDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, well: PreparedWell) -> None:
        super().__init__(parent, f"Condition {well.name}")
        self._session, self._well, self._checked = session, well, False
        steps = well.entry.conditioning
        self.everywhere = QCheckBox("Use these settings for every well")
        self.everywhere.clicked.connect(self._preview)
        self._holes = cut_editor(session, steps.good_hole, first="caliper")
        self.median = Form([Field("median_length", "Median filter length (m)", blank="off")], steps)
        self.shale = OptionalForm(
            "Shale volume from gamma ray", _SHALE, steps.shale_volume, ShaleVolume()
        )
        fit = button("Fit the trend to wells with shear", lambda: self.attempt(self._fit_trend))
        default = ShearPrediction(mix_with_shale=well.raw.has("vsh"))
        self.shear = OptionalForm(
            "Predict shear where it is missing",
            _SHEAR,
            steps.shear,
            default,
            fit,
            warning_label(_GAS_WARNING),
        )
        self.shear.form.edited.connect(self._show_shear_rows)
        rocks = [Field("rock", "Rock", same("by shale volume", "shale", "sandstone"))]
        self.density = OptionalForm(
            "Predict density where it is missing (Gardner)",
            rocks,
            steps.density,
            DensityPrediction(),
        )
        self.drift = QCheckBox("Correct the sonic so that it passes through the checkshots")
        self.drift.setChecked(steps.drift_correction)
        self.backus, self._length = QSlider(Qt.Orientation.Horizontal), plain_label()
        self.backus.setRange(0, max(100, round(steps.backus_length or 0)))
        self.backus.setValue(round(steps.backus_length or 0))
        self._backus_length = steps.backus_length
        self.backus.valueChanged.connect(self._slide)
        self.fluids = OptionalForm(
            "Model brine, oil and gas (Gassmann)",
            self._fluid_fields(),
            steps.fluids,
            self._default_fluids(),
        )
        tabs, holes = QTabWidget(), QGroupBox("Good hole: samples outside these limits are masked")
        holes.setLayout(column(self._holes, margin=6))
        hint = plain_label(
            "They show on the crossplot as rings. Minerals and fluids are set in the Data menu.",
            wrap=True,
        )
        for title, items in (
            ("Clean", (self.median, (holes, 1), self.shale)),
            ("Predict", (self.shear, self.density, None)),
            ("Drift", (self.drift, (self._drift_plot(), 1))),
            ("Fluids", (self.fluids, hint, None)),
        ):
            tabs.addTab(holder(column(*items, margin=8)), title)
        self._show_shear_rows()
        self._show_length()
        self.rejected.connect(self._abandon)
        self.present(
            self._check,
            (tabs, 1),
            row("Backus upscaling", (self.backus, 1), self._length),
            self.everywhere,
            size=(470, 520),
        )
        if (
            window := parent.window()
        ) is not None:  # Beside the crossplot, which follows the slider.
            self.move(
                max(window.frameGeometry().right() - self.width() - 8, 0),
                max(window.frameGeometry().bottom() - self.height() - 50, 0),
            )

    def _fluid_fields(self) -> list[Field]:
        curves = curve_options(self._session)
        return [
            Field("zone", "Zone", zone_options(self._session, "the whole well")),
            Field("rock", "Rock", same("sandstone", "limestone", "dolomite")),
            Field("porosity_curve", "Porosity", [(None, "from density"), *curves]),
            Field("saturation_curve", "Water saturation", [(None, "fully wet"), *curves]),
            Field("in_place", "Hydrocarbon in place", same("oil", "gas")),
            Field("most_shale", "Only where shale is below (%)", scale=100),
            Field("water_left", "Water left with oil or gas (%)", scale=100),
        ]

    def _default_fluids(self) -> FluidSubstitution:
        porosity, water = (
            name if self._well.raw.has(name) else None for name in ("porosity", "sw")
        )
        return FluidSubstitution(porosity_curve=porosity, saturation_curve=water)

    def _drift_plot(self) -> Sketch:
        plot = Sketch(down=True)
        try:
            shots = measure_drift(self._well.raw, self._well.placement)
        except LithocubeError as error:
            plot.hint = str(error)
        else:
            series = [Series(shots.drift, shots.tvd, style=style) for style in ("line", "dots")]
            plot.show_series(
                "Checkshot less sonic, two-way (ms)",
                "TVD (m)",
                *series,
                Series(np.zeros(2), shots.tvd[[0, -1]], "#858b93"),
            )
        return plot

    def _show_shear_rows(self) -> None:
        form = self.shear.form
        for method, names in (
            ("greenberg-castagna", ("rock", "mix_with_shale")),
            ("trend", ("slope", "intercept")),
        ):
            for name in names:
                form.show_row(name, form.editors["method"].value() == method)

    def _fit_trend(self) -> None:
        line = fit_shear_trend(self._session.inputs)
        self.shear.form.show_value(
            replace(
                self.shear.form.value(), method="trend", slope=line.slope, intercept=line.intercept
            )
        )
        self._show_shear_rows()

    def _show_length(self) -> None:
        self._length.setText(f"{self._backus_length:g} m" if self._backus_length else "off")
        self._length.setFixedWidth(self.fontMetrics().horizontalAdvance("100.5 m"))

    def _slide(self, metres: int) -> None:
        self._backus_length = float(metres) or None
        self._show_length()
        self._preview()

    def _preview(self) -> None:
        self.attempt(lambda: self._session.preview(self._change()))

    def _names(self) -> list[str]:
        return (
            [well.name for well in self._session.inputs.wells]
            if self.everywhere.isChecked()
            else [self._well.name]
        )

    def _change(self) -> Change:
        steps = Conditioning(
            good_hole=cuts_of(self._holes),
            shale_volume=self.shale.value(),
            drift_correction=self.drift.isChecked(),
            density=self.density.value(),
            shear=self.shear.value(),
            fluids=self.fluids.value(),
            backus_length=self._backus_length,
            **self.median.fields(),
        )
        names = self._names()
        return lambda p: edits.change_wells(p, names, lambda w: replace(w, conditioning=steps))

    def _check(self) -> bool:
        """Try the steps in the background first, so that an impossible one is refused here."""
        session = self._session
        if self._checked:
            return True
        change, inputs = self._change(), session.inputs
        trials = [
            (entry, well.raw)
            for entry in change(session.committed).wells
            if entry.name in self._names() and (well := inputs.well(entry.name))
        ]

        def attempt(monitor: Monitor) -> None:
            for entry, read in trials:
                monitor.check()
                prepare_well(replace(entry, labels=Labels()), read, inputs.seismic, strict=True)

        def passed(_: None) -> None:
            self._checked = session.edit("Condition logs", change)
            if self._checked:
                self.accept()

        def failed(error: Exception) -> None:
            self.say(str(error))
            if not isinstance(error, LithocubeError):
                session.failed.emit(error)

        session.jobs.run(self, attempt, passed, failed)
        return False

    def _abandon(self) -> None:
        self._session.jobs.cancel(self)
        self._session.end_preview()


def edit_conditioning(parent: QWidget, session: Session, name: str | None = None) -> None:
    well = chosen_well(session, name)
    if well is not session.well:
        session.set_part("logs", well=well.name, depths=None, interval=None)
    ConditioningDialog(parent, session, well)
