"""Data mining in three steps, each with a histogram whose cut-offs can be dragged."""

from functools import partial
from typing import Any

import numpy as np
from PyQt6.QtCore import QLineF, QPointF
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu, QTabWidget

from lithocube.base.bundled import resource_table
from lithocube.base.errors import LithocubeError
from lithocube.base.sampling import robust_range, thinned
from lithocube.base.values import replace
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.sketch import Sketch, histogram
from lithocube.gui.schemes.actions import fit_scheme
from lithocube.gui.schemes.page import Page
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import column, holder, menu_button, row
from lithocube.gui.widgets.forms import Field, edit_fields
from lithocube.gui.widgets.labels import plain_label
from lithocube.project import edits
from lithocube.schemes.mining.calibration import calibrate_to_wells
from lithocube.workflows.fits.training import TrainingData, typical_values

_STEPS = (
    ("1 Reservoir", "PC2", "reservoir_cut"),
    ("2 Porosity", "PC1", "porosity_cuts"),
    ("3 Fluid", "Fluid term", "fluid_cuts"),
)
_FIELDS = (
    [
        Field("reservoir_cut", "Cut-off"),
        Field("side", "Target lies", [("above", "above (sand)"), ("below", "below (carbonate)")]),
        Field("slope", "Shale slope", tip="Of Is on Ip; the axes are rotated by its angle"),
    ],
    [
        Field(
            "porosity_cuts",
            "Cut-offs",
            tuple,
            "Below the first is high porosity, above the second low",
        ),
        Field("porosity_line", "Transform", tuple, "Porosity = first × PC1 + second", blank="none"),
    ],
    [
        Field("fluid_cuts", "Cut-offs", tuple, "Below the first is gas, below the second oil"),
        Field("fluid", "From", [("relative", "relative λρ"), ("lambda_rho", "λρ")]),
        Field(
            "shear_weight",
            "c × Vs/Vp",
            tip="Relative λρ is relative Ip less this times relative Is",
        ),
    ],
)
_MEANINGS = {
    "": "left out",
    "shale": "shale",
    "gas": "gas reservoir",
    "oil": "oil reservoir",
    "water": "wet reservoir",
}


class CutHistogram(Sketch):
    """`dragged` gives the cut-offs, and whether the mouse was let go."""

    dragged = signal(tuple, bool)

    def __init__(self) -> None:
        self.cuts: tuple[float, ...] = ()
        self.held: int | None = None
        super().__init__("No samples reach this step.")
        self.getPlotItem().hideAxis("left")
        self.setFixedHeight(112)
        self.setToolTip("Drag a line to move its cut-off")

    def paint_plot(self, painter: QPainter) -> None:
        super().paint_plot(painter)
        painter.setPen(pen(ACCENT, 2))
        for cut in self.cuts:
            x = float(
                np.clip(self.to_pixels((cut, 0))[0], self.area.left() + 1, self.area.right() - 1)
            )
            painter.drawLine(QLineF(x, self.area.top(), x, self.area.bottom()))

    def press(self, pixel: QPointF) -> bool:
        at = self.to_values(pixel)[0]
        self.held = int(at > np.mean(self.cuts)) if len(self.cuts) > 1 else 0
        return True

    def _moved_cuts(self, pixel: QPointF) -> tuple[float, ...]:
        cuts = list(self.cuts)
        cuts[self.held or 0] = at = float(self.to_values(pixel)[0])
        return (min(cuts[0], at), max(cuts[1], at)) if len(cuts) > 1 else (at,)

    def drag(self, pixel: QPointF) -> None:
        self.dragged.emit(self._moved_cuts(pixel), False)

    def release(self, pixel: QPointF, moved: bool) -> None:
        cuts, self.held = self._moved_cuts(pixel), None
        self.dragged.emit(cuts, True)


