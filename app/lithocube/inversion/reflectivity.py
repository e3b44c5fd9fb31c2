"""Reflectivity at an angle, linear in ln Ip, ln Is and ln ρ (Fatti et al., 1994).

It holds to about 35°.
"""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Floats


def fatti_coefficients(angles: Sequence[float], vs_vp: float) -> Floats:
    """[stack, 3]: what multiplies Δln Ip, Δln Is and Δln ρ, at each angle in degrees."""
    radians = np.radians(np.asarray(angles, np.float64))
    tan_squared = np.tan(radians) ** 2
    shear_term = vs_vp**2 * np.sin(radians) ** 2
    of_ip = (1 + tan_squared) / 2
    of_is = -4 * shear_term
    of_density = 2 * shear_term - tan_squared / 2
    return np.column_stack([of_ip, of_is, of_density])


def reflectivity(values: Floats, angles: Sequence[float], vs_vp: float) -> Floats:
    """[stack, sample], from the three logarithms as [3, sample].

    The differences are centred: forward ones would move everything by half a sample.
    """
    continued = np.pad(values, ((0, 0), (1, 1)), mode="edge")
    contrasts = (continued[:, 2:] - continued[:, :-2]) / 2
    return fatti_coefficients(angles, vs_vp) @ contrasts
