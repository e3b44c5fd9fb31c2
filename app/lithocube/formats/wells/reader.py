"""A well's logs, from LAS or from a text table."""

from dataclasses import dataclass
from dataclasses import replace as replace_fields
from pathlib import Path

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, listed
from lithocube.formats.las.data import read_data
from lithocube.formats.las.reader import DataSet, LasFile, is_las, read_las
from lithocube.formats.source import Source, fingerprint
from lithocube.formats.tables.notes import noted_unit, noted_well
from lithocube.formats.text.encoding import choose_encoding
from lithocube.formats.text.mnemonics import columns_named, curves_named, known, words_of
from lithocube.formats.text.table import DETECT, TextOptions, read_table
from lithocube.formats.wells.depth import depth_curve, depth_unit, order_rows
from lithocube.formats.wells.log_table import LogTable
from lithocube.formats.wells.merge import merge_wells
from lithocube.formats.wells.placement import header_placement, with_curve_track
from lithocube.formats.wells.roles import MEASURED, ROLES, CurveChoice, assign_roles
from lithocube.rockphysics.units import Unit, find_unit, parse_unit
from lithocube.survey.placement import Placement
from lithocube.survey.well import Curve, Well

__all__ = ["ROLES", "CurveChoice", "WellFile", "WellReading", "merge_wells", "read_well_file"]

_MOST_LABELS = 60
_NOT_LOGS = ("TOPS", "INCLINOMETRY", "CORE", "TEST", "PERFORATION")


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


@dataclass
class _Contents:
    table: LogTable
    name: str
    depth_unit: Unit | None
    null: float | None = None
    las: LasFile | None = None


def read_well_file(source: WellFile, ask: bool = False) -> WellReading:
    """An ambiguity is an error that names its setting or, with `ask`, one of the questions."""
    findings = Findings(ask)
    with about_file(source.path), np.errstate(all="ignore"):
        text = replace(
            source.text, encoding=choose_encoding(source.path, source.text.encoding, findings)
        )
        read = _from_las if is_las(source.path, text.encoding or "") else _from_table
        contents = read(replace(source, text=text), findings)
        table, las = contents.table, contents.las
        null = contents.null if source.null is None else source.null
        null = table.commonest_null() if null is None else null
        index, certain = depth_curve(table, source.depth, las is not None, findings)
        curves = table.curves(null, index, findings)
        others = [curve for name, curve in curves.items() if name != index]
        require(
            any(np.isfinite(curve.values).any() for curve in others),
            "The file has depths but no log values.",
            "Export it again, with its logs.",
        )
        stated = contents.depth_unit if las is None or index == table.names[0] else None
        unit = depth_unit(index, curves[index], source.depth, stated, findings)
        length = unit or parse_unit("m", "length")
        md, rows = order_rows(index, length.convert(curves[index].values), findings)
        if las and index == table.names[0]:
            _check_extent(las, curves[index].values[rows], null, findings)
        curves = {name: replace_fields(c, values=c.values[rows]) for name, c in curves.items()}
        logs, roles = assign_roles(curves, source.roles, findings)
        placement = header_placement(las, length, null, findings) if las else Placement()
        beside = {name: curve for name, curve in curves.items() if name != index}
        placement = with_curve_track(placement, md, beside, length, findings)
    well = Well(contents.name or Path(source.path).stem, md, curves, logs)
    if lacks := well.lacks():
        findings.warn(f"The file gives no {listed(lacks, 'or')}, so no λρ and μρ of its own.")
    depth = CurveChoice(index, unit.name if unit else None) if certain else source.depth
    resolved = WellFile(source.path, fingerprint(source.path), table.options, depth, null, roles)
    labels = _label_curves(beside)
    return WellReading(well, resolved, placement, labels, findings.warnings, findings.questions)


