"""Net thickness, net-to-gross and their sensitivity to the polygon edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lithocube.base.errors import require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.blocks import pieces
from lithocube.engine.cube_job import piece_codes
from lithocube.engine.sampler import Sampler, stream
from lithocube.engine.seismic import Seismic
from lithocube.formats.atomic import write_atomically
from lithocube.formats.grids.xyz_writer import xyz_bytes
from lithocube.schemes.codes import HIGHEST_CODE, NO_DATA, UNCLASSIFIED
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Z_UNIT, Grid


@dataclass(frozen=True)
class Measure:
    """What one sample is worth. Time stays in ms unless a velocity turns it into metres."""

    thickness: float
    thickness_unit: str
    area: float
    area_unit: str

    @staticmethod
    def of(grid: Grid, velocity: float | None) -> "Measure":
        area = grid.cell_area()
        footprint = (area / 1e6, "km²") if area else (1.0, "traces")
        if grid.domain == "time" and velocity:
            return Measure(grid.z.step * velocity / 2000, "m", *footprint)
        return Measure(grid.z.step, Z_UNIT[grid.domain], *footprint)

    @property
    def volume(self) -> float:
        return self.thickness * self.area

    @property
    def volume_unit(self) -> str:
        unit = f"{self.area_unit}·{self.thickness_unit}"
        return "million m³" if unit == "km²·m" else unit


def chosen_codes(codes: Sequence[int]) -> np.ndarray:
    """A table that says, by code, whether it is chosen."""
    require(codes, "No class is chosen.", "Tick at least one class.")
    require(all(0 <= code <= HIGHEST_CODE for code in codes), "No data is not a class to map.")
    table = np.zeros(256, bool)
    table[list(codes)] = True
    return table


@dataclass(frozen=True, eq=False)
class NetMap:
    """Sample counts by [inline, crossline]. `gross` counts the zone's samples that have data."""

    grid: Grid
    measure: Measure
    title: str
    net: np.ndarray
    gross: np.ndarray

    @property
    def thickness(self) -> np.ndarray:
        return np.where(self.gross > 0, self.net * self.measure.thickness, np.nan)

    @property
    def net_to_gross(self) -> np.ndarray:
        return np.where(self.gross > 0, self.net / np.maximum(self.gross, 1), np.nan)

    @property
    def volume(self) -> float:
        return float(self.net.sum() * self.measure.volume)

    @property
    def area(self) -> float:
        return float(np.count_nonzero(self.net) * self.measure.area)

    @property
    def mean_thickness(self) -> float:
        """Over the traces where the class is present."""
        return self.volume / self.area if self.area else 0.0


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
    grid, chosen = sampler.grid, chosen_codes(codes)

    def count(cells: np.ndarray) -> np.ndarray:
        counts = np.zeros((len(schemes) + 1, cells.size), np.int32)
        for piece in pieces(sampler.derivation, sampler.block(cells)):
            for row, scheme in enumerate(schemes, 1):
                if not scheme.attributes():  # Its only polygon has shrunk to nothing.
                    continue
                found = piece_codes(scheme, piece, zone).reshape(-1, grid.z.count)
                if row == 1:
                    with_data = found != NO_DATA
                    counts[0, piece.rows] = with_data.sum(axis=1)
                counts[row, piece.rows] = (chosen.take(found.view(np.uint8)) & with_data).sum(
                    axis=1
                )
        return counts

    totals = np.zeros((len(schemes) + 1, grid.cell_count), np.int32)
    groups = sampler.split(sampler.primary.index.cell_of_trace)
    for cells, counts in zip(groups, stream(count, groups, monitor), strict=True):
        totals[:, cells] = counts
    gross, *nets = totals.reshape(-1, *grid.shape)
    measure = Measure.of(grid, seismic.project.settings.velocity)
    return [NetMap(grid, measure, title, net, gross) for net in nets]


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
    require(
        isinstance(scheme, PolygonScheme),
        "Sensitivity moves polygon edges.",
        "Choose a polygon scheme.",
    )
    assert isinstance(scheme, PolygonScheme)
    require(0 < margin <= 1, "The margin must be above 0 and at most 1 (100%).")
    require(UNCLASSIFIED not in codes, "Unclassified has no polygon edges of its own to move.")
    shrunk = grown = scheme
    for code in set(codes):
        shrunk, grown = shrunk.with_margin(code, -margin), grown.with_margin(code, margin)
    base, low, high = net_maps(seismic, [scheme, shrunk, grown], codes, zone, title, monitor)
    return {"Low": low, "Base": base, "High": high}


def export_map(net_map: NetMap, ratio: bool, path: Path) -> None:
    """X, Y and the value; without coordinates, inline and crossline in their place."""
    grid = net_map.grid
    lines = grid.lines_of(np.arange(grid.cell_count))
    names, places = (
        (("X", "Y"), grid.to_map(*lines))
        if grid.has_coordinates
        else (("inline", "crossline"), lines)
    )
    columns = dict(zip(names, places, strict=True))
    if ratio:
        columns["net_to_gross"] = net_map.net_to_gross
    else:
        columns[f"net_thickness_{net_map.measure.thickness_unit}"] = net_map.thickness
    write_atomically(path, xyz_bytes(columns, net_map.title))
