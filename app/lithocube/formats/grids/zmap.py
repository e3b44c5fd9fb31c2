"""ZMAP+ grids.

! Comments
@Name, GRID, values on a line
field width, null, null as text, decimals, first column
rows, columns, west, east, south, north
0, 0, 0
@
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.findings import Findings
from lithocube.formats.grids.node_text import (
    Fields,
    NodeValues,
    header_numbers,
    read_nodes,
    split_head,
)
from lithocube.formats.grids.picks import (
    EXPORT_AGAIN,
    LARGEST_Z,
    Picks,
    columns_from_north,
    picks_on_nodes,
)
from lithocube.formats.text.cells import to_number

_FORMAT_FIELDS = 5
_MOST_DECIMALS = 15
_WIDEST_FIELD = 100
_LEAST_LIKELY_Z = 100
_END_OF_FIELD = re.compile(r",\s*\n|[,\n]")  # A line may end with a comma or without.


def read_zmap(blocks: Iterator[str], findings: Findings) -> Picks:
    head = split_head(blocks, _is_data)
    notes = [line.lstrip("!+ ") for line in head.lines if line.startswith(("!", "+"))]
    title, *rest = [line for line in head.lines if not line.startswith(("!", "+"))]
    cells = [cell.strip() for cell in _END_OF_FIELD.split("\n".join(rest))]
    rows, columns, *limits = header_numbers(cells[_FORMAT_FIELDS:], 6, "the grid's size and limits")
    layout = columns_from_north(rows, columns, limits)

    width, null, null_text, decimals, first_column = cells[:_FORMAT_FIELDS]
    fields = Fields(
        null=to_number(null or null_text),
        null_text=null_text,
        width=_small_number(width, _WIDEST_FIELD),
        indent=max(_small_number(first_column, _WIDEST_FIELD) - 1, 0),
    )
    require(not null or fields.null is not None, "The header's null is no number.", EXPORT_AGAIN)
    nodes = read_nodes(head.rest, layout.node_count, fields)
    _place_decimal_points(nodes, _small_number(decimals, _MOST_DECIMALS), findings)
    if any("GDAL" in note for note in notes):
        findings.warn(
            "GDAL may give the edges of the outer cells as the limits, which are read as nodes: "
            "the map may be up to half a cell out."
        )
    picks = picks_on_nodes(nodes.values, layout, findings)
    picks.notes = [*notes, title.lstrip("@").split(",")[0]]
    return picks


def _is_data(before: Sequence[str], line: str) -> bool:
    """The values follow the second @, and any remarks after it."""
    if line.startswith(("!", "+ ")) or line == "+":
        return False
    marks = (earlier for earlier in reversed(before) if not earlier.startswith(("!", "+")))
    return next(marks, "").rstrip(", ") == "@"


def _small_number(cell: str, most: int) -> int:
    """Zero if the field is blank or makes no sense."""
    number = to_number(cell)
    return int(number) if number is not None and 0 <= number <= most else 0


def _place_decimal_points(nodes: NodeValues, decimals: int, findings: Findings) -> None:
    """As in Fortran, values written without a point have the header's number of decimals."""
    nulls = np.count_nonzero(np.isnan(nodes.values))
    if not decimals or nodes.decimal_points not in (0, nulls) or nulls == nodes.values.size:
        return
    size = np.nanmedian(np.abs(nodes.values))
    # Some programs leave the point out of whole numbers, and mean nothing by it.
    if size < LARGEST_Z and size / 10**decimals < _LEAST_LIKELY_Z:
        findings.warn("The values have no decimal point, and are read as whole numbers.")
        return
    findings.warn(f"The values have no decimal point, and the header implies {decimals} places.")
    np.divide(nodes.values, 10**decimals, out=nodes.values)
