"""What the crossplot's layers share: its settings, and rock properties across its area."""

from typing import Any

import numpy as np

from lithocube.base.values import replace, replace_at
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.project.view import CrossplotView
from lithocube.rockphysics.attributes import Arrays, Catalogue
from lithocube.rockphysics.guides import project_onto, values_on_axes
from lithocube.schemes.polygons.shapes import Plane


class Surface(Canvas):
    def __init__(self, feed: SeismicFeed, number: int) -> None:
        self.feed, self.session, self.number = feed, feed.session, number
        super().__init__()

    @property
    def settings(self) -> CrossplotView:
        views = self.session.view.crossplots
        return views[min(self.number, len(views) - 1)]  # A closed plot lives until the next event.

    def set_settings(self, **fields: Any) -> None:
        views = self.session.view.crossplots
        self.session.set_view(
            crossplots=replace_at(views, self.number, replace(self.settings, **fields))
        )

    @property
    def plane(self) -> Plane:
        return self.settings.plane

    @property
    def catalogue(self) -> Catalogue:
        return self.memo.get(
            "catalogue", (self.session.project.settings,), self.session.project.well_catalogue
        )

    def data_pixels(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """[point, 2] pixels of values in data units."""
        return self.to_pixels(np.column_stack(self.plane.drawn(np.asarray(x), np.asarray(y))))

    def rock_pixels(self, rock: Arrays) -> np.ndarray | None:
        plane = self.plane
        if plane.x in rock and plane.y in rock:
            return self.data_pixels(rock[plane.x], rock[plane.y])
        points = project_onto(self.catalogue, plane[:2], rock)
        return None if points is None else self.data_pixels(*points)

    def attribute_at(self, x: np.ndarray, y: np.ndarray, name: str) -> np.ndarray | None:
        """An attribute at drawn coordinates; None if the two axes do not determine it."""
        x, y = self.plane.data(x, y)
        if name in self.plane[:2]:
            return x if name == self.plane.x else y
        return values_on_axes(self.catalogue, self.plane[:2], x, y, name)

    def lattice(self, spacing: float) -> tuple[np.ndarray, np.ndarray]:
        """The pixel x and y of the centres of cells that tile the plot."""
        area = self.area
        columns, rows = (
            max(2, round(length / spacing)) for length in (area.width(), area.height())
        )
        return (
            area.left() + (np.arange(columns) + 0.5) * area.width() / columns,
            area.top() + (np.arange(rows) + 0.5) * area.height() / rows,
        )

    def attribute_field(self, name: str, spacing: float) -> np.ndarray | None:
        """[row, column] values of an attribute on the lattice."""

        def make() -> np.ndarray | None:
            (across, down), frame = self.lattice(spacing), self.frame
            x, y = np.meshgrid((across - frame[0]) / frame[2], (down - frame[1]) / frame[3])
            return self.attribute_at(x, y, name)

        return self.memo.get(
            ("field", name, spacing), (self.frame, self.area, self.plane, self.catalogue), make
        )
