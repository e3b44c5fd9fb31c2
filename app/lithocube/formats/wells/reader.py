"""A well's logs, from LAS or from a text table."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import about_file
from lithocube.formats.findings import Findings, listed
from lithocube.formats.las.reader import LasFile
from lithocube.formats.source import Source, fingerprint
from lithocube.formats.text.table import DETECT, TextOptions
from lithocube.formats.wells.assignment import assign_roles
from lithocube.formats.wells.contents import Contents, no_log_values, read_contents
from lithocube.formats.wells.curves import commonest_null, curves_of
from lithocube.formats.wells.depth import depth_axis, depth_curve, depth_unit
from lithocube.formats.wells.labels import label_curves
from lithocube.formats.wells.placement import las_placement, with_curve_track
from lithocube.formats.wells.roles import CurveChoice
from lithocube.rockphysics.units import Unit, parse_unit
from lithocube.survey.placement import Placement
from lithocube.survey.well import Curve, Well

# How far a header's STOP may lie outside the rows, as headers are often rounded.
_STOP_SLACK = 5  # In the file's unit of depth.
_STOP_SLACK_SHARE = 0.002  # Of the length of the log.


class WellFile(Source, frozen=True):
    """A role that is left out of `roles` is detected."""

    text: TextOptions = DETECT
    depth: CurveChoice | None = None
    null: float | None = None
    roles: dict[str, CurveChoice] = {}  # noqa: RUF012 (msgspec copies it)

    def __hash__(self) -> int:
        roles = frozenset(self.roles.items())
        return hash((self.path, self.fingerprint, self.text, self.depth, self.null, roles))


@dataclass
class WellReading:
    """Whatever is in `questions` is still left to detection in `source`."""

    well: Well
    source: WellFile
    placement: Placement
    label_curves: list[str]
    warnings: list[str]
    questions: list[str]


@dataclass(frozen=True)
class _CurvesInDepth:
    """A file's curves, with their rows in order of depth."""

    md: Floats
    curves: dict[str, Curve]
    depth_name: str
    depth_unit: Unit  # Metres, while the unit is in question.
    depth_choice: CurveChoice | None  # What to save of those two.


def read_well_file(source: WellFile, ask: bool = False) -> WellReading:
    """An ambiguity is an error that names its setting or, with `ask`, one of the questions."""
    findings = Findings(ask)
    with about_file(source.path), np.errstate(all="ignore"):
        contents = read_contents(source.path, source.text, _chosen_curves(source), findings)
        null = _null_value(source, contents)
        ordered = _order_by_depth(contents, source.depth, null, findings)
        logs, roles = assign_roles(ordered.curves, source.roles, findings)
        others = _without(ordered.curves, ordered.depth_name)
        placement = Placement()
        if contents.las:
            placement = las_placement(contents.las, ordered.depth_unit, null, findings)
        placement = with_curve_track(placement, ordered.md, others, ordered.depth_unit, findings)

    name = contents.well_name or Path(source.path).stem
    well = Well(name, ordered.md, ordered.curves, logs)
    if lacks := well.lacks():
        findings.warn(f"The file gives no {listed(lacks, 'or')}, so no λρ and μρ of its own.")
    resolved = WellFile(
        path=source.path,
        fingerprint=fingerprint(source.path),
        text=contents.table.options,
        depth=ordered.depth_choice,
        null=null,
        roles=roles,
    )
    labels = label_curves(others)
    return WellReading(well, resolved, placement, labels, findings.warnings, findings.questions)


def _chosen_curves(source: WellFile) -> set[str]:
    choices = [*source.roles.values(), source.depth]
    return {choice.curve.casefold() for choice in choices if choice and choice.curve}


def _null_value(source: WellFile, contents: Contents) -> float:
    if source.null is not None:
        return source.null
    if contents.null is not None:
        return contents.null
    return commonest_null(contents.table)


def _without(curves: dict[str, Curve], left_out: str) -> dict[str, Curve]:
    return {name: curve for name, curve in curves.items() if name != left_out}


def _order_by_depth(
    contents: Contents, choice: CurveChoice | None, null: float, findings: Findings
) -> _CurvesInDepth:
    table = contents.table
    las = contents.las
    depth_name, certain = depth_curve(table, choice, indexed=las is not None, findings=findings)
    curves = curves_of(table, null, depth_name, findings)
    others = _without(curves, depth_name).values()
    if not any(np.isfinite(curve.values).any() for curve in others):
        raise no_log_values()

    # The STRT and STOP of a LAS header speak only of the first curve.
    header_applies = las is None or depth_name == table.names[0]
    header_unit = contents.depth_unit if header_applies else None
    depths = curves[depth_name]
    known_unit = depth_unit(depth_name, depths, choice, header_unit, findings)
    unit = known_unit or parse_unit("m", "length")
    md, rows = depth_axis(depth_name, unit.convert(depths.values), findings)
    if las and header_applies:
        _check_extent(las, depths.values[rows], null, findings)

    if certain:
        choice = CurveChoice(depth_name, known_unit.name if known_unit else None)
    ordered = {name: replace(curve, values=curve.values[rows]) for name, curve in curves.items()}
    return _CurvesInDepth(md, ordered, depth_name, unit, choice)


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
