"""How tops, a deviation survey or a time-depth table are read."""

from pathlib import Path

from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import listed, quote
from lithocube.formats.tables.layout import TableKind
from lithocube.formats.tables.placements import read_placements
from lithocube.formats.tables.well_names import match_well
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.workflows.inspection.facts import Facts


def table_facts(path: Path, kind: TableKind, well_name: str | None) -> Facts:
    """Without `well_name`, the tops of every well are given, or the first well's path or times."""
    table = read_placements(path, kind)
    names = [name for name in table.wells if name]
    wells = table.wells
    if well_name is not None:
        chosen = _chosen_well(path, well_name, names)
        wells = {chosen: wells[chosen]}
    first = next(iter(wells.values()))
    facts: Facts = {"summary": table.summary, "well_names": names}
    if kind == "tops":
        facts["tops"] = _tops(wells)
    elif first.time_depth:
        facts |= _time_depth_facts(first.time_depth)
    else:
        facts["bottom"] = _bottom(first)
    if kind != "deviation":
        facts["seismic_datum"] = table.levels.seismic_datum
        facts["time_datum"] = table.levels.time_datum
    return facts | {"wells": wells, "read_as": table.layout, "warnings": table.warnings}


def _chosen_well(path: Path, wanted: str, names: list[str]) -> str:
    found = wanted if wanted in names else match_well(wanted, names)
    if found is None:
        remedy = f"Choose {listed(names, 'or')}." if names else "It names none: leave out --well."
        raise LithocubeError(f"The file has no well {quote(wanted)}.", remedy, path)
    return found


def _tops(wells: dict[str, Placement]) -> list[dict[str, object]]:
    return [
        {"well": well, "name": top.name} | {str(kind): at for kind, at in top.positions().items()}
        for well, placement in wells.items()
        for top in placement.tops
    ]


def _time_depth_facts(table: TimeDepth) -> Facts:
    return {"depth_kind": table.depth, "first": table.rows[0], "last": table.rows[-1]}


def _bottom(placement: Placement) -> dict[str, float]:
    path = placement.path()
    columns = {"md": path.md, "tvd": path.tvd, "east": path.east, "north": path.north}
    return {name: float(values[-1]) for name, values in columns.items()}
