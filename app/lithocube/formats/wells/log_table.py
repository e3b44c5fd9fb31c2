"""A well file's columns, whether from LAS or a table, and their null values."""

from dataclasses import dataclass

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings, counted, listed, quote
from lithocube.formats.text.cells import USUAL_NULLS, Column, is_blank, null_cells, to_number
from lithocube.formats.text.table import TextOptions
from lithocube.survey.well import Curve

_LOG_NULLS = (*USUAL_NULLS, 999.25, 9999.0, 9999.25)


@dataclass
class LogTable:
    """`texts` has the cells of the columns that are text."""

    names: list[str]
    units: list[str]
    columns: list[Column]
    texts: dict[int, list[str]]
    options: TextOptions

    def commonest_null(self) -> float:
        def count(null: float) -> int:
            return sum(int(null_cells(column.values, [null]).sum()) for column in self.columns)

        return max(USUAL_NULLS, key=count)

    def curves(self, null: float, index: str, findings: Findings) -> dict[str, Curve]:
        curves = {}
        undeclared: dict[float, int] = {}
        for at, (name, column) in enumerate(zip(self.names, self.columns, strict=True)):
            if at in self.texts:
                curves[name] = _text_curve(self.texts[at], self.units[at], null)
                continue
            if column.words:
                findings.warn(
                    f"{name} has {counted(column.words, 'value')} that cannot be read, "
                    f"such as {quote(column.example)}, taken as missing."
                )
            values = column.values.copy()
            # A depth may pass through the null, and nulls may have been through single precision.
            declared = np.isclose(values, null, rtol=2e-7, atol=0)
            values[null_cells(values, [null]) if name == index else declared] = np.nan
            others = null_cells(values, USUAL_NULLS if name == index else _LOG_NULLS)
            for other, count in zip(*np.unique(values[others], return_counts=True), strict=True):
                undeclared[other] = undeclared.get(other, 0) + int(count)
            values[others] = np.nan
            curves[name] = Curve(values, self.units[at])
        if undeclared:
            findings.warn(
                f"The null value is {null:g}, but {listed(f'{other:g}' for other in undeclared)} "
                f"is taken as missing too ({counted(sum(undeclared.values()), 'value')})."
            )
        return curves


def _text_curve(cells: list[str], unit: str, null: float) -> Curve:
    nulls = (null, *USUAL_NULLS)
    words = sorted(w for w in set(cells) if not is_blank(w) and to_number(w) not in nulls)
    codes = {word: float(code) for code, word in enumerate(words)}
    return Curve(np.array([codes.get(cell, np.nan) for cell in cells]), unit, tuple(words))


def find_curve(name: str, names: list[str], setting: str) -> str:
    """The curve that a setting names, in any letter case."""
    for candidate in names:
        if candidate.casefold() == name.casefold():
            return candidate
    raise LithocubeError(
        f"There is no curve {quote(name)}; the file has {listed(names)}.",
        f"Choose one of them for {setting}.",
    )
