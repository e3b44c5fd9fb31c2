"""Two-term reflectivity from impedances."""

from typing import Generic, NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, FloatsOrFloat, Numeric


class AvoTerms(NamedTuple, Generic[Numeric]):
    intercept: Numeric
    gradient: Numeric


def intercept_and_gradient(
    upper_ip: Numeric, upper_is: Numeric, lower_ip: Numeric, lower_is: Numeric
) -> AvoTerms[Numeric]:
    """A = Rp and B = Rp − 8 (Vs/Vp)² Rs, with the mean Vs/Vp and no density term.

    Rp and Rs are each impedance's contrast over its sum. The impedances share any one unit.
    """
    p_reflectivity = (lower_ip - upper_ip) / (lower_ip + upper_ip)
    s_reflectivity = (lower_is - upper_is) / (lower_is + upper_is)
    mean_vs_vp = (upper_is / upper_ip + lower_is / lower_ip) / 2
    gradient = p_reflectivity - 8 * mean_vs_vp * mean_vs_vp * s_reflectivity
    return AvoTerms(intercept=p_reflectivity, gradient=gradient)


def reflectivity(
    intercept: FloatsOrFloat, gradient: FloatsOrFloat, degrees: FloatsOrFloat
) -> Floats:
    """R = A + B sin²θ, which holds to an angle of incidence of about 30°."""
    sine_squared = np.sin(np.radians(degrees)) ** 2
    return np.asarray(intercept + gradient * sine_squared)
