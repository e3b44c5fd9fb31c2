"""What a file holds for one well, in one form for every format."""

from dataclasses import dataclass

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings, listed
from lithocube.formats.las.data import read_data
from lithocube.formats.las.reader import DataSet, LasFile
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import curves_named
from lithocube.formats.text.table import TextOptions
from lithocube.formats.wells.roles import MEASURED
from lithocube.rockphysics.units import Unit, find_unit, parse_unit

_NOT_LOGS = ("TOPS", "INCLINOMETRY", "CORE", "TEST", "PERFORATION")  # Sections of LAS 3.


@dataclass
class Contents:
    """The columns, and what the header or the comments state about them."""

    table: LogTable
    well_name: str
    depth_unit: Unit | None = None
    null: float | None = None
    las: LasFile | None = None  # Other formats with a header give theirs in the terms of LAS.
    is_indexed: bool = False  # The format puts its index first.
    is_usually_metric: bool = False  # The format has no place for units.

    def header_speaks_of(self, depth_name: str) -> bool:
        """The STRT and STOP of a LAS header speak only of the first curve."""
        return not self.is_indexed or depth_name == self.table.names[0]


def no_log_values() -> LithocubeError:
    return LithocubeError(
        "The file has depths but no log values.", "Export it again, with its logs."
    )


def las_contents(
    las: LasFile, options: TextOptions, chosen_curves: set[str], findings: Findings
) -> Contents:
    """`chosen_curves`, in folded case, help to choose among several sets of logs."""
    data_set = _choose_log_set(las, chosen_curves, findings)
    table = read_data(las, data_set, options, findings)
    return Contents(table, las.well_name, _start_unit(las), las.null, las, is_indexed=True)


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