class MiningPage(Page):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(feed)
        self.tabs, self.histograms = QTabWidget(), [CutHistogram() for _ in _STEPS]
        self.survivors = [plain_label(wrap=True) for _ in _STEPS]
        self.tabs.setUsesScrollButtons(False)
        for step, (title, _, name) in enumerate(_STEPS):
            self.histograms[step].dragged.connect(
                lambda cuts, done, name=name: self._drag(name, cuts, done)
            )
            self.tabs.addTab(
                holder(
                    column(
                        self.histograms[step],
                        self.survivors[step],
                        self.form(_FIELDS[step]),
                        None,
                        margin=3,
                    )
                ),
                title,
            )
        self.tabs.currentChanged.connect(self.follow)
        self.fits = menu_button(
            "Set slope and cut-offs",
            self._fill_menu,
            "From published trends, the data, or the wells",
        )
        self.setLayout(column(self.tabs, row(self.fits, None), margin=2))

    def _drag(self, name: str, cuts: tuple[float, ...], done: bool) -> None:
        scheme = replace(self.scheme, **{name: cuts if len(cuts) > 1 else cuts[0]})
        if done:
            self.session.edit_scheme("Move cut-off", scheme)
        else:
            self.session.preview(lambda project: edits.change_scheme(project, scheme))

    def _samples(self) -> tuple[str, dict[str, np.ndarray]]:
        names, feed = self.scheme.attributes(), self.feed
        for title, source in (("volume", feed.cloud), ("slice", feed.slice)):
            if source and set(names) <= source.samples.values.keys():
                return title, {name: source.samples.values[name] for name in names}
        return "well", self.session.samples.samples(names).values

    def follow(self) -> None:
        super().follow()
        (source, values), scheme, step = self._samples(), self.scheme, self.tabs.currentIndex()
        if not self.memo.changed("histogram", scheme, step, *values.values()):
            return
        pc1, pc2, fluid = scheme.components(values)
        known = np.isfinite(pc2 + fluid)
        kept = known & scheme.is_reservoir(pc2)
        plot, shown = self.histograms[step], (pc2[known], pc1[kept], fluid[kept])[step]
        plot.cuts = tuple(np.atleast_1d(getattr(scheme, _STEPS[step][2])).tolist())
        if plot.held is None:
            bars = (
                [histogram(shown, limits=robust_range(thinned(shown, 20_000), 0.1, 0.1))]
                if shown.size
                else []
            )
            plot.show_series(_STEPS[step][1], "", *bars)
        plot.redraw()
        if step == 0:
            text = f"{kept.sum():,} of {known.sum():,} {source} samples are reservoir."
        else:
            counts = np.bincount(np.searchsorted(plot.cuts, shown, side="right"), minlength=3)
            words = ("high", "medium", "low") if step == 1 else ("gas", "oil", "water")
            text = f"Of {kept.sum():,}: " + ", ".join(
                f"{n:,} {word}" for n, word in zip(counts, words, strict=True)
            )
        self.survivors[step].setText(text)

    def _fill_menu(self, menu: QMenu) -> None:
        session, scheme = self.session, self.scheme

        def from_data(text: str, fit: Any) -> None:
            add_action(
                menu,
                text,
                lambda: fit_scheme(
                    session,
                    text,
                    lambda inputs, _: fit(typical_values(inputs, scheme.attributes())),
                ),
            )

        for rock, slope in resource_table("presets")["impedance_trends"].items():
            add_action(
                menu,
                f"Published {rock.lower()} slope, {slope}",
                partial(self.commit, partial(replace, scheme, slope=slope)),
            )
        from_data("Slope from the data (PCA)", scheme.with_slope_of)
        from_data("Cut-offs from the data", scheme.with_cuts_from)
        add_action(menu, "Calibrate to the wells…", self._calibrate)

    def _calibrate(self) -> None:
        session, scheme = self.session, self.scheme
        classes = [
            item for item in session.project.classes if (session.samples.labels == item.code).any()
        ]
        if not classes:
            raise LithocubeError("No well has labels.", "Set them in Classify > Labels.")
        hints = (("gas", "gas"), ("oil", "oil"), ("sand", "water"), ("shale", "shale"))
        guess = {
            str(item.code): next((m for word, m in hints if word in item.name.lower()), "")
            for item in classes
        }

        def apply(chosen: dict) -> None:
            meaning = {
                name: [int(code) for code, m in chosen.items() if m == name]
                for name in _MEANINGS
                if name
            }
            fit_scheme(
                session,
                "Calibrate to wells",
                lambda inputs, _: calibrate_to_wells(
                    scheme, TrainingData(inputs, inputs.project), meaning
                ),
            )

        fields = [Field(str(item.code), item.name, list(_MEANINGS.items())) for item in classes]
        edit_fields(
            self,
            "Calibrate to the wells",
            fields,
            guess,
            apply,
            (
                "Say what each label is. The slope, the cut-offs and a porosity transform "
                "are then fitted to the upscaled logs."
            ),
        )
