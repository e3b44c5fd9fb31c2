"""Net thickness, net-to-gross and what they would be if the polygons' edges moved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Integers32, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.cube_job import piece_codes
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.formats.findings import counted
from lithocube.rockphysics.unit_system import METRIC, UnitSystem
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.schemes.codes import BYTE_VALUES, HIGHEST_CODE, NO_DATA, UNCLASSIFIED
from lithocube.schemes.polygons.margins import MovedEdges
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Z_UNIT, Grid

EDGES_IN = "Edges in"
AS_DRAWN = "As drawn"
EDGES_OUT = "Edges out"

_SQUARE_METRES_PER_KM2 = 1e6
_NO_AREA_UNIT = "traces"


@dataclass(frozen=True)
class Measure:
    """What one sample is worth."""

    thickness: float
    thickness_unit: str
    area: float
    area_unit: str
    units: UnitSystem = METRIC  # Those that the four above are in.

    @staticmethod
    def of(grid: Grid, velocity: float | None) -> "Measure":
        """Time stays in ms unless a velocity in m/s makes it metres: velocity × time / 2.

        Without coordinates, area is counted in traces.
        """
        cell_area = grid.cell_area()
        area = cell_area / _SQUARE_METRES_PER_KM2 if cell_area else 1.0
        area_unit = "km²" if cell_area else _NO_AREA_UNIT
        if grid.domain == "time" and velocity:
            metres = grid.z.step * velocity / TWO_WAY_MS_PER_SECOND
            return Measure(metres, "m", area, area_unit)
        return Measure(grid.z.step, Z_UNIT[grid.domain], area, area_unit)

    def in_units(self, units: UnitSystem) -> "Measure":
        """Of a metric one."""
        return Measure(
            thickness=units.shown(self.thickness, self.thickness_unit),
            thickness_unit=units.symbol(self.thickness_unit),
            area=units.shown(self.area, self.area_unit),
            area_unit=units.symbol(self.area_unit),
            units=units,
        )

    @property
    def volume(self) -> float:
        return self.thickness * self.area

    @property
    def has_area(self) -> bool:
        return self.area_unit != _NO_AREA_UNIT

    @property
    def volume_unit(self) -> str:
        if self.thickness_unit != "ms":
            return self.metric_unit
        return f"{self.area_unit}·{self.thickness_unit}"

    @property
    def metric_unit(self) -> str:
        """Of the area times a thickness in metres, or in feet."""
        if self.has_area:
            return self.units.symbol("million m³")
        return f"{self.area_unit}·{self.units.symbol('m')}"


def uncovered_warning(traces: int, measure: Measure) -> str:
    """What to say beside a total, of the traces where a zone is unknown; empty for none."""
    if not traces:
        return ""
    where = counted(traces, "trace")
    if measure.has_area:
        where = f"{traces * measure.area:.4g} {measure.area_unit} ({where})"
    return (
        f"A zone is unknown over {where}, where its horizon is not picked. "
        "Rock that depends on the zone is not counted there."
    )


def chosen_codes(codes: Sequence[int]) -> Mask:
    """A table for `is_chosen`."""
    require(codes, "No class is chosen.", "Tick at least one class.")
    require(all(0 <= code <= HIGHEST_CODE for code in codes), "No data is not a class to map.")
    table = np.zeros(BYTE_VALUES, bool)
    table[list(codes)] = True
    return table


def is_chosen(codes: Codes, table: Mask) -> Mask:
    # As an unsigned byte, no data is 255, which is never chosen.
    return table.take(codes.view(np.uint8))


@dataclass(frozen=True, eq=False)
class NetMap:
    """Sample counts by [inline, crossline]. `gross` counts the zone's samples that have data."""

    grid: Grid
    measure: Measure
    title: str
    net: Integers32
    gross: Integers32
    uncovered_traces: int = 0  # Where the map's zone, or a rule's, is unknown.
    map_unit: str | None = None  # Of X and Y in the volume's file.

    @staticmethod
    def of(sampler: Sampler, title: str, net: Integers32, gross: Integers32) -> "NetMap":
        """From counts by cell."""
        grid = sampler.grid
        return NetMap(
            grid=grid,
            measure=Measure.of(grid, sampler.seismic.project.settings.velocity),
            title=title,
            net=net.reshape(grid.shape),
            gross=gross.reshape(grid.shape),
            uncovered_traces=sampler.uncovered_traces(),
            map_unit=sampler.primary.source.xy_unit,
        )

    def in_units(self, units: UnitSystem) -> "NetMap":
        return replace(self, measure=self.measure.in_units(units))

    @property
    def thickness(self) -> Floats:
        """NaN at traces with no data."""
        return np.where(self.gross > 0, self.net * self.measure.thickness, np.nan)

    @property
    def net_to_gross(self) -> Floats:
        """NaN at traces with no data."""
        return np.where(self.gross > 0, self.net / np.maximum(self.gross, 1), np.nan)

    @property
    def volume(self) -> float:
        return float(self.net.sum() * self.measure.volume)

    @property
    def traces(self) -> int:
        """Those where the class is present."""
        return int(np.count_nonzero(self.net))

    @property
    def area(self) -> float:
        return self.traces * self.measure.area

    @property
    def mean_thickness(self) -> float:
        """Over the traces where the class is present."""
        return self.volume / self.area if self.area else 0.0


