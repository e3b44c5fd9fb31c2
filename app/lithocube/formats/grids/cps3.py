"""CPS-3 ASCII grids.

FSASCI 0 1 label 0 null
FSLIMI west east south north least most
FSNROW rows columns
FSXINC x-step y-step
-> title
"""

from collections.abc import Iterator, Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.findings import Findings
from lithocube.formats.grids.node_text import Fields, header_numbers, read_nodes, split_head
from lithocube.formats.grids.picks import (
    EXPORT_AGAIN,
    NodeLayout,
    Picks,
    columns_from_north,
    picks_on_nodes,
)
from lithocube.formats.text.cells import to_number

_REMARK_MARKS = ("->", "!", "#")
_MOST_DRIFT = 0.5  # In steps, between the last node by the limits and by the stated steps.


def read_cps3(blocks: Iterator[str], findings: Findings) -> Picks:
    head = split_head(blocks, _is_data)
    cards = {words[0].upper(): words[1:] for words in map(str.split, head.lines)}
    rows, columns = header_numbers(cards.get("FSNROW", []), 2, "the grid's size (FSNROW)")
    limits = header_numbers(cards.get("FSLIMI", []), 4, "the grid's limits (FSLIMI)")
    layout = columns_from_north(rows, columns, limits)
    if "FSXINC" in cards:
        _check_steps(layout, header_numbers(cards["FSXINC"], 2, "the grid's steps (FSXINC)"))

    first_card = cards.get("FSASCI", [])
    null = to_number(first_card[-1]) if len(first_card) > 4 else None
    nodes = read_nodes(head.rest, layout.node_count, Fields(null))
    picks = picks_on_nodes(nodes.values, layout, findings)
    picks.notes = [line.lstrip("->!# ") for line in head.lines if line.startswith(_REMARK_MARKS)]
    return picks


def _is_data(_: Sequence[str], line: str) -> bool:
    return not line.upper().startswith(("FS", *_REMARK_MARKS))


def _check_steps(layout: NodeLayout, stated: list[float]) -> None:
    by_limits = np.abs(layout.steps.diagonal())
    drift = np.abs(by_limits - stated) * (np.array(layout.shape) - 1)
    require(
        np.all(drift <= _MOST_DRIFT * by_limits),
        "The header's size, limits and steps do not agree, so the nodes cannot be placed.",
        EXPORT_AGAIN,
    )
