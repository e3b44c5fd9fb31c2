"""Polygons on crossplots, and the rules that are made of them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import NO_DATA_SIZE, Arrays
from lithocube.schemes.codes import OfClass

Point = tuple[float, float]
Vertices = tuple[Point, ...]
MOST_VERTICES = 2000
_SMALLEST_POSITIVE = float(np.finfo(np.float64).tiny)
_LARGEST_EXPONENT = 300  # Ten to any higher power would soon overflow.


def as_vertices(points: Floats) -> Vertices:
    return tuple((x, y) for x, y in points.tolist())


class Plane(NamedTuple):
    """A pair of axes. Polygon edges are straight in its drawn coordinates."""

    x: str
    y: str
    log_x: bool = False
    log_y: bool = False

    @property
    def attributes(self) -> tuple[str, str]:
        return self.x, self.y

    def drawn(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Data to drawn coordinates. Zero and below lie far off a logarithmic axis."""
        return _drawn(x, self.log_x), _drawn(y, self.log_y)

    def drawn_values(self, values: Arrays) -> tuple[Floats, Floats]:
        """Samples in drawn coordinates, with NaN for what a logarithmic axis cannot show."""
        x = _showable(values[self.x], self.log_x)
        y = _showable(values[self.y], self.log_y)
        return self.drawn(x, y)

    def data(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Drawn coordinates back to data."""
        return _undrawn(x, self.log_x), _undrawn(y, self.log_y)

    def drawn_points(self, points: Sequence[Point]) -> Floats:
        """As [point, 2], in drawn coordinates."""
        # Contiguous, as samples are, so that numpy takes both logarithms by the same loop.
        x, y = np.ascontiguousarray(np.array(points, np.float64).T)
        return np.column_stack(self.drawn(x, y))

    def data_points(self, drawn: Floats, known: Sequence[Point] = ()) -> Vertices:
        """From [point, 2] drawn coordinates. An x or y of the `known` points comes back exactly.

        Through a logarithm and back it would drift, and shared corners would part.
        """
        points = np.column_stack(self.data(*drawn.T))
        if known and (self.log_x or self.log_y):
            for known_drawn, point in zip(self.drawn_points(known), known, strict=True):
                points = np.where(drawn == known_drawn, point, points)
        return as_vertices(points)

    def through(self, vertices: Sequence[Point]) -> "Region":
        """The polygon through points in data units."""
        return Region(self.x, self.y, tuple(vertices), self.log_x, self.log_y)

    def region(self, drawn: Floats) -> "Region":
        """The polygon through [vertex, 2] points in drawn coordinates."""
        return self.through(self.data_points(np.asarray(drawn, np.float64)))


def _drawn(values: Floats, logarithmic: bool) -> Floats:
    return np.log10(np.maximum(values, _SMALLEST_POSITIVE)) if logarithmic else values


def _undrawn(drawn: Floats, logarithmic: bool) -> Floats:
    return 10.0 ** np.minimum(drawn, _LARGEST_EXPONENT) if logarithmic else drawn


def _showable(values: Floats, logarithmic: bool) -> Floats:
    return np.where(values > 0, values, np.nan) if logarithmic else values


class Region(Value, frozen=True):
    """A polygon on two attributes. Its vertices are in their units, on logarithmic axes too."""

    x: str
    y: str
    vertices: Vertices
    log_x: bool = False
    log_y: bool = False

    def __post_init__(self) -> None:
        require(
            3 <= len(self.vertices) <= MOST_VERTICES,
            f"A polygon needs from 3 to {MOST_VERTICES} vertices.",
        )
        points = np.array(self.vertices, np.float64)
        require(np.all(np.abs(points) < NO_DATA_SIZE), "A vertex must be an ordinary number.")
        on_log_axes = points[:, [self.log_x, self.log_y]]
        require(np.all(on_log_axes > 0), "A vertex on a logarithmic axis must be above zero.")
        require(
            shapely.is_valid(shapely.Polygon(self.drawn())),
            "A polygon must enclose an area and not cross itself.",
            "Move the vertices so that no two edges meet.",
        )

    @property
    def plane(self) -> Plane:
        return Plane(self.x, self.y, self.log_x, self.log_y)

    def drawn(self) -> Floats:
        """The vertices as [vertex, 2], in drawn coordinates."""
        return self.plane.drawn_points(self.vertices)

    def holds(self, sample: dict[str, float]) -> bool | None:
        """Whether one sample lies inside or on an edge; None if it has no data on these axes."""
        x, y = self.plane.drawn(np.array(sample[self.x]), np.array(sample[self.y]))
        if np.isnan(x + y):
            return None
        return bool(shapely.intersects_xy(shapely.Polygon(self.drawn()), x, y))


class Rule(OfClass, frozen=True):
    """Matches a sample that lies in all of its regions, and in its zone if it names one."""

    regions: tuple[Region, ...] = ()
    zone: str | None = None

    def __post_init__(self) -> None:
        require(self.regions, "A rule needs at least one region.")
