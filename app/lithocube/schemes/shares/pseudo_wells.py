"""Wells that might have been drilled: the real ones, with each bed thicker or thinner.

A few wells show a few thicknesses. Without others, a coal that thickens away from the wells would
be like nothing in them, and pass for pay.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lithocube.base.arrays import Codes, Integers
from lithocube.schemes.shares.response import TiedLogs

_THICKNESS_SCATTER = 0.5  # In the logarithm.
_MOST_PAIRS = 30  # Of copies of each well.
_NODES_WANTED = 200_000
_CONTEXT = 6  # So many blurs of the rock beyond the zone are kept, as they show within it.
_GAP = -1  # In place of a node.
_SEED = 0


def pseudo_wells(wells: Sequence[TiedLogs], blur: float) -> list[TiedLogs]:
    """For each well, its copies end to end, with gaps between them that no blur crosses."""
    logged = [well for well in wells if well.usable.any()]
    spans = [_span(well, blur) for well in logged]
    pairs = int(np.clip(_NODES_WANTED // (2 * sum(map(len, spans))), 1, _MOST_PAIRS))
    random = np.random.default_rng(_SEED)
    joined = []
    for well, span in zip(logged, spans, strict=True):
        gap = np.full(_margin(well, blur), _GAP)
        copies = [span[nodes] for nodes in _stretched(well.labels[span], pairs, random)]
        joined.append(_taken(well, np.concatenate([np.append(copy, gap) for copy in copies])))
    return joined


def _stretched(labels: Codes, pairs: int, random: np.random.Generator) -> Iterator[Integers]:
    """Copies, as nodes of the well. What one of a pair stretches, the other squeezes."""
    bed = np.cumsum(np.diff(labels, prepend=labels[0]) != 0)
    for draws in random.normal(0, _THICKNESS_SCATTER, (pairs, bed[-1] + 1)):
        for sign in (1, -1):
            stretches = np.exp(sign * draws - _THICKNESS_SCATTER**2 / 2)  # Their mean is 1.
            bases = np.cumsum(stretches[bed])
            yield np.searchsorted(bases, np.arange(0, bases[-1]))


def _margin(well: TiedLogs, blur: float) -> int:
    return round(_CONTEXT * blur / well.nodes.step)


def _span(well: TiedLogs, blur: float) -> Integers:
    usable = np.flatnonzero(well.usable)
    margin = _margin(well, blur)
    return np.arange(max(usable[0] - margin, 0), min(usable[-1] + margin + 1, well.labels.size))


def _taken(well: TiedLogs, nodes: Integers) -> TiedLogs:
    return replace(
        well,
        nodes=replace(well.nodes, z=well.nodes.z[nodes], nearest=well.nodes.nearest[nodes]),
        logs=np.where(nodes[:, None] == _GAP, np.nan, well.logs[nodes]),
        seismic=well.seismic[nodes],
        labels=well.labels[nodes],
        inside=well.inside[nodes],
    )
