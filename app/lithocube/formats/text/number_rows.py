"""A short text of nothing but numbers below a free header. Unlike a table, it may be one column."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings, quote
from lithocube.formats.text.cells import DecimalMark, to_number
from lithocube.formats.text.lines import is_comment

_PADDING = " \t\"',;|"


class _Dialect(NamedTuple):
    separator: re.Pattern[str]
    decimal: DecimalMark


_DIALECTS = (
    _Dialect(re.compile(r"""[\s"';|]+"""), "."),
    _Dialect(re.compile(r"""(?:[\s"';|]|(?<="),(?="))+"""), ","),
    _Dialect(re.compile(r"""[\s"',]+"""), "."),
)


class NumberRows(NamedTuple):
    header: list[str]  # The lines above the rows.
    rows: Floats  # [row, column]


def number_rows(
    lines: Sequence[str], suits: Callable[[Floats], bool], findings: Findings
) -> NumberRows:
    """In the dialect that reads the most lines, and of those the first that `suits`.

    Empty lines and comments may lie among the rows, and words below them.
    """
    filled = {
        number: line.strip().strip(_PADDING)
        for number, line in enumerate(lines)
        if line.strip().strip(_PADDING) and not is_comment(line)
    }
    readings = [_rows_by_line(filled, dialect) for dialect in _DIALECTS]
    best = max(readings, key=lambda rows: (len(rows), suits(_as_array(rows))))
    if not best:
        return NumberRows(list(lines), _as_array(best))

    first = min(best)
    for number, line in filled.items():
        is_among_rows = number > first and (number < max(best) or _starts_with_number(line))
        if is_among_rows and number not in best:
            raise LithocubeError(
                f"Line {number + 1}, {quote(line)}, is not like the rows of numbers around it.",
                "Correct it.",
            )
    if _starts_with_number(above := filled.get(first - 1, "")):
        findings.warn(f"Line {first}, {quote(above)}, is taken as a heading, and not as a row.")
    header = [line for line in lines[:first] if line.strip().strip(_PADDING)]
    return NumberRows(header, _as_array(best))


def _rows_by_line(lines: dict[int, str], dialect: _Dialect) -> dict[int, list[float]]:
    """The lines of numbers alone that have the usual count of them."""
    rows = {}
    for number, line in lines.items():
        cells = [to_number(cell, dialect.decimal) for cell in dialect.separator.split(line)]
        values = [cell for cell in cells if cell is not None]
        if len(values) == len(cells) and np.isfinite(values).any():
            rows[number] = values
    if not rows:
        return rows
    usual_width = np.bincount([len(row) for row in rows.values()]).argmax()
    return {number: row for number, row in rows.items() if len(row) == usual_width}


def _as_array(rows: dict[int, list[float]]) -> Floats:
    return np.array(list(rows.values())) if rows else np.empty((0, 1))


def _starts_with_number(line: str) -> bool:
    return re.match(r"[-+−]?[.,]?\d", line) is not None
