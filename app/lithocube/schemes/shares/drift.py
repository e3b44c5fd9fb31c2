"""Letting each setting's cloud lie a little off where the wells put it.

An inversion takes its low frequencies from the wells, so away from them a whole bed comes out too
soft or too hard. A common rock that has moved towards a rare one would otherwise be taken for it.
"""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.schemes.shares.cells import Cells

_DEVIATION = 0.5  # Of a move along each axis, in standard deviations of the noise.
# In the same unit. The cells reach this far beyond the cube, so that a move leaves none of it bare.
ROOM_TO_MOVE = 2.5


class Drift(NamedTuple):
    """A move is in units of its deviation. `moves` is flat, with two for each setting."""

    settings: Integers  # Of each kind of rock.
    setting_count: int
    cells_per_move: Floats  # [axis]

    @staticmethod
    def over(cells: Cells, settings: Integers, count: int) -> "Drift":
        return Drift(settings, count, _DEVIATION / cells.widths)

    def moved(self, densities: Floats, moves: Floats) -> Floats:
        """`densities` is [kind, ..., cell]."""
        side = round(np.sqrt(densities.shape[-1]))
        squares = densities.reshape(*densities.shape[:-1], side, side)
        result = np.empty_like(squares)
        for setting, move in enumerate(moves.reshape(self.setting_count, 2) * self.cells_per_move):
            first, second = (_shifting(side, distance) for distance in move)
            own = self.settings == setting
            result[own] = first @ squares[own] @ second.T
        return result.reshape(densities.shape)

    def slopes(self, weighted: Floats) -> Floats:
        """How the sum of [kind, cell] densities changes with each move, as [move, cell]."""
        side = round(np.sqrt(weighted.shape[-1]))
        by_setting = np.eye(self.setting_count)[self.settings].T @ weighted
        squares = by_setting.reshape(self.setting_count, side, side)
        rises = np.stack(np.gradient(squares, axis=(1, 2)), axis=1)
        slopes: Floats = -rises * self.cells_per_move[:, None, None]
        return slopes.reshape(2 * self.setting_count, -1)


def _shifting(side: int, distance: float) -> Floats:
    """[to, from]: it moves each cell's content by so many cells, and keeps all within the rim."""
    cells = np.arange(side)
    targets = np.clip(cells + distance, 0, side - 1)
    return np.asarray(np.maximum(1 - np.abs(cells[:, None] - targets), 0), np.float64)
