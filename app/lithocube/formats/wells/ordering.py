"""A file's curves in order of depth, and what its header and curves say of where they lie."""

from dataclasses import dataclass, replace

import numpy as np

from lithocube.base import values
from lithocube.base.arrays import Floats
from lithocube.formats.findings import Findings
from lithocube.formats.las.reader import LasFile
from lithocube.formats.tables.track import DECIMALS
from lithocube.formats.wells.contents import Contents, no_log_values
from lithocube.formats.wells.curves import curves_of
from lithocube.formats.wells.depth import (
    depth_axis,
    depth_curve,
    depth_unit,
    time_index_unit,
    vertical_direction,
)
from lithocube.formats.wells.header import StatedHead, las_placement, stated_head
from lithocube.formats.wells.map_unit import settle_map_unit
from lithocube.formats.wells.meanings import time_kind_of
from lithocube.formats.wells.positions import PositionCurves, pick_positions
from lithocube.formats.wells.roles import CurveChoice
from lithocube.formats.wells.source import WellFile
from lithocube.formats.wells.track import hole_length
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.log_index import LogIndex
from lithocube.survey.placement import IndexKind, Placement
from lithocube.survey.well import Curve

# How far a header's STOP may lie outside the rows, as headers are often rounded.
_STOP_SLACK = 5  # In the file's unit of depth.
_STOP_SLACK_SHARE = 0.002  # Of the length of the log.


@dataclass(frozen=True)
class OrderedCurves:
    """Every array has its rows in the order of `index`."""

    index: LogIndex
    in_file: LogIndex  # The same, unless measured depths had to be made from positions.
    hole_length: Floats | None  # Measured depth, if it is given or the positions suggest it.
    curves: dict[str, Curve]
    depth_name: str
    positions: PositionCurves
    placement: Placement  # What the header says.
    source: WellFile  # With the choices that were made on the way.


def order_curves(
    contents: Contents, source: WellFile, null: float, findings: Findings
) -> OrderedCurves:
    depth = depth_curve(contents.table, source.depth, contents.is_indexed, findings)
    name = depth.name
    kind = source.depth_kind or depth.kind
    curves = curves_of(contents.table, null, name, findings)
    others = {other: curve for other, curve in curves.items() if other != name}
    if not any(np.isfinite(curve.values).any() for curve in others.values()):
        raise no_log_values()

    unit = _index_unit(name, kind, curves[name], source, contents, findings)
    length_unit = unit if unit and kind != "time" else parse_unit("m", "length")
    placement = Placement()
    if contents.las:
        placement = las_placement(contents.las, length_unit, null, findings)
    numbers = (unit or length_unit).convert(curves[name].values)
    in_file, source = _downward(LogIndex(kind, numbers), name, curves, placement, source, findings)
    if source.fingerprint and source.depth and not source.depth_kind and kind != "md":
        findings.warn(
            f"The project took {name} for measured depth, which it is not. Check "
            "any label intervals and tops that were picked on it, as measured depths may differ."
        )
    if depth.certain:
        choice = CurveChoice(name, unit.name if unit else None)
        source = values.replace(source, depth=choice, depth_kind=kind)

    positions = pick_positions(others, source.positions, findings)
    for role in positions.names.keys() & {"tvd", "tvdss"}:
        positions.units.setdefault(role, length_unit)
    head = stated_head(contents.las, null) if contents.las else None
    head_unit = parse_unit(source.xy_unit, "length") if source.xy_unit else head and head.unit
    if head or positions.names.keys() & {"x", "y"}:
        format_unit = length_unit if contents.is_usually_metric else None
        stated = head_unit or format_unit
        map_unit = settle_map_unit(stated, positions, curves, in_file, length_unit, findings)
        placement, source = _with_head(placement, source, head, head_unit or map_unit)

    index, along_hole = _usable_index(in_file, name, positions, curves, placement, findings)
    axis, rows = depth_axis(name, index.kind, index.values, findings)
    if contents.las and contents.header_speaks_of(name):
        _check_extent(contents.las, curves[name].values[rows], null, findings)
    if index.kind == "md":
        along_hole = axis
    elif along_hole is not None:
        along_hole = along_hole[rows]
    ordered = LogIndex(index.kind, axis)
    return OrderedCurves(
        index=ordered,
        in_file=ordered if index.kind == kind else LogIndex(kind, in_file.values[rows]),
        hole_length=along_hole,
        curves={key: replace(curve, values=curve.values[rows]) for key, curve in curves.items()},
        depth_name=name,
        positions=positions,
        placement=placement,
        source=source,
    )


