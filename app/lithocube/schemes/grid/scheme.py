"""A grid of numbered cells over two attributes (Anderson and Gray's first method)."""

from fractions import Fraction
from functools import lru_cache
from typing import Literal

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Value, replace
from lithocube.rockphysics.attributes import NO_DATA_SIZE, Arrays, describe
from lithocube.schemes.codes import NO_DATA, new_codes
from lithocube.schemes.legend import Legend, LithoClass, blend
from lithocube.schemes.scheme import Scheme

_MOST_BINS = 10
_CORNER_COLORS = (("#fbf3c4", "#d1311f"), ("#1f8fc4", "#2a1a52"))


class GridAxis(Value, frozen=True):
    """Limits left out are taken from the data when the project is opened."""

    attribute: str
    min: float | None = None
    max: float | None = None
    bins: int = _MOST_BINS

    def __post_init__(self) -> None:
        require(1 <= self.bins <= _MOST_BINS, f"A grid axis has 1 to {_MOST_BINS} bins.")
        if self.min is not None and self.max is not None:
            require(
                -NO_DATA_SIZE < self.min < self.max < NO_DATA_SIZE,
                "A grid's minimum must be below its maximum.",
            )

    def edges(self) -> np.ndarray:
        require(
            self.min is not None and self.max is not None,
            f"The grid has no limits for '{self.attribute}', and no data to take them from.",
            "Give the axis a min and a max.",
        )
        assert self.min is not None and self.max is not None
        return np.array(_edges(float(self.min), float(self.max), self.bins))


@lru_cache(maxsize=16)
def _edges(low: float, high: float, bins: int) -> tuple[float, ...]:
    """In decimal arithmetic: np.linspace(0, 1, 11) has 0.30000000000000004, which is above 0.3."""
    start, stop = Fraction(repr(low)), Fraction(repr(high))
    return tuple(float(start + (stop - start) * n / bins) for n in range(bins + 1))


class GridScheme(Scheme, frozen=True, tag="grid"):
    """A cell's code is ten times its x bin plus its y bin. `painted` pairs cells with classes."""

    x: GridAxis = GridAxis("lambda_rho")
    y: GridAxis = GridAxis("mu_rho")
    painted: tuple[tuple[int, int], ...] = ()
    output: Literal["cells", "classes"] = "cells"

    def __post_init__(self) -> None:
        require(all(0 <= cell <= 99 for cell, _ in self.painted), "Grid cells are 0 to 99.")

    @property
    def gives_classes(self) -> bool:
        return self.output == "classes"

    def attributes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.x.attribute, self.y.attribute)))

    def class_codes(self) -> tuple[int, ...]:
        return tuple(code for _, code in self.painted)

    def recoded(self, old: int, new: int | None) -> "GridScheme":
        pairs = ((cell, new if code == old else code) for cell, code in self.painted)
        return replace(self, painted=tuple(pair for pair in pairs if pair[1] is not None))

    def with_painted(self, cell: int, code: int | None) -> "GridScheme":
        painted = {**dict(self.painted), cell: code}
        pairs = sorted(pair for pair in painted.items() if pair[1] is not None)
        return replace(self, painted=tuple(pairs), output="classes")

    def legend(self, classes: Legend) -> Legend:
        if self.gives_classes:
            return classes
        (low_low, low_high), (high_low, high_high) = _CORNER_COLORS

        def bins(axis: GridAxis) -> list[tuple[int, float, str]]:
            edges, label = axis.edges(), describe(axis.attribute).label
            return [
                (n, n / max(axis.bins - 1, 1), f"{label} {edges[n]:.4g} to {edges[n + 1]:.4g}")
                for n in range(axis.bins)
            ]

        return tuple(
            LithoClass(
                10 * column + row,
                f"{x_words}, {y_words}",
                blend(blend(low_low, low_high, up), blend(high_low, high_high, up), across),
            )
            for column, across, x_words in bins(self.x)
            for row, up, y_words in bins(self.y)
        )

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        from lithocube.schemes.grid.kernels import grid_cells, translate

        def inner(axis: GridAxis) -> tuple[float, ...]:
            return (*axis.edges()[1:-1].tolist(), *[np.inf] * (_MOST_BINS - axis.bins))

        x, y = values[self.x.attribute], values[self.y.attribute]
        codes = new_codes(x)
        grid_cells(x, y, inner(self.x), inner(self.y), codes)
        if self.gives_classes:
            table = np.zeros(256, np.int8)
            for cell, code in (*self.painted, (NO_DATA, NO_DATA)):
                table[cell] = code
            translate(codes.view(np.uint8), table.view(np.uint8))
        return codes
