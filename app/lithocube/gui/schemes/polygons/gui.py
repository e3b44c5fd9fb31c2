"""A polygon scheme in the window. It has no handles or shading: its polygons are both."""

from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.gui.plotting.drawing import TagPlacer
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.page import PageHost
from lithocube.gui.schemes.polygons.drafting import BoxDrawing, Lasso, PolygonDrawing
from lithocube.gui.schemes.polygons.editor import PolygonEditor
from lithocube.gui.schemes.polygons.knife import Knife
from lithocube.gui.schemes.polygons.page import RulesPage
from lithocube.gui.schemes.polygons.painter import paint_polygons
from lithocube.gui.schemes.polygons.regions import shown_regions
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED, count_codes
from lithocube.schemes.fit_record import OVERSTATES
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.exports.cubes import outside_share

_MOST_OUTSIDE = 0.5  # The share of the seismic that may lie outside the polygons, unremarked.
_LEAST_INSIDE = 0.001


class PolygonGui(SchemeGui[PolygonScheme]):
    kind = PolygonScheme
    needs_fit = False
    tools = (PolygonDrawing, BoxDrawing, Lasso, Knife, PolygonEditor)

    def planes(self) -> list[Plane]:
        return [placed.region.plane for placed in self.scheme.regions()]

    def how_fitted(self) -> str:
        wells = self.scheme.fitted_to
        if self.scheme.fit is not None:
            return self.scheme.fit.in_words(wells)
        return f"Fitted to {', '.join(wells)}. {OVERSTATES}" if wells else ""

    def page(self, host: PageHost) -> RulesPage:
        return RulesPage(host)

    def points_to_keep_in_view(self, plot: Surface) -> list[Floats]:
        return [shown.region.drawn() for shown in shown_regions(plot)]

    def codes_across(self, plot: Surface) -> None:
        return None

    def paint(self, plot: Surface, painter: QPainter, tags: TagPlacer) -> None:
        paint_polygons(plot, painter, tags)

    def notes(self, plot: Surface) -> list[str]:
        session = plot.session
        if session.selection.tool not in ("select", "pan"):
            return []
        if not self.scheme.rules:
            return ["Ring a lithology with the Polygon tool (P) or the Lasso (L)."]
        planes = self.planes()
        if not any(view.plane in planes for view in session.view.crossplots):
            return ["The polygons lie on other axes: click a class to go there."]
        return []

    def warnings(self, plot: Surface) -> list[str]:
        """Whether the seismic misses polygons that the wells fill, as it does in wrong units."""
        counted = plot.feed.counts()
        if not (counted and self.scheme.rules):
            return []
        _, seismic_counts = counted
        seismic_outside = outside_share(self.scheme, seismic_counts)
        if seismic_outside <= _MOST_OUTSIDE:
            return []
        # While the first polygons are drawn most of the wells lie outside too, which is no fault.
        with_data = count_codes(plot.session.codes())[:NO_DATA]
        wells_inside = with_data[UNCLASSIFIED + 1 :].sum() / max(with_data.sum(), 1)
        if 1 - seismic_outside >= max(wells_inside / 2, _LEAST_INSIDE):
            return []
        return [
            f"{seismic_outside:.0%} of the seismic lies outside the polygons. Check the "
            "volumes' units, or use Data > Scale volumes to wells."
        ]
