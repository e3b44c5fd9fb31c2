"""Tables of formation tops."""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.formats.findings import counted
from lithocube.formats.tables.mapped import MappedTable, PlacedWells
from lithocube.formats.tables.track import DECIMALS
from lithocube.formats.text.column_names import columns_named
from lithocube.survey.path import DEEPEST
from lithocube.survey.placement import Placement, Top


def read_tops(mapped: MappedTable) -> PlacedWells:
    md = mapped.depth_unit("md").convert(mapped.numbers("md"))
    _warn_if_assumed_measured(mapped)
    names = mapped.texts("name")
    is_named = [bool(name) for name in names]
    complete = mapped.complete_rows(np.where(is_named, md, np.nan))
    depths = md[complete]
    _check_depths(mapped.name("md"), depths)

    wells = {}
    for well, rows in mapped.rows_by_well(complete).items():
        by_depth = rows[np.argsort(md[rows], kind="stable")]
        tops = [Top(names[row], round(float(md[row]), DECIMALS)) for row in by_depth]
        without_repeats = tuple(dict.fromkeys(tops))
        wells[well] = Placement(tops=without_repeats)

    count = sum(len(placement.tops) for placement in wells.values())
    summary = (
        f"{counted(count, 'top')} in {counted(len(wells), 'well')}, "
        f"from {depths.min():.0f} to {depths.max():.0f} m measured depth."
    )
    return PlacedWells(wells, summary)


def _warn_if_assumed_measured(mapped: MappedTable) -> None:
    """A plain "depth" could be of any kind, unless a vertical depth stands beside it."""
    name = mapped.name("md")
    is_plain_depth = columns_named("depth", [name])
    if mapped.guessed and is_plain_depth and not mapped.has_vertical_depth():
        mapped.findings.warn(f"{name} is assumed to be measured depth.")


def _check_depths(name: str, depths: Floats) -> None:
    require(
        np.median(depths) >= 0,
        f"{name} is negative, like an elevation, and tops need measured depth.",
        "Export the tops with an MD column.",
    )
    require(
        np.abs(depths).max() <= DEEPEST,
        f"{name} reaches beyond {DEEPEST:.0f} m.",
        "Check the column, its unit and the decimal mark.",
    )
