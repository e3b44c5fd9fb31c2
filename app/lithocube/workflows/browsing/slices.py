"""A slice through the volumes, and where its samples lie."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyFloats, Floats, Integers
from lithocube.base.values import Range
from lithocube.project.section_lines import SectionLine
from lithocube.project.view import Orientation
from lithocube.survey.grid import OUTSIDE, Axis, Grid, LinePosition
from lithocube.survey.samples import Samples
from lithocube.workflows.browsing.course import Course
from lithocube.workflows.browsing.numbering import GridPair


class Source(NamedTuple):
    attribute: str
    primary: str  # The volume whose grid it is read on.


class SliceRequest(NamedTuple):
    """`position` is a line number or z; on a horizon it is the offset.

    The first of the `names` is the one on show, unless there is a `backdrop`.
    """

    orientation: Orientation
    position: float
    names: tuple[str, ...]
    zones: tuple[str, ...]
    primary: str  # The volume whose grid is used.
    horizon: str | None = None
    line: SectionLine | None = None
    flatten: str | None = None  # A horizon.
    backdrop: Source | None = None  # What is on show, if that has a grid of its own.

    @property
    def is_map(self) -> bool:
        return self.orientation in ("z", "horizon")


class Position(NamedTuple):
    inline: float
    crossline: float
    z: float


class Projection(NamedTuple):
    """Points as a slice shows them."""

    across: Floats
    down: Floats
    distance: Floats  # From the slice, in lines or samples.


@dataclass(frozen=True, eq=False)
class Slice:
    """Samples are flat in the order [across, down]: trace then z, or inline then crossline.

    `across` is in line numbers or, on an arbitrary line, in distance. `down` is always the
    volume's own z. Flattening moves whole traces on the picture, and changes no sample: methods
    that take or give a place on the slice allow for it.

    A `backdrop` is the same cut through another volume, sample for sample as that has it. Its
    axes are in this slice's units, and `pair` relates the two grids.
    """

    request: SliceRequest
    grid: Grid
    across: Axis
    down: Axis
    samples: Samples
    cells: Integers  # Of each trace of a section, or each sample of a map; -1 off the survey.
    z: Floats | None = None  # On a horizon, each sample's z.
    course: Course | None = None  # Of an arbitrary line.
    surfaces: dict[str, Floats] = field(default_factory=dict)  # Each horizon's z at every cell.
    datum: Floats | None = None  # If flattened, the z that each trace shows at zero, or NaN.
    backdrop: "Slice | None" = None
    pair: GridPair | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return self.across.count, self.down.count

    @property
    def is_map(self) -> bool:
        return self.request.is_map

    @property
    def layers(self) -> tuple["Slice", ...]:
        return (self, self.backdrop) if self.backdrop else (self,)

    @property
    def picture(self) -> "Slice":
        """The layer that holds the attribute on show."""
        return self.backdrop or self

    @property
    def attribute(self) -> str:
        return self.picture.request.names[0]

    @property
    def values(self) -> AnyFloats:
        """Of the attribute on show, at the samples of `picture`."""
        return self.picture.samples.values[self.attribute]

    # Flattening

    def datum_at(self, across: Floats | float) -> Floats | float:
        """What to add to a height on the picture, to have z."""
        if self.datum is None:
            return 0.0
        return np.append(self.datum, np.nan)[self.across.nearest(across)]

    def extent(self) -> tuple[Range, Range]:
        """Across and down, of all that the layers show."""
        edges = np.array([(layer.across.edges, layer._down_edges()) for layer in self.layers])
        first, top = edges[:, :, 0].min(axis=0).tolist()
        last, base = edges[:, :, 1].max(axis=0).tolist()
        return (first, last), (top, base)

    def _down_edges(self) -> Range:
        top, base = self.down.edges
        if self.datum is None:
            return top, base
        if np.isnan(self.datum).all():
            return (top - base) / 2, (base - top) / 2
        return top - float(np.nanmax(self.datum)), base - float(np.nanmin(self.datum))

    # From the slice to the survey

    def lines_at(self, across: Floats) -> LinePosition:
        """Where a section runs."""
        return section_lines(self.request, self.course, across)

    def cells_on(self, grid: Grid) -> Integers:
        """For each trace of a section, the nearest cell of another grid; -1 for none."""
        lines = self.lines_at(self.across.values)
        return grid.cells_at(*GridPair(self.grid, grid).to_other(*lines))

    def position_of(self, index: int) -> Position | None:
        """In this layer's own line numbers. It is None off the survey."""
        row, column = divmod(index, self.down.count)
        cell = self.cells[index if self.is_map else row]
        if cell < 0:
            return None
        inline, crossline = self.grid.lines_of(cell)
        if not self.is_map:
            z = self.down.start + column * self.down.step
        else:
            z = self.request.position if self.z is None else float(self.z[index])
        return Position(float(inline), float(crossline), z)

    # From the survey to the slice

    def project(self, inline: Floats, crossline: Floats, z: Floats) -> Projection:
        fixed = self.request.position
        if self.is_map:
            level: Floats | float = fixed
            if self.z is not None:
                z_or_nothing = np.append(self.z, np.nan)  # Index -1 is off the slice.
                level = z_or_nothing[self.index_at(inline, crossline)]
            return Projection(inline, crossline, np.abs(z - level) / self.grid.z.step)

        if self.course:
            across, offset = self.course.foot_of(inline, crossline)
            distance = offset / max(self.course.spacings)
        elif self.request.orientation == "inline":
            across = crossline
            distance = np.abs(inline - fixed) / self.grid.inlines.step
        else:
            across = inline
            distance = np.abs(crossline - fixed) / self.grid.crosslines.step
        datum = self.datum_at(across)
        if self.backdrop:  # It may reach further.
            datum = np.where(np.isnan(datum), self.backdrop.datum_at(across), datum)
        return Projection(across, z - datum, distance)

    def index_at(self, across: Floats | float, down: Floats | float) -> Integers:
        """The sample nearest to each place on the picture; -1 off the slice."""
        row = self.across.nearest(across)
        column = self.down.nearest(down + self.datum_at(across))
        is_off = (row < 0) | (column < 0)
        return np.where(is_off, OUTSIDE, row * self.down.count + column)

    def indices_within(self, across: Range, down: Range) -> Integers:
        """The samples in a box on the picture."""
        rows = np.arange(self.across.count)[self.across.between(across)]
        if self.datum is None:
            columns = np.arange(self.down.count)[self.down.between(down)]
            return (rows[:, None] * self.down.count + columns).ravel()
        heights = self.down.values - self.datum[rows, None]
        in_rows, columns = np.nonzero((heights >= down[0]) & (heights <= down[1]))
        indices: Integers = rows[in_rows] * self.down.count + columns
        return indices


def section_lines(request: SliceRequest, course: Course | None, across: Floats) -> LinePosition:
    """The line numbers at some places along a section."""
    if course:
        return course.lines_at(across)
    fixed = np.full(across.shape, request.position)
    if request.orientation == "inline":
        return LinePosition(fixed, across)
    return LinePosition(across, fixed)


def axis_of(grid: Grid, orientation: Orientation) -> Axis:
    """The axis along which slices of this orientation are stepped."""
    if orientation == "inline":
        return grid.inlines
    if orientation == "crossline":
        return grid.crosslines
    return grid.z
