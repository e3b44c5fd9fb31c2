"""A polygon on a crossplot, and the pair of axes that it lies on."""

from typing import NamedTuple

import numpy as np
import shapely

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import NO_DATA_SIZE

Vertices = tuple[tuple[float, float], ...]
MOST_VERTICES = 2000


class Plane(NamedTuple):
    """A pair of axes. Polygon edges are straight in its drawn coordinates."""

    x: str
    y: str
    log_x: bool = False
    log_y: bool = False

    def drawn(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Data to drawn coordinates. Zero and below lie far off a logarithmic axis."""
        tiny = np.finfo(np.float64).tiny
        return (
            np.log10(np.maximum(x, tiny)) if self.log_x else x,
            np.log10(np.maximum(y, tiny)) if self.log_y else y,
        )

    def data(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return (
            10.0 ** np.minimum(x, 300) if self.log_x else x,
            10.0 ** np.minimum(y, 300) if self.log_y else y,
        )

    def region(self, drawn: np.ndarray) -> "Region":
        points = np.column_stack(self.data(*np.asarray(drawn, np.float64).T))
        return Region(self.x, self.y, as_vertices(points), self.log_x, self.log_y)


def as_vertices(points: np.ndarray) -> Vertices:
    return tuple((x, y) for x, y in points.tolist())


class Region(Value, frozen=True):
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
        require(
            np.all(points[:, [self.log_x, self.log_y]] > 0),
            "A vertex on a logarithmic axis must be above zero.",
        )
        require(
            shapely.is_valid(shapely.Polygon(self.drawn())),
            "A polygon must enclose an area and not cross itself.",
            "Move the vertices so that no two edges meet.",
        )

    @property
    def plane(self) -> Plane:
        return Plane(self.x, self.y, self.log_x, self.log_y)

    def drawn(self) -> np.ndarray:
        x, y = np.ascontiguousarray(np.array(self.vertices, np.float64).T)
        return np.column_stack(self.plane.drawn(x, y))

    def buffered(self, margin: float) -> list["Region"]:
        """Each edge moved outward (inward if negative) by a share of the width and height."""
        points = self.drawn()
        size = np.ptp(points, axis=0)
        shape = shapely.Polygon(points / size).buffer(margin, join_style="mitre", mitre_limit=2)
        parts = [part for part in shapely.get_parts(shape) if part.area > 1e-9]
        return [self.plane.region(np.array(part.exterior.coords)[:-1] * size) for part in parts]
