"""Net thickness, net-to-gross and their sensitivity to the polygon edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Integers32, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.cube_job import piece_codes
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.formats.atomic import write_atomically
from lithocube.formats.findings import counted
from lithocube.formats.grids.xyz_writer import xyz_bytes
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.schemes.codes import BYTE_VALUES, HIGHEST_CODE, NO_DATA, UNCLASSIFIED
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Z_UNIT, Grid

_SQUARE_METRES_PER_KM2 = 1e6
_NO_AREA_UNIT = "traces"


@dataclass(frozen=True)
class Measure:
    """What one sample is worth."""

    thickness: float
    thickness_unit: str
    area: float
    area_unit: str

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

    @property
    def volume(self) -> float:
        return self.thickness * self.area

    @property
    def volume_unit(self) -> str:
        unit = f"{self.area_unit}·{self.thickness_unit}"
        return "million m³" if unit == "km²·m" else unit


def uncovered_warning(traces: int, measure: Measure) -> str:
    """What to say beside a total, of the traces where a zone is unknown; empty for none."""
    if not traces:
        return ""
    where = counted(traces, "trace")
    if measure.area_unit != _NO_AREA_UNIT:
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
    def area(self) -> float:
        """Of the traces where the class is present."""
        return float(np.count_nonzero(self.net) * self.measure.area)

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

    measure = Measure.of(grid, seismic.project.settings.velocity)
    gross = totals.gross.reshape(grid.shape)
    nets = [net.reshape(grid.shape) for net in totals.nets]
    uncovered = sampler.uncovered_traces()
    return [NetMap(grid, measure, title, net, gross, uncovered) for net in nets]


def _count_block(
    sampler: Sampler, cells: Integers32, schemes: Sequence[Scheme], chosen: Mask, zone: str | None
) -> _Counts:
    counts = _Counts.zeros(len(schemes), cells.size)
    for piece in sampler.pieces(cells):
        for position, scheme in enumerate(schemes):
            if not scheme.attributes():  # Its only polygon has shrunk to nothing.
                continue
            codes = piece_codes(scheme, piece, zone).reshape(-1, sampler.grid.z.count)
            if position == 0:
                has_data = codes != NO_DATA
                counts.gross[piece.rows] = has_data.sum(axis=1)
                first_codes = codes
            else:
                # Moved edges may take a sample into a rule whose zone is unknown. It stays as is.
                codes = np.where(codes == NO_DATA, first_codes, codes)
            is_net = is_chosen(codes, chosen) & has_data
            counts.nets[position, piece.rows] = is_net.sum(axis=1)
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
    """Low, base and high: the classes' polygons shrunk, as drawn, and grown by `margin`."""
    drawn = as_polygons(scheme)
    if drawn is None:
        raise LithocubeError("Sensitivity moves polygon edges.", "Choose a polygon scheme.")
    require(0 < margin <= 1, "The margin must be above 0 and at most 1 (100%).")
    require(UNCLASSIFIED not in codes, "Unclassified has no polygon edges of its own to move.")

    shrunk = drawn
    grown = drawn
    for code in set(codes):
        shrunk = shrunk.with_margin(code, -margin)
        grown = grown.with_margin(code, margin)
    base, low, high = net_maps(seismic, [drawn, shrunk, grown], codes, zone, title, monitor)
    return {"Low": low, "Base": base, "High": high}


def export_map(net_map: NetMap, ratio: bool, path: Path) -> None:
    """Write X, Y and the thickness, or for `ratio` the net-to-gross.

    Without coordinates, inline and crossline stand in their place.
    """
    grid = net_map.grid
    inline, crossline = grid.lines_of(np.arange(grid.cell_count))
    if grid.has_coordinates:
        x, y = grid.to_map(inline, crossline)
        columns = {"X": x, "Y": y}
    else:
        columns = {"inline": inline, "crossline": crossline}
    if ratio:
        columns["net_to_gross"] = net_map.net_to_gross
    else:
        columns[f"net_thickness_{net_map.measure.thickness_unit}"] = net_map.thickness
    write_atomically(path, xyz_bytes(columns, net_map.title))
