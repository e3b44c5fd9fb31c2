"""The text of a grid file: a few lines of header, and then a number for each node."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import quote
from lithocube.formats.grids.picks import EXPORT_AGAIN
from lithocube.formats.text.cells import to_number

_NULL_PRECISION = 1e-7  # The header and the values may round the null differently.
_COMMENT_MARKS = ("!", "#", "+ ", "->")


class Head(NamedTuple):
    lines: list[str]
    rest: Iterator[str]  # Blocks of the lines after them.


class NodeValues(NamedTuple):
    values: Floats  # NaN at the null.
    decimal_points: int  # How many are written with one.


def split_head(blocks: Iterator[str], is_data: Callable[[Sequence[str], str], bool]) -> Head:
    """`is_data` is asked of each filled line, with the filled lines before it."""
    lines = next(blocks, "").split("\n")
    head: list[str] = []
    for at, line in enumerate(lines):
        if not line.strip():
            continue
        if is_data(head, line.strip()):
            return Head(head, chain(["\n".join(lines[at:])], blocks))
        head.append(line.strip())
    raise LithocubeError("The header is not followed by any values.", EXPORT_AGAIN)


def header_numbers(cells: Sequence[str], count: int, subject: str) -> list[float]:
    """The first `count` cells, which must all be numbers."""
    numbers = [to_number(cell) for cell in cells[:count]]
    finite = [number for number in numbers if number is not None and math.isfinite(number)]
    require(len(finite) == count, f"The header does not give {subject}.", EXPORT_AGAIN)
    return finite


class Fields(NamedTuple):
    """How a format writes its values, beyond numbers parted by spaces."""

    null: float | None = None
    null_text: str = ""
    width: int = 0  # Of fields that may touch each other.
    indent: int = 0


def read_nodes(blocks: Iterator[str], count: int, fields: Fields) -> NodeValues:
    """Exactly `count` values. Memory grows with what the file holds, not with what it claims."""
    pieces = []
    found = 0
    decimal_points = 0
    for block in blocks:
        values = _plain_values(block)
        if values is None:
            lines = [line for line in block.split("\n") if not _is_comment(line)]
            cells = [value for line in lines for value in _values_in(line, fields)]
            values = np.array(cells, np.float64)
            decimal_points += sum(line.count(".") for line in lines)
        else:
            decimal_points += block.count(".")
        if fields.null is not None:
            values[np.isclose(values, fields.null, rtol=_NULL_PRECISION, atol=0)] = np.nan
        pieces.append(values)
        found += values.size
        if found > count:
            break
    require_node_count(found, count)
    return NodeValues(np.concatenate(pieces), decimal_points)


def require_node_count(found: int, count: int) -> None:
    """With one value too few or too many, every later one would lie at the wrong node."""
    require(
        found >= count,
        f"The header gives {count} nodes, and the file has only {found} values.",
        "It may be cut short. Copy or export it again.",
    )
    require(
        found == count,
        f"The header gives {count} nodes, and the file has more values than that.",
        "Export one grid to a file.",
    )


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(_COMMENT_MARKS)


def _plain_values(block: str) -> Floats | None:
    if "_" in block:  # Python would take 1_5 for 15.
        return None
    try:
        return np.array(block.split(), np.float64)
    except ValueError:
        return None


def _values_in(line: str, fields: Fields) -> list[float]:
    values = _numbers(line.split(), fields)
    if values is None and fields.width > 0:
        text = line[fields.indent :].rstrip()
        cells = [text[at : at + fields.width] for at in range(0, len(text), fields.width)]
        values = _numbers(cells, fields)
    if values is None:
        raise LithocubeError(f"The line {quote(line)} is not a row of numbers.", EXPORT_AGAIN)
    return values


def _numbers(cells: list[str], fields: Fields) -> list[float] | None:
    numbers = []
    for cell in cells:
        number = math.nan if cell.strip() == fields.null_text else _number(cell)
        if number is None:
            return None
        numbers.append(number)
    return numbers


def _number(cell: str) -> float | None:
    if "_" in cell or "," in cell:  # A comma may mark decimals, or thousands.
        return None
    try:
        return float(cell)
    except ValueError:
        return to_number(cell)
