"""A volume's place on the map, from its traces' coordinates."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyIntegers, Bytes, Floats
from lithocube.formats.findings import Findings
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.layout import Layout
from lithocube.formats.segy.numbers import scaled
from lithocube.formats.segy.source import MapUnit
from lithocube.survey.grid import Grid, fit_affine


class XYBytes(NamedTuple):
    """The positions of two 4-byte coordinates in a trace header, or NO_BYTE."""

    x: int
    y: int


INTERVAL_FACTOR = 1000  # The headers hold microseconds, or thousandths of the unit of depth.
IN_METRES = 1  # As BinField.MeasurementSystem.
IN_FEET = 2
# As TraceField.CoordinateUnits, in which 1 means a length.
ANGLE_CODES: dict[MapUnit, int] = {"arcsec": 2, "degrees": 3, "dms": 4}

_ROUNDING_MISFIT = 1.5  # Metres. Coordinates that were cut to whole metres stray this far.


def coordinates(layout: Layout, headers: Bytes, pair: XYBytes) -> Floats:
    """[trace, 2] X and Y in the file's unit; NaN where there are none, or both are zero."""
    if NO_BYTE in pair:
        return np.full((len(headers), 2), np.nan)
    scalar = layout.standard_field(headers, TraceField.SourceGroupScalar)
    x = scaled(layout.field(headers, pair.x), scalar)
    y = scaled(layout.field(headers, pair.y), scalar)
    points = np.column_stack([x, y])
    return np.where(points.any(axis=1, keepdims=True), points, np.nan)


def in_degrees(angles: Floats, unit: MapUnit) -> Floats:
    if unit == "arcsec":
        return angles / 3600
    if unit == "dms":
        degrees, rest = np.divmod(np.abs(angles), 10_000)
        minutes, seconds = np.divmod(rest, 100)
        decimal: Floats = np.sign(angles) * (degrees + minutes / 60 + seconds / 3600)
        return decimal
    return angles


def with_coordinates(grid: Grid, cells: AnyIntegers, points: Floats, findings: Findings) -> Grid:
    """The grid placed on the map, from some of its cells' X and Y in metres (NaN if unknown)."""
    known = np.isfinite(points[:, 0])
    cells = cells[known]
    points = points[known]
    if cells.size and 1 in grid.shape:  # A line may bend, so it keeps each trace's position.
        line_xy = np.full((grid.cell_count, 2), np.nan)
        line_xy[cells] = points
        return dataclasses.replace(grid, line_xy=line_xy)

    fit = None
    if cells.size:
        lines = grid.lines_of(cells)
        fit = fit_affine(lines.inline, lines.crossline, points[:, 0], points[:, 1])
    if fit is None or fit.affine is None:
        findings.warn("It has no usable X and Y, so wells cannot be posted on it.")
        return grid
    grid = dataclasses.replace(grid, affine=fit.affine)
    cell_width = np.sqrt(grid.cell_area() or 0)
    if fit.misfit > max(cell_width, _ROUNDING_MISFIT):
        findings.warn(
            f"X and Y stray up to {fit.misfit:.0f} m from a regular grid: check their bytes."
        )
    return grid
