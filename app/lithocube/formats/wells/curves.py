"""A well file's columns as curves, with NaN in place of their null values."""

from collections import Counter

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings, counted, listed, quote
from lithocube.formats.text.cells import USUAL_NULLS, is_blank, null_cells, to_number
from lithocube.formats.text.log_table import LogTable
from lithocube.survey.well import Curve

_LOG_NULLS = (*USUAL_NULLS, 999.25, 9999.0, 9999.25)  # The positive ones could be depths.
_MOST_NAMED_CODES = 100_000
_SINGLE_PRECISION = 2e-7  # The relative error of a null that has been stored in four bytes.


def commonest_null(table: LogTable) -> float:
    """For a file that declares none."""

    def count(null: float) -> int:
        return sum(int(null_cells(column.values, [null]).sum()) for column in table.columns)

    return max(USUAL_NULLS, key=count)


def curves_of(
    table: LogTable, null: float, depth_name: str | None, findings: Findings
) -> dict[str, Curve]:
    """The usual nulls are taken as missing too, with a warning: files declare the wrong one."""
    curves = {}
    undeclared: Counter[float] = Counter()
    for at, name in enumerate(table.names):
        column = table.columns[at]
        unit = table.units[at]
        if at in table.texts:
            curves[name] = _text_curve(table.texts[at], unit, null)
            continue
        if column.words:
            findings.warn(
                f"{name} has {counted(column.words, 'value')} that cannot be read, "
                f"such as {quote(column.example)}, taken as missing."
            )
        values = column.values.copy()
        if name == depth_name:  # A depth may pass through the null.
            values[null_cells(values, [null])] = np.nan
            other_nulls = null_cells(values, USUAL_NULLS)
        else:
            values[np.isclose(values, null, rtol=_SINGLE_PRECISION, atol=0)] = np.nan
            other_nulls = null_cells(values, _LOG_NULLS)
        found, counts = np.unique(values[other_nulls], return_counts=True)
        undeclared.update(dict(zip(found.tolist(), counts.tolist(), strict=True)))
        values[other_nulls] = np.nan
        curves[name] = Curve(values, unit, _code_names(values, table, at), table.description(at))
    if undeclared:
        findings.warn(
            f"The null value is {null:g}, but {listed(f'{other:g}' for other in undeclared)} "
            f"is taken as missing too ({counted(undeclared.total(), 'value')})."
        )
    return curves


def _code_names(values: Floats, table: LogTable, at: int) -> tuple[str, ...]:
    """A discrete log's names, each at the position of its code; none unless all codes are small."""
    names = table.code_names.get(at)
    codes = values[np.isfinite(values)]
    if not names or not codes.size:
        return ()
    if not np.all((codes % 1 == 0) & (codes >= 0) & (codes < _MOST_NAMED_CODES)):
        return ()
    return tuple(names.get(code, str(code)) for code in range(int(codes.max()) + 1))


def _text_curve(cells: list[str], unit: str, null: float) -> Curve:
    nulls = (null, *USUAL_NULLS)
    filled = [cell for cell in set(cells) if not is_blank(cell)]
    categories = sorted(cell for cell in filled if to_number(cell) not in nulls)
    codes = {category: float(code) for code, category in enumerate(categories)}
    values = np.array([codes.get(cell, np.nan) for cell in cells])
    return Curve(values, unit, tuple(categories))


def find_curve(name: str, names: list[str], setting: str) -> str:
    """The curve that a setting names, in any letter case."""
    for candidate in names:
        if candidate.casefold() == name.casefold():
            return candidate
    raise LithocubeError(
        f"There is no curve {quote(name)}; the file has {listed(names)}.",
        f"Choose one of them for {setting}.",
    )
