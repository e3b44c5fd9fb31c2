"""Writing a map as text or as a grid, as the ending of the file's name says."""

from pathlib import Path

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.formats.atomic import write_atomically
from lithocube.formats.grids.grid_writers import (
    Bins,
    irap_binary_bytes,
    irap_text_bytes,
    zmap_bytes,
)
from lithocube.formats.grids.horizon import metres_in
from lithocube.formats.grids.xyz_writer import xyz_bytes, xyz_csv_bytes
from lithocube.survey.grid import Grid
from lithocube.workflows.maps.thickness import NetMap

TEXT_KINDS = {".xyz": "XYZ text", ".csv": "CSV tables", ".txt": "Text"}
GRID_KINDS = {".zmap": "ZMAP+ grids", ".irap": "Irap classic ASCII", ".gri": "Irap binary"}
_OTHER_SPELLINGS = {".zmp": ".zmap", ".fgr": ".irap"}


def can_be_grid(grid: Grid) -> bool:
    return grid.affine is not None and 1 not in grid.shape


def require_writable(grid: Grid, path: Path) -> None:
    if _kind_of(path) in GRID_KINDS and not can_be_grid(grid):
        raise LithocubeError(
            "A grid needs a 3D survey with coordinates in metres or feet, which this is not.",
            "End the name in .csv or .xyz.",
            path,
        )


def export_map(net_map: NetMap, ratio: bool, path: Path) -> None:
    """Write the thickness, or for `ratio` the net-to-gross. An unknown ending gives XYZ text.

    X and Y are in the unit of the volume's file. Without them, inline and crossline stand in.
    """
    require_writable(net_map.grid, path)
    name = "net_to_gross" if ratio else f"net_thickness_{net_map.measure.thickness_unit}"
    values = net_map.net_to_gross if ratio else net_map.thickness
    match _kind_of(path):
        case ".zmap":
            comments = [net_map.title, name, f"X and Y in {net_map.map_unit or 'm'}"]
            content = zmap_bytes(_bins(net_map, values), comments)
        case ".irap":
            content = irap_text_bytes(_bins(net_map, values))
        case ".gri":
            content = irap_binary_bytes(_bins(net_map, values))
        case ".csv":
            content = xyz_csv_bytes({**_positions(net_map), name: values})
        case _:
            content = xyz_bytes({**_positions(net_map), name: values}, net_map.title)
    write_atomically(path, content)


def _kind_of(path: Path) -> str:
    suffix = path.suffix.lower()
    return _OTHER_SPELLINGS.get(suffix, suffix)


def _positions(net_map: NetMap) -> dict[str, Floats]:
    grid = net_map.grid
    inline, crossline = grid.lines_of(np.arange(grid.cell_count))
    if not grid.has_coordinates:
        return {"inline": inline, "crossline": crossline}
    x, y = grid.to_map(inline, crossline)
    metres = metres_in(net_map.map_unit)
    return {"X": x / metres, "Y": y / metres}


def _bins(net_map: NetMap, values: Floats) -> Bins:
    grid = net_map.grid
    assert grid.affine is not None
    in_file_unit = grid.affine / metres_in(net_map.map_unit)
    first_trace = np.array([1, grid.inlines.start, grid.crosslines.start]) @ in_file_unit
    _, per_inline, per_crossline = in_file_unit
    row_step = per_inline * grid.inlines.step
    column_step = per_crossline * grid.crosslines.step
    return Bins(values, first_trace, row_step, column_step)
