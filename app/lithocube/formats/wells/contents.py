"""What a file of logs holds, in one form for LAS and for text tables."""

from dataclasses import dataclass

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.formats.findings import Findings, listed
from lithocube.formats.las.data import read_data
from lithocube.formats.las.reader import DataSet, LasFile, is_las, read_las
from lithocube.formats.tables.notes import noted_unit, noted_well
from lithocube.formats.text.column_names import columns_named
from lithocube.formats.text.encoding import choose_encoding
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import curves_named
from lithocube.formats.text.table import TextOptions, read_table
from lithocube.formats.wells.roles import MEASURED
from lithocube.rockphysics.units import Unit, find_unit, parse_unit

_NOT_LOGS = ("TOPS", "INCLINOMETRY", "CORE", "TEST", "PERFORATION")  # Sections of LAS 3.
_NAME_ITEMS = ("WELL", "WN", "UWI")
_NOT_NAMES = ("", "UNKNOWN", "WELL")


@dataclass
class Contents:
    """The columns, and what the header or the comments state about them."""

    table: LogTable
    well_name: str
    depth_unit: Unit | None
    null: float | None = None
    las: LasFile | None = None


def no_log_values() -> LithocubeError:
    return LithocubeError(
        "The file has depths but no log values.", "Export it again, with its logs."
    )


def read_contents(
    path: str, options: TextOptions, chosen_curves: set[str], findings: Findings
) -> Contents:
    """`chosen_curves`, in folded case, help to choose among several sets of logs."""
    encoding = choose_encoding(path, options.encoding, findings)
    options = replace(options, encoding=encoding)
    if not is_las(path, encoding):
        return _from_table(path, options, findings)
    las = read_las(path, encoding)
    data_set = _choose_log_set(las, chosen_curves, findings)
    table = read_data(las, data_set, options, findings)
    return Contents(table, _well_name(las), _start_unit(las), las.number("NULL"), las)


def _well_name(las: LasFile) -> str:
    names = (las.text(mnemonic) for mnemonic in _NAME_ITEMS)
    return next((name for name in names if name.upper() not in _NOT_NAMES), "")


def _start_unit(las: LasFile) -> Unit | None:
    start = las.header.get("STRT")
    if start is None:
        return None
    if start.unit.upper() == "1IN":  # From STRT..1IN, which has lost a dot.
        return parse_unit(".1in", "length")
    return find_unit(start.unit, "length")


def _choose_log_set(las: LasFile, chosen_curves: set[str], findings: Findings) -> DataSet:
    """Of several data sections, the first with the most chosen curves, then elastic logs."""
    possible = [data_set for data_set in las.data_sets if _may_hold_logs(data_set)]
    titled_as_logs = [data_set for data_set in possible if data_set.section.holds_logs]
    candidates = titled_as_logs or possible
    require(
        candidates,
        "The file has a LAS header but no rows of log data.",
        "Export it again, and check that a line starting with ~A stands above the data.",
    )
    if len(candidates) == 1:
        return candidates[0]

    def merit(data_set: DataSet) -> tuple[int, int]:
        names = [curve.mnemonic for curve in data_set.curves]
        chosen = chosen_curves & {name.casefold() for name in names}
        elastic = [role for role in MEASURED if any(curves_named(role, names))]
        return len(chosen), len(elastic)

    best = max(candidates, key=merit)
    findings.warn(
        f"The file has {len(candidates)} sets of logs, and only the one with "
        f"{listed(curve.mnemonic for curve in best.curves)} is read."
    )
    return best


def _may_hold_logs(data_set: DataSet) -> bool:
    section = data_set.section
    return not section.name.startswith(_NOT_LOGS) and any(section.lines())


def _from_table(path: str, options: TextOptions, findings: Findings) -> Contents:
    table = read_table(path, options, findings.ask)
    findings.warnings += table.warnings
    findings.questions += table.questions

    text_columns = [at for at, column in enumerate(table.columns) if column.is_text]
    well_columns = columns_named("well", table.names)[:1]
    wanted = text_columns + well_columns
    cells = dict(zip(wanted, table.texts(*wanted), strict=True))
    well_name = _only_well(cells[well_columns[0]]) if well_columns else ""
    if len(table.names) - len(well_columns) <= 1:
        raise no_log_values()

    texts = {at: cells[at] for at in text_columns}
    return Contents(
        table=LogTable(table.names, table.units, table.columns, texts, table.options),
        well_name=well_name or noted_well(table.comments),
        depth_unit=noted_unit(table.comments, "length"),
    )


def _only_well(cells: list[str]) -> str:
    wells = [name for name in dict.fromkeys(cells) if name]
    require(
        len(wells) <= 1,
        f"The table holds {len(wells)} wells ({listed(wells)}).",
        "Save the logs of each well in a file of its own.",
    )
    return wells[0] if wells else ""
