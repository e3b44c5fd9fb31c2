"""A grid of numbered cells over two attributes (Anderson and Gray's first method)."""

from typing import ClassVar, Literal, Self

import numpy as np

from lithocube.base.arrays import Bytes, Codes
from lithocube.base.errors import require
from lithocube.base.values import Range, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.constant_change import ConstantChange
from lithocube.schemes.codes import BYTE_VALUES, NO_DATA, new_codes
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_steps import RecordsFits
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.fit import data_limits
from lithocube.schemes.grid.legend import cell_legend
from lithocube.schemes.legend import Legend
from lithocube.schemes.scheme import Carried, ZoneMasks

_LAST_CELL = 99
_FIRST_CLIP_PERCENT = 1.0


class GridScheme(RecordsFits, frozen=True, tag="grid"):
    """A cell's code is ten times its x bin plus its y bin. `painted` pairs cells with classes."""

    title: ClassVar[str] = "Grid"

    x: GridAxis = GridAxis("lambda_rho")
    y: GridAxis = GridAxis("mu_rho")
    painted: tuple[tuple[int, int], ...] = ()
    output: Literal["cells", "classes"] = "cells"
    clip_percent: float = _FIRST_CLIP_PERCENT  # What the last fit left out at each end.

    def __post_init__(self) -> None:
        require(
            all(0 <= cell <= _LAST_CELL for cell, _ in self.painted),
            f"Grid cells are 0 to {_LAST_CELL}.",
        )
        require(0 <= self.clip_percent < 50, "The clip must be from 0 to below 50 percent.")

    @classmethod
    def example(cls) -> Self:
        axis = GridAxis("x", 0.0, 1.0)
        return cls("", axis, axis, output="classes")

    def attributes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.x.attribute, self.y.attribute)))

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.grid.kernels import grid_cells, translate

        x = values[self.x.attribute]
        y = values[self.y.attribute]
        codes = new_codes(x)
        grid_cells(x, y, self.x.inner_edges(), self.y.inner_edges(), codes)
        if self.gives_classes:
            translate(codes.view(np.uint8), self._class_of_cell())
        return codes

    def _class_of_cell(self) -> Bytes:
        table = np.zeros(BYTE_VALUES, np.int8)
        table[NO_DATA] = NO_DATA
        for cell, code in self.painted:
            table[cell] = code
        return table.view(np.uint8)

    @property
    def gives_classes(self) -> bool:
        return self.output == "classes"

    def class_codes(self) -> tuple[int, ...]:
        return tuple(code for _, code in self.painted)

    def legend(self, classes: Legend) -> Legend:
        return classes if self.gives_classes else cell_legend(self.x, self.y)

    def with_painted(self, cell: int, code: int | None) -> Self:
        """One cell given to a class, or (for None) cleared. The grid then gives classes."""
        class_of_cell = dict(self.painted)
        if code is None:
            class_of_cell.pop(cell, None)
        else:
            class_of_cell[cell] = code
        return replace(self, painted=tuple(sorted(class_of_cell.items())), output="classes")

    def recoded(self, old: int, new: int | None) -> Self:
        painted = []
        for cell, code in self.painted:
            new_code = new if code == old else code
            if new_code is not None:
                painted.append((cell, new_code))
        return replace(self, painted=tuple(painted))

    def carried_over(self, change: ConstantChange) -> Carried[Self]:
        """Cells stay rectangles only if each axis moves as a whole."""
        return Carried(replace(self, x=_shifted(self.x, change), y=_shifted(self.y, change)))

    def fitted(self, data: FitData, clip_percent: float | None = None) -> Self:
        """Limits that leave out `clip_percent` of the data at each end; by default, as before."""
        clip_percent = self.clip_percent if clip_percent is None else clip_percent
        limits, record = data_limits(data, self.attributes(), clip_percent)
        return replace(
            self.with_fit(record),
            x=_with_limits(self.x, limits[self.x.attribute]),
            y=_with_limits(self.y, limits[self.y.attribute]),
            clip_percent=float(clip_percent),
        )

    @property
    def was_fitted(self) -> bool:
        """Painted cells are drawn by hand: other limits would move them, and make nothing blind."""
        return not self.gives_classes and super().was_fitted

    @property
    def is_complete(self) -> bool:
        return self.x.has_limits and self.y.has_limits

    def completed(self, data: FitData) -> Self:
        """Each limit that is left out becomes the end of the data's full range."""
        if self.is_complete:
            return self
        limits, record = data_limits(data, self.attributes(), clip_percent=0)
        return replace(
            self.with_fit(record),
            clip_percent=0.0,
            x=_with_missing_limits(self.x, limits[self.x.attribute]),
            y=_with_missing_limits(self.y, limits[self.y.attribute]),
        )


def _shifted(axis: GridAxis, change: ConstantChange) -> GridAxis:
    shift = change.shift(axis.attribute)
    return replace(
        axis,
        min=None if axis.min is None else axis.min + shift,
        max=None if axis.max is None else axis.max + shift,
    )


def _with_limits(axis: GridAxis, limits: Range) -> GridAxis:
    low, high = limits
    return replace(axis, min=low, max=high)


def _with_missing_limits(axis: GridAxis, limits: Range) -> GridAxis:
    low, high = limits
    return replace(
        axis,
        min=low if axis.min is None else axis.min,
        max=high if axis.max is None else axis.max,
    )