def _from_las(source: WellFile, findings: Findings) -> _Contents:
    las = read_las(source.path, source.text.encoding or "")
    table = read_data(las, _log_set(las, source, findings), source.text, findings)
    names = (las.text(item) for item in ("WELL", "WN", "UWI"))
    name = next((name for name in names if name.upper() not in ("", "UNKNOWN", "WELL")), "")
    start, null = las.header.get("STRT"), las.header.get("NULL")
    unit = find_unit(start.unit, "length") if start else None
    if start and start.unit.upper() == "1IN":
        unit = parse_unit(".1in", "length")
    return _Contents(table, name, unit, null.number if null else None, las)


def _log_set(las: LasFile, source: WellFile, findings: Findings) -> DataSet:
    """Of several data sections, the first with the most chosen curves, then elastic logs."""
    sets = [data for data in las.sets if not data.data.name.startswith(_NOT_LOGS)]
    sets = [data for data in sets if next(iter(data.data.lines()), None)]
    sets = [data for data in sets if data.data.holds_logs] or sets
    require(
        sets,
        "The file has a LAS header but no rows of log data.",
        "Export it again, and check that a line starting with ~A stands above the data.",
    )
    if len(sets) == 1:
        return sets[0]
    choices = [*source.roles.values(), *filter(None, [source.depth])]
    chosen = {choice.curve.casefold() for choice in choices if choice.curve}

    def merit(data: DataSet) -> tuple[int, int]:
        names = [curve.name for curve in data.curves]
        elastic = sum(any(curves_named(role, names)) for role in MEASURED)
        return len(chosen & {name.casefold() for name in names}), elastic

    best = max(sets, key=merit)
    findings.warn(
        f"The file has {len(sets)} sets of logs, and only the one with "
        f"{listed(curve.name for curve in best.curves)} is read."
    )
    return best


def _from_table(source: WellFile, findings: Findings) -> _Contents:
    table = read_table(source.path, source.text, findings.ask)
    findings.warnings += table.warnings
    findings.questions += table.questions
    worded = [at for at, column in enumerate(table.columns) if column.is_text]
    naming = columns_named("well", table.names)[:1]
    texts = dict(zip(worded + naming, table.texts(*worded, *naming), strict=True))
    wells = [name for at in naming for name in dict.fromkeys(texts[at]) if name]
    if len(wells) > 1:
        raise LithocubeError(
            f"The table holds {len(wells)} wells ({listed(wells)}).",
            "Save the logs of each well in a file of its own.",
        )
    require(
        len(table.names) - len(naming) > 1,
        "The file has depths but no log values.",
        "Export it again, with its logs.",
    )
    texts = {at: texts[at] for at in worded}
    logs = LogTable(table.names, table.units, table.columns, texts, table.options)
    name = wells[0] if wells else noted_well(table.comments)
    return _Contents(logs, name, noted_unit(table.comments, "length"))


def _check_extent(las: LasFile, depths: np.ndarray, null: float, findings: Findings) -> None:
    """A copy that was cut short is still valid LAS."""
    stop = las.header["STOP"].number if "STOP" in las.header else None
    slack = 5 + 0.002 * np.ptp(depths)
    if stop and stop != null and not depths.min() - slack <= stop <= depths.max() + slack:
        findings.warn(
            f"The header stops at {stop:g} but the rows cover {depths.min():g} to "
            f"{depths.max():g}, so the file may be cut short."
        )


def _label_curves(curves: dict[str, Curve]) -> list[str]:
    """Curves of a few codes that are named like lithology, then other curves of a few words."""
    ranks = {}
    for name, curve in curves.items():
        key = "".join(words_of(name))
        hints = [rank for rank, hint in enumerate(known("labels")) if hint in key]
        if not (hints or curve.categories) or any(word in key for word in known("not_labels")):
            continue
        codes = np.unique(curve.values[np.isfinite(curve.values)])
        if (0 if hints else 1) < codes.size <= _MOST_LABELS and np.all(codes == np.round(codes)):
            ranks[name] = (min(hints, default=len(known("labels"))), len(key))
    return sorted(ranks, key=ranks.__getitem__)
