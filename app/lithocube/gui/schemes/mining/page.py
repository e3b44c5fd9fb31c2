"""Data mining in three steps, each with a histogram whose cut-offs can be dragged."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PyQt6.QtWidgets import QMenu, QTabWidget

from lithocube.base.arrays import Floats
from lithocube.base.presets import presets
from lithocube.base.values import replace
from lithocube.gui.schemes.active import preview_scheme
from lithocube.gui.schemes.mining.calibration import ask_to_calibrate
from lithocube.gui.schemes.mining.histogram import CutHistogram, Cuts
from lithocube.gui.schemes.page import Fit, Page, PageHost
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import column, holder, menu_button, row
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.labels import plain_label
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.mining.scheme import MiningScheme

_RESERVOIR, _POROSITY, _FLUID = range(3)


class _Step(NamedTuple):
    title: str
    cuts_field: str  # The field of the scheme that its histogram edits.
    fields: list[Field]


_STEPS = (
    _Step(
        "1 Reservoir",
        "reservoir_cut",
        [
            Field("reservoir_cut", "Cut-off"),
            Field(
                "side", "Target lies", [("above", "above (sand)"), ("below", "below (carbonate)")]
            ),
            Field("slope", "Shale slope", tip="Of Is on Ip; the axes are rotated by its angle"),
        ],
    ),
    _Step(
        "2 Porosity",
        "porosity_cuts",
        [
            Field(
                "porosity_cuts",
                "Cut-offs",
                tuple,
                "Below the first is high porosity, above the second low",
            ),
            Field(
                "porosity_line", "Transform", tuple, "Porosity = first × PC1 + second", blank="none"
            ),
        ],
    ),
    _Step(
        "3 Fluid",
        "fluid_cuts",
        [
            Field("fluid_cuts", "Cut-offs", tuple, "Below the first is gas, below the second oil"),
            Field("fluid", "From", [("relative", "relative λρ"), ("lambda_rho", "λρ")]),
            Field(
                "shear_weight",
                "c × Vs/Vp",
                tip="Relative λρ is relative Ip less this times relative Is",
            ),
        ],
    ),
)


class _Counted(NamedTuple):
    """The samples that the histograms count."""

    source: str
    values: Arrays


class MiningPage(Page[MiningScheme]):
    """`histograms` and `survivors` have a widget for each step."""

    def __init__(self, host: PageHost) -> None:
        super().__init__(host, MiningScheme)
        self.histograms = [CutHistogram() for _ in _STEPS]
        self.survivors = [plain_label(wrap=True) for _ in _STEPS]
        self.tabs = QTabWidget()
        self.tabs.setUsesScrollButtons(False)
        for step, histogram, survivors in zip(_STEPS, self.histograms, self.survivors, strict=True):
            histogram.dragged.connect(partial(self._preview_cuts, step))
            histogram.dropped.connect(partial(self._keep_cuts, step))
            layout = column(histogram, survivors, self.form(step.fields), None, margin=3)
            self.tabs.addTab(holder(layout), step.title)
        self.tabs.currentChanged.connect(self.follow)
        self.fits = menu_button(
            "Set slope and cut-offs",
            self._fill_menu,
            "From published trends, the data, or the wells",
        )
        self.setLayout(column(self.tabs, row(self.fits, None), self.fits_note(), margin=2))

    # Showing the step in view

    def follow(self) -> None:
        super().follow()
        counted = self._samples_to_count()
        step = self.tabs.currentIndex()
        if self.memo.changed("histogram", self.scheme, step, *counted.values.values()):
            self._show_step(step, counted)

    def _samples_to_count(self) -> _Counted:
        """The widest sample that has what the scheme needs."""
        names = self.scheme.attributes()
        for source, seismic in (("volume", self.feed.cloud), ("slice", self.feed.slice)):
            if seismic and set(names) <= seismic.samples.values.keys():
                return _Counted(source, {name: seismic.samples.values[name] for name in names})
        return _Counted("well", self.session.samples.samples(names).values)

    def _show_step(self, step: int, counted: _Counted) -> None:
        scheme = self.scheme
        histogram = self.histograms[step]
        pc1, pc2, fluid_term = scheme.components(counted.values)
        known = np.isfinite(pc2 + fluid_term)
        reservoir = known & scheme.is_reservoir(pc2)
        if step == _RESERVOIR:
            histogram.show_cuts("PC2", pc2[known], (scheme.cuts.reservoir,))
            text = f"{reservoir.sum():,} of {known.sum():,} {counted.source} samples are reservoir."
        elif step == _POROSITY:
            values = pc1[reservoir]
            histogram.show_cuts("PC1", values, scheme.cuts.porosity)
            text = _counts_between(values, scheme.cuts.porosity, ("high", "medium", "low"))
        else:
            values = fluid_term[reservoir]
            histogram.show_cuts("Fluid term", values, scheme.cuts.fluid)
            text = _counts_between(values, scheme.cuts.fluid, ("gas", "oil", "water"))
        self.survivors[step].setText(text)

    # Dragging a cut-off

    def _preview_cuts(self, step: _Step, cuts: Cuts) -> None:
        preview_scheme(self.session, self._with_cuts(step, cuts))

    def _keep_cuts(self, step: _Step, cuts: Cuts) -> None:
        self.session.edit_scheme("Move cut-off", self._with_cuts(step, cuts))

    def _with_cuts(self, step: _Step, cuts: Cuts) -> MiningScheme:
        value = cuts if len(cuts) > 1 else cuts[0]
        return replace(self.scheme, **{step.cuts_field: value})

    # Setting the slope and cut-offs

    def _fill_menu(self, menu: QMenu) -> None:
        scheme = self.scheme
        for rock, slope in presets().impedance_trends.items():
            text = f"Published {rock.lower()} slope, {slope}"
            add_action(menu, text, partial(self._set_slope, slope))
        self._add_fit(menu, "Slope from the data (PCA)", scheme.with_slope_fitted)
        self._add_fit(menu, "Cut-offs from the data", scheme.fitted)
        add_action(menu, "Calibrate to the wells…", partial(ask_to_calibrate, self))

    def _set_slope(self, slope: float) -> None:
        self.commit(lambda: replace(self.scheme, slope=slope))

    def _add_fit(self, menu: QMenu, text: str, fit: Fit) -> None:
        add_action(menu, text, partial(self.refit, text, fit))


def _counts_between(values: Floats, cuts: Cuts, groups: tuple[str, str, str]) -> str:
    """How many values lie below, between and above two cut-offs, in words."""
    group_of_value = np.searchsorted(cuts, values, side="right")
    counts = np.bincount(group_of_value, minlength=len(groups))
    parts = [f"{count:,} {group}" for count, group in zip(counts, groups, strict=True)]
    return f"Of {values.size:,}: {', '.join(parts)}"