class _Counts(NamedTuple):
    gross: Integers32  # By trace.
    nets: Integers32  # By [scheme, trace].

    @staticmethod
    def zeros(schemes: int, traces: int) -> "_Counts":
        return _Counts(np.zeros(traces, np.int32), np.zeros((schemes, traces), np.int32))


def net_maps(
    seismic: Seismic,
    schemes: Sequence[Scheme],
    codes: Sequence[int],
    zone: str | None,
    title: str,
    monitor: Monitor = SILENT,
) -> list[NetMap]:
    """A map for each scheme, in one pass. The first decides what is read and what has data."""
    sampler = Sampler(seismic, schemes[0].attributes(), (*schemes[0].zones(), zone))
    grid = sampler.grid
    chosen = chosen_codes(codes)

    def count(cells: Integers32) -> _Counts:
        return _count_block(sampler, cells, schemes, chosen, zone)

    totals = _Counts.zeros(len(schemes), grid.cell_count)
    blocks = sampler.split(sampler.primary.index.cell_of_trace)
    for cells, counts in zip(blocks, stream(count, blocks, monitor), strict=True):
        totals.gross[cells] = counts.gross
        totals.nets[:, cells] = counts.nets

    return [NetMap.of(sampler, title, net, totals.gross) for net in totals.nets]


def _count_block(
    sampler: Sampler, cells: Integers32, schemes: Sequence[Scheme], chosen: Mask, zone: str | None
) -> _Counts:
    counts = _Counts.zeros(len(schemes), cells.size)
    for piece in sampler.pieces(cells):
        for position, scheme in enumerate(schemes):
            codes = piece_codes(scheme, piece, zone).reshape(-1, sampler.grid.z.count)
            if position == 0:
                counts.gross[piece.rows] = (codes != NO_DATA).sum(axis=1)
            counts.nets[position, piece.rows] = is_chosen(codes, chosen).sum(axis=1)
    return counts


def sensitivity(
    seismic: Seismic,
    scheme: Scheme,
    codes: Sequence[int],
    zone: str | None,
    margin: float,
    title: str,
    monitor: Monitor = SILENT,
) -> dict[str, NetMap]:
    """A what-if: the classes' regions shrunk by `margin`, as drawn, and grown.

    It says how much hangs on the drawing, and nothing of the true volume.
    """
    drawn = as_polygons(scheme)
    if drawn is None:
        raise LithocubeError("Sensitivity moves polygon edges.", "Choose a polygon scheme.")
    require(0 < margin <= 1, "The margin must be above 0 and at most 1 (100%).")
    require(UNCLASSIFIED not in codes, "Unclassified has no polygon edges of its own to move.")

    chosen = tuple(sorted(set(codes)))
    schemes = {
        EDGES_IN: MovedEdges(EDGES_IN, drawn, chosen, -margin),
        AS_DRAWN: drawn,
        EDGES_OUT: MovedEdges(EDGES_OUT, drawn, chosen, margin),
    }
    maps = net_maps(seismic, list(schemes.values()), codes, zone, title, monitor)
    return dict(zip(schemes, maps, strict=True))
