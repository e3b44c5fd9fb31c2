"""Empirical predictions of one log from another. Velocities in m/s, density in g/cm³."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from lithocube.base.errors import require
from lithocube.rockphysics.units import METRES_PER_KILOMETRE as KILO

Rock = Literal["sandstone", "shale", "limestone", "dolomite"]
ShaleIndex = Literal["linear", "larionov_tertiary", "larionov_older"]

_GREENBERG_CASTAGNA = {
    "sandstone": (0.0, 0.80416, -0.85588),
    "shale": (0.0, 0.76969, -0.86735),
    "limestone": (-0.05508, 1.01677, -1.03049),
    "dolomite": (0.0, 0.58321, -0.07775),
}
_GARDNER = {"shale": (1.75, 0.265), "sandstone": (1.66, 0.261)}
MUDROCK_LINE = (0.8621, -1172.4)


def _positive(values: np.ndarray) -> np.ndarray:
    return np.where(values > 0, values, np.nan)


def shear_from_line(vp: np.ndarray, slope: float, intercept: float) -> np.ndarray:
    return _positive(slope * vp + intercept)


def greenberg_castagna(vp: np.ndarray, fractions: Mapping[str, np.ndarray | float]) -> np.ndarray:
    """Vs of brine-filled rock: the mean of the arithmetic and harmonic mixtures.

    It is too low in a gas sand (Greenberg and Castagna, 1992).
    """
    arithmetic = harmonic = np.zeros_like(vp, dtype=np.float64)
    for rock, share in fractions.items():
        pure = _positive(np.polyval(_GREENBERG_CASTAGNA[rock], vp / KILO))
        absent = np.asarray(share) == 0
        arithmetic = arithmetic + np.where(absent, 0, share * pure)
        harmonic = harmonic + np.where(absent, 0, share / pure)
    return (arithmetic + 1 / harmonic) / 2 * KILO


def gardner_density(vp: np.ndarray, shale: np.ndarray | float) -> np.ndarray:
    """The shale and sandstone power laws, mixed by shale volume."""
    pure = {rock: factor * (vp / KILO) ** power for rock, (factor, power) in _GARDNER.items()}
    return shale * pure["shale"] + (1 - shale) * pure["sandstone"]


def shale_volume(gamma: np.ndarray, clean: float, shale: float, method: ShaleIndex) -> np.ndarray:
    require(shale > clean, "The shale gamma ray must be above the clean gamma ray.")
    index = np.clip((gamma - clean) / (shale - clean), 0, 1)
    if method == "larionov_tertiary":
        return 0.083 * (2 ** (3.7 * index) - 1)
    return 0.33 * (2 ** (2 * index) - 1) if method == "larionov_older" else index