def _with_head(
    placement: Placement, source: WellFile, head: StatedHead | None, unit: Unit
) -> tuple[Placement, WellFile]:
    if head is None:
        return placement, source
    x = round(unit.convert(head.x), DECIMALS)
    y = round(unit.convert(head.y), DECIMALS)
    return values.replace(placement, x=x, y=y), values.replace(source, xy_unit=unit.name)


def _index_unit(
    name: str,
    kind: IndexKind,
    curve: Curve,
    source: WellFile,
    contents: Contents,
    findings: Findings,
) -> Unit | None:
    if kind == "time":
        return time_index_unit(name, curve, source.depth, findings)
    return depth_unit(name, curve, source.depth, contents, findings)


def _downward(
    index: LogIndex,
    name: str,
    curves: dict[str, Curve],
    header: Placement,
    source: WellFile,
    findings: Findings,
) -> tuple[LogIndex, WellFile]:
    """Heights as depths, and one-way times as two-way, with the source that says so."""
    if index.kind == "time":
        time_kind = source.time_kind or time_kind_of(name, curves[name].description)
        if time_kind is None:
            findings.warn(f"{name} is taken as two-way time.")
        times = _positive(name, index.values, findings) * (2 if time_kind == "one-way" else 1)
        return LogIndex("time", times), values.replace(source, time_kind=time_kind or "two-way")
    if index.kind in ("md", "tvd"):
        return LogIndex(index.kind, _positive(name, index.values, findings)), source
    datum = header.datum if index.kind == "tvdss" else None
    direction = source.depth_positive or vertical_direction(name, index.values, datum, findings)
    depths = index.values if direction == "down" else -index.values
    return LogIndex(index.kind, depths), values.replace(source, depth_positive=direction)


def _positive(name: str, numbers: Floats, findings: Findings) -> Floats:
    if (numbers > 0).any() or not (numbers < 0).any():
        return numbers
    findings.warn(f"{name} is negative downward, and its sign is changed.")
    return -numbers


def _usable_index(
    index: LogIndex,
    name: str,
    positions: PositionCurves,
    curves: dict[str, Curve],
    header: Placement,
    findings: Findings,
) -> tuple[LogIndex, Floats | None]:
    """The index and the length of the hole. Vertical depth cannot order a horizontal well."""
    x = positions.metres("x", curves)
    y = positions.metres("y", curves)
    if index.kind not in ("tvd", "tvdss") or x is None or y is None:
        return index, None
    tvd = index.values + ((header.datum or 0) if index.kind == "tvdss" else 0)
    length = hole_length(x, y, tvd, header)
    if length is None:
        return index, None
    if length.descends:
        return index, length.md
    findings.warn(
        f"There is no measured depth, and {name} does not deepen steadily. Measured depths are "
        "estimated along the positions, so tops and surveys in measured depth may not fit them."
    )
    return LogIndex("md", length.md), length.md


def _check_extent(las: LasFile, depths: Floats, null: float, findings: Findings) -> None:
    """A copy that was cut short is still valid LAS."""
    stop = las.number("STOP")
    if not stop or stop == null:
        return
    slack = _STOP_SLACK + _STOP_SLACK_SHARE * np.ptp(depths)
    if not depths.min() - slack <= stop <= depths.max() + slack:
        findings.warn(
            f"The header stops at {stop:g} but the rows cover {depths.min():g} to "
            f"{depths.max():g}, so the file may be cut short."
        )
