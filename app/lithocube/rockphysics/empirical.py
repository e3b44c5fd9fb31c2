"""Empirical predictions of one log from another. Velocities in m/s, density in g/cm³."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, FloatsOrFloat
from lithocube.base.errors import require
from lithocube.rockphysics.units import METRES_PER_KILOMETRE

Rock = Literal["sandstone", "shale", "limestone", "dolomite"]
ShaleIndex = Literal["linear", "larionov_tertiary", "larionov_older"]


class ShearLine(NamedTuple):
    """Vs = slope × Vp + intercept, or the same of the impedances."""

    slope: float
    intercept: float


class _PowerLaw(NamedTuple):
    """Density = factor × Vp^exponent, with Vp in km/s."""

    factor: float
    exponent: float

    def density(self, vp: Floats) -> Floats:
        return self.factor * (vp / METRES_PER_KILOMETRE) ** self.exponent


MUDROCK_LINE = ShearLine(slope=0.8621, intercept=-1172.4)
# Is on Ip in brine-filled rock, in km/s·g/cm³ (Uden et al., equations 5 and 6).
IMPEDANCE_TRENDS = {
    "shale": ShearLine(slope=0.7100, intercept=-1.592),
    "sandstone": ShearLine(slope=0.7579, intercept=-1.582),
}
# a, b and c of Vs = a Vp² + b Vp + c, in km/s.
_GREENBERG_CASTAGNA = {
    "sandstone": (0.0, 0.80416, -0.85588),
    "shale": (0.0, 0.76969, -0.86735),
    "limestone": (-0.05508, 1.01677, -1.03049),
    "dolomite": (0.0, 0.58321, -0.07775),
}
_GARDNER_SHALE = _PowerLaw(factor=1.75, exponent=0.265)
_GARDNER_SANDSTONE = _PowerLaw(factor=1.66, exponent=0.261)


def _blank_unless_positive(values: Floats) -> Floats:
    return np.where(values > 0, values, np.nan)


def shear_from_line(vp: Floats, slope: float, intercept: float) -> Floats:
    """NaN where the rock is so slow that the line gives no shear."""
    return _blank_unless_positive(slope * vp + intercept)


def greenberg_castagna(vp: Floats, fractions: Mapping[str, FloatsOrFloat]) -> Floats:
    """Vs of brine-filled rock: the mean of the arithmetic and harmonic mixtures.

    `fractions` is each rock's share of the solid. The result is too low in a gas sand
    (Greenberg and Castagna, 1992).
    """
    vp_km_s = vp / METRES_PER_KILOMETRE
    mean_velocity = np.zeros(vp.shape)
    mean_slowness = np.zeros(vp.shape)
    for rock, share in fractions.items():
        vs_km_s = np.polyval(_GREENBERG_CASTAGNA[rock], vp_km_s).astype(np.float64, copy=False)
        pure = _blank_unless_positive(vs_km_s)
        absent = np.asarray(share) == 0  # A rock that is not there must not pass on its NaN.
        mean_velocity += np.where(absent, 0, share * pure)
        mean_slowness += np.where(absent, 0, share / pure)
    return (mean_velocity + 1 / mean_slowness) / 2 * METRES_PER_KILOMETRE


def gardner_density(vp: Floats, shale: FloatsOrFloat) -> Floats:
    """Gardner's power laws for shale and sandstone, mixed by the shale volume (0 to 1)."""
    return shale * _GARDNER_SHALE.density(vp) + (1 - shale) * _GARDNER_SANDSTONE.density(vp)


def shale_volume(gamma: Floats, clean: float, shale: float, method: ShaleIndex) -> Floats:
    """A fraction, from the gamma-ray index I = (GR − clean) / (shale − clean).

    Larionov's curves give less shale than I: 0.083 (2^(3.7 I) − 1) for Tertiary rocks, and
    0.33 (2^(2 I) − 1) for older ones.
    """
    require(shale > clean, "The shale gamma ray must be above the clean gamma ray.")
    index = np.clip((gamma - clean) / (shale - clean), 0, 1)
    if method == "larionov_tertiary":
        return 0.083 * (2 ** (3.7 * index) - 1)
    if method == "larionov_older":
        return 0.33 * (2 ** (2 * index) - 1)
    return index
