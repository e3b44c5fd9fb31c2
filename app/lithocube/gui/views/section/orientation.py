"""Which way a slice lies on the plot.

A slice's own axes are `across` and `down`. A section has them as x and y. A map slice, whose
`across` is inlines, has them swapped: crosslines run to the right and inlines up.
"""

from typing import TypeVar

from lithocube.workflows.browsing.slices import Slice

Part = TypeVar("Part")


def to_plot(shown: Slice, across: Part, down: Part) -> tuple[Part, Part]:
    """As x and y."""
    return (down, across) if shown.is_map else (across, down)


def to_slice(shown: Slice, x: Part, y: Part) -> tuple[Part, Part]:
    """As across and down."""
    return (y, x) if shown.is_map else (x, y)
