"""The handles and lines that a scheme puts on the crossplot, in attribute values."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.values import Range
from lithocube.gui.schemes.surface import Surface
from lithocube.schemes.scheme import Scheme

_POINTS_PER_RAIL = 200  # A straight rail is a curve on logarithmic axes.

# Gives any attribute's value under the mouse. It raises if no rock plots there.
UnderMouse = Callable[[str], float]


class Handle(NamedTuple):
    """A point that can be dragged. It shows on any axes that the attributes in `at` give."""

    label: str
    at: Mapping[str, float]
    moved: Callable[[UnderMouse], Scheme]  # The scheme with this handle under the mouse.
    exported: bool = False  # Whether exported pictures show it too.


class Rail(NamedTuple):
    """A straight line. `ends` has each attribute's value at its start and at its end."""

    label: str
    ends: Mapping[str, Range]
    dashed: bool = False


class PlacedHandle(NamedTuple):
    handle: Handle
    x: float  # Pixels.
    y: float


class PlacedRail(NamedTuple):
    rail: Rail
    pixels: Floats  # [point, 2]


def rail_between(
    label: str, start: Mapping[str, float], end: Mapping[str, float], dashed: bool = False
) -> Rail:
    return Rail(label, {name: (start[name], end[name]) for name in start}, dashed)


def place_handles(plot: Surface, handles: Iterable[Handle]) -> list[PlacedHandle]:
    """Those that the plot's axes can show."""
    placed = []
    for handle in handles:
        rock = {name: np.array([value]) for name, value in handle.at.items()}
        pixels = plot.rock_pixels(rock)
        if pixels is not None:
            x, y = pixels[0].tolist()
            placed.append(PlacedHandle(handle, x, y))
    return placed


def place_rails(plot: Surface, rails: Iterable[Rail]) -> list[PlacedRail]:
    """Those that the plot's axes can show."""
    placed = []
    for rail in rails:
        rocks = {
            name: np.linspace(start, end, _POINTS_PER_RAIL)
            for name, (start, end) in rail.ends.items()
        }
        pixels = plot.rock_pixels(rocks)
        if pixels is not None:
            placed.append(PlacedRail(rail, pixels))
    return placed
