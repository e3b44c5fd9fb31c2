"""The exact reflection of a plane P wave at the boundary between two elastic solids.

The equations are Zoeppritz's, as solved in Aki and Richards' Quantitative Seismology. Angles are
of incidence, in the upper rock. Velocities share any one unit, and so do densities.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lithocube.base.arrays import AnyFloats

Coefficients = NDArray[np.float32 | np.float64 | np.complex64 | np.complex128]


class Elastic(NamedTuple):
    """Rocks, as three arrays of one shape."""

    vp: AnyFloats
    vs: AnyFloats
    rho: AnyFloats


def critical_angle(upper: Elastic, lower: Elastic) -> AnyFloats:
    """Degrees, beyond which no P wave enters the lower rock. NaN if that is not the faster."""
    sine = np.where(lower.vp > upper.vp, upper.vp / lower.vp, np.nan)
    degrees: AnyFloats = np.degrees(np.arcsin(sine))
    return degrees


def pp_reflection(upper: Elastic, lower: Elastic, degrees: float) -> Coefficients:
    """The reflected P wave's amplitude over the incident one's, in the rocks' precision.

    It is complex if any boundary is past its critical angle. It then multiplies the positive
    frequencies of numpy's Fourier transform of the wavelet.
    """
    sine = float(np.sin(np.radians(degrees)))
    ray_squared = (sine / upper.vp) ** 2  # Of the horizontal slowness, which all the waves share.
    upper_p = float(np.cos(np.radians(degrees))) / upper.vp
    upper_s = _vertical_slowness(upper.vs, ray_squared)
    lower_p = _vertical_slowness(lower.vp, ray_squared)
    lower_s = _vertical_slowness(lower.vs, ray_squared)

    # The letters are those of Aki and Richards.
    d = 2 * (lower.rho * lower.vs**2 - upper.rho * upper.vs**2)
    shear_term = d * ray_squared
    a = lower.rho - upper.rho - shear_term
    b = lower.rho - shear_term
    c = upper.rho + shear_term
    e = b * upper_p + c * lower_p
    f = b * upper_s + c * lower_s
    g = a - d * upper_p * lower_s
    h = a - d * lower_p * upper_s

    compressional = (b * upper_p - c * lower_p) * f
    converted = (a + d * upper_p * lower_s) * h * ray_squared
    coefficients: Coefficients = (compressional - converted) / (e * f + g * h * ray_squared)
    return coefficients


def _vertical_slowness(velocity: AnyFloats, ray_squared: AnyFloats) -> Coefficients:
    """cos(angle) / velocity. It is imaginary for a wave that cannot leave the boundary."""
    squared = 1 / velocity**2 - ray_squared
    slowness: Coefficients = np.sqrt(np.abs(squared))
    dies_away = squared < 0
    if dies_away.any():
        # With time as exp(+iωt), this root is the one that decays away from the boundary.
        slowness = np.where(dies_away, -1j * slowness, slowness)
    return slowness
