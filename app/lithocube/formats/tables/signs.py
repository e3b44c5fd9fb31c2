"""Whether a column of tops from sea level holds depths or heights.

On land either can have either sign, so the signs alone do not tell.
"""

import re
from collections.abc import Iterable
from typing import Literal

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.formats.tables.mapped import MappedTable
from lithocube.formats.text.mnemonics import words_of

Direction = Literal["down", "up"]

_HIGHEST_TOP = 3000.0  # Metres above sea level.
_AGREEING_SHARE = 0.8  # Of the steps from one top to the next. A fault may repeat a section.
_NAMED_HEIGHT = re.compile(r"ELEV|ABOVE|AM?SL")
_NAMED_DEPTH = re.compile(r"TVD|DEPTH|BELOW|BM?SL")


def positive_direction(
    mapped: MappedTable, role: str, z: Floats, along: Floats | None, wells: Iterable[Integers]
) -> Direction:
    """`z` is in metres. `along` is something that grows down each well, if the table has it."""
    wells = list(wells)
    if mapped.layout.positive:
        return "up" if mapped.layout.positive == "up" else "down"
    direction = _trend(z, along, wells) if along is not None else None
    direction = direction or _only_possible(z)
    if direction is None:
        in_listed_order = _trend(z, np.arange(z.size, dtype=np.float64), wells)
        direction = _likeliest(mapped, role, z, in_listed_order)
    if not mapped.findings.questions:
        mapped.settle(positive=direction)
    return direction


def _trend(z: Floats, along: Floats, wells: list[Integers]) -> Direction | None:
    """Which way z counts, if `along` runs down the wells."""
    steps = []
    for rows in wells:
        known = rows[np.isfinite(z[rows] + along[rows])]
        steps.append(np.sign(np.diff(z[known]) * np.diff(along[known])))
    signs = np.concatenate(steps)
    moves = np.count_nonzero(signs)
    if np.count_nonzero(signs > 0) > _AGREEING_SHARE * moves:
        return "down"
    return "up" if np.count_nonzero(signs < 0) > _AGREEING_SHARE * moves else None


def _only_possible(z: Floats) -> Direction | None:
    if np.nanmax(z) > _HIGHEST_TOP:
        return "down"
    return "up" if np.nanmin(z) < -_HIGHEST_TOP else None


def _likeliest(
    mapped: MappedTable, role: str, z: Floats, in_listed_order: Direction | None
) -> Direction:
    """Three things hint at it: the name, that most tops lie below the sea, and their order."""
    name = mapped.name(role)
    named = _named_direction(name)
    below_sea: Direction = "down" if np.nanmedian(z) >= 0 else "up"
    if in_listed_order and in_listed_order in (named, below_sea):
        if named == "down" and below_sea == "up" and in_listed_order == "down":
            mapped.findings.warn(f"Negative values of {name} are read as above sea level.")
        return in_listed_order
    if named == below_sea:
        if in_listed_order:
            mapped.findings.warn(f"The tops are taken to be listed from the deepest, by {name}.")
        return below_sea
    if in_listed_order is None:
        direction = "up" if named == "up" else below_sea
        meaning = "heights above" if direction == "up" else "depths below"
        mapped.findings.warn(f"{name} is read as {meaning} sea level.")
        return direction
    mapped.findings.doubt(
        f"{name} could hold depths or heights: either the tops lie above sea level, "
        "or they are listed from the deepest.",
        '"positive" in the table\'s layout to "down" or "up"',
    )
    return in_listed_order


def _named_direction(name: str) -> Direction | None:
    letters = "".join(words_of(name))
    if _NAMED_HEIGHT.search(letters):
        return "up"
    return "down" if _NAMED_DEPTH.search(letters) else None
