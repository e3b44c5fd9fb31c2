"""The Bayesian scheme in the window: each class's contours, and a handle for its prior."""

import math
from collections.abc import Sequence

import numpy as np
from PyQt6.QtGui import QColor

from lithocube.base.arrays import AnyFloats
from lithocube.gui.plotting.contours import contour
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.plotting.items import Line
from lithocube.gui.schemes.bayes.page import BayesPage, how_fitted, with_prior
from lithocube.gui.schemes.handles import Handle, UnderMouse
from lithocube.gui.schemes.interface import SchemeGui, SettingsTable
from lithocube.gui.schemes.page import PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.project.model import Project
from lithocube.project.view import CrossplotView
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.schemes.bayes.scheme import BayesScheme

_CONTOUR_WIDTHS = {0.5: 2.0, 0.9: 1.1}  # Pixels, by the share of a class inside the contour.
_CONTOUR_STRIDE = 2  # Every other cell of the density table is smooth enough.
_NEGLIGIBLE_DENSITY = 1e-4  # As a share of the peak.
_DARKENING = 150  # Percent, so that a contour shows over its own points.
_BANDWIDTHS_PER_DECADE = 6  # How far a handle rises to multiply its prior by ten.
_MOST_DECADES = 3  # Either side of the usual prior.
_LEAST_PRIOR = 1e-3


class BayesGui(SchemeGui[BayesScheme]):
    kind = BayesScheme

    @classmethod
    def first_value(cls, view: CrossplotView) -> BayesScheme:
        return BayesScheme(BayesScheme.title, view.x, view.y)

    def how_fitted(self) -> str:
        return how_fitted(self.scheme)

    def settings_tables(self, project: Project, units: UnitSystem) -> list[SettingsTable]:
        names = project.class_names()
        densities = self.scheme.densities
        total = sum(density.prior for density in densities)
        rows = [
            (names[density.code], f"{density.prior / total:.2%}", f"{density.emphasis:.3g}")
            for density in densities
        ]
        return [SettingsTable(("Class", "Prior", "Emphasis"), rows)]

    def page(self, host: PageHost) -> BayesPage:
        return BayesPage(host)

    def handles(self, plot: Surface) -> list[Handle]:
        if not plot.has_axes(self.scheme.attributes()):
            return []
        names = plot.session.project.class_names()
        return [
            self._prior_handle(position, names[density.code])
            for position, density in enumerate(self.scheme.densities)
        ]

    def _prior_handle(self, position: int, class_name: str) -> Handle:
        """Its height above the class's centre is the logarithm of the prior."""
        scheme = self.scheme
        density = scheme.densities[position]
        centre = np.average(density.positions, axis=0, weights=density.weights)
        centre_x, centre_y = np.concatenate(scheme.on_crossplot(centre[:1], centre[1:])).tolist()
        _, _, y_variance = density.bandwidth
        decade = _BANDWIDTHS_PER_DECADE * math.sqrt(y_variance)
        usual = _usual_prior(scheme)

        def moved(under_mouse: UnderMouse) -> BayesScheme:
            decades = (under_mouse(scheme.y) - centre_y) / decade
            prior = usual * 10 ** np.clip(decades, -_MOST_DECADES, _MOST_DECADES)
            return with_prior(scheme, position, float(f"{prior:.2g}"))

        height = decade * math.log10(max(density.prior / usual, _LEAST_PRIOR))
        at = {scheme.x: centre_x, scheme.y: centre_y + height}
        return Handle(f"{class_name} prior {density.prior:g}", at, moved)

    def curves(self, plot: Surface) -> Sequence[Line]:
        scheme = self.scheme
        if not scheme.densities or (scheme.x, scheme.y) != plot.plane.attributes:
            return ()
        # Priors do not move the contours, so they are kept while one is dragged.
        fit = tuple((density.code, density.bandwidth) for density in scheme.densities)
        depends = (
            fit,
            scheme.densities_made_with,
            scheme.made_with,
            plot.plane,
            plot.frame,
            plot.session.legend,
        )
        return plot.memo.get("density contours", depends, lambda: self._contours(plot))

    def _contours(self, plot: Surface) -> list[Line]:
        raster, maps, _ = self.scheme.likelihoods()
        cell_centres = np.arange(raster.size)[::_CONTOUR_STRIDE] + 0.5
        # The table is square, so its diagonal gives each column's x and each row's y.
        diagonal = raster.to_data(np.column_stack([cell_centres, cell_centres]))
        column_x, row_y = diagonal.T
        coarse_maps = maps[:, ::_CONTOUR_STRIDE, ::_CONTOUR_STRIDE]
        colors = {row.code: row.color for row in plot.session.legend if row.visible}

        lines = []
        for density, values in zip(self.scheme.densities, coarse_maps, strict=True):
            if density.code not in colors:
                continue
            color = QColor(colors[density.code]).darker(_DARKENING)
            for share, width in _CONTOUR_WIDTHS.items():
                segments = contour(values, _level_enclosing(values, share), column_x, row_y)
                ends = self.scheme.on_crossplot(*segments.reshape(-1, 2).T)
                pixels = plot.data_pixels(*ends).reshape(-1, 4)
                lines.append(plot.line_of_segments(pixels, pen(color, width)))
        return lines


def _usual_prior(scheme: BayesScheme) -> float:
    """The prior whose handle lies at its class's centre: 1, or an equal share of the cube."""
    is_share = scheme.fit is not None and scheme.fit.source == "cube"
    return 1 / len(scheme.densities) if is_share else 1.0


def _level_enclosing(density: AnyFloats, share: float) -> float:
    """The density above which `share` of the class lies."""
    significant = density[density >= density.max() * _NEGLIGIBLE_DENSITY]
    densest_first = np.sort(significant)[::-1]
    cells = np.searchsorted(np.cumsum(densest_first), share * densest_first.sum())
    return float(densest_first[cells])
