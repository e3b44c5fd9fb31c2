"""The AVO schemes' loops over samples.

Each choice is a conditional value, later ones overruling earlier ones, so that the loops vectorise.
"""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.jit.kernels import inner_kernel, kernel
from lithocube.schemes.avo.legend import (
    BASE_OFFSET,
    CLASS_I,
    CLASS_II,
    CLASS_II_P,
    CLASS_III,
    CLASS_IV,
    STRENGTH_OFFSET,
)
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED


class ImpedanceSettings(NamedTuple):
    """The fields of LmrAvoScheme. An infinite step leaves every anomaly weak."""

    reference_ip: float
    reference_is: float
    tolerance: float
    least_size: float
    strength_step: float


class ReflectivitySettings(NamedTuple):
    """The fields of GradientAvoScheme. `polarity` is 1 for normal and −1 for reverse."""

    polarity: float
    slope: float
    offset: float
    corridor: float
    class_two_width: float
    strength_step: float
    class_two_p: bool
    bases: bool


@inner_kernel
def _strength_offset(strength: float, least: float, step: float) -> int:
    moderate = int(strength >= least + step)
    strong = int(strength >= least + 2 * step)
    return STRENGTH_OFFSET * (moderate + strong)


@kernel
def avo_from_impedance(ip: Floats, shear: Floats, settings: ImpedanceSettings, out: Codes) -> None:
    """The class of the reflection from the reference rock down into each sample."""
    cap_ip = settings.reference_ip
    cap_shear = settings.reference_is
    cap_vs_vp = cap_shear / cap_ip
    for i in range(len(ip)):
        vs_vp = shear[i] / ip[i]
        size = 1 - cap_vs_vp / vs_vp

        # The two-term gradient, B = Rp − 8 (Vs/Vp)² Rs, tells class IV from class III.
        mean_vs_vp = (vs_vp + cap_vs_vp) / 2
        p_reflectivity = (ip[i] - cap_ip) / (ip[i] + cap_ip)
        s_reflectivity = (shear[i] - cap_shear) / (shear[i] + cap_shear)
        gradient = p_reflectivity - 8 * mean_vs_vp * mean_vs_vp * s_reflectivity

        code = CLASS_IV if gradient > 0 else CLASS_III
        code = CLASS_II if ip[i] >= cap_ip * (1 - settings.tolerance) else code
        code = CLASS_I if ip[i] > cap_ip * (1 + settings.tolerance) else code
        code += _strength_offset(size, settings.least_size, settings.strength_step)
        code = code if size > settings.least_size else UNCLASSIFIED
        out[i] = NO_DATA if np.isnan(vs_vp) else code


@kernel
def avo_from_reflectivity(
    intercept: Floats, gradient: Floats, settings: ReflectivitySettings, out: Codes
) -> None:
    """The class of each reflection that lies outside the corridor about the background line."""
    polarity = settings.polarity
    width = settings.class_two_width
    line_length = np.sqrt(1 + settings.slope * settings.slope)
    for i in range(len(intercept)):
        on_line = settings.slope * intercept[i] + settings.offset
        below_line = polarity * (on_line - gradient[i]) / line_length
        is_top = below_line > 0
        strength = abs(below_line)

        # A base is the mirror image of its top, and so is data of reverse polarity.
        mirror = polarity if is_top else -polarity
        top_intercept = intercept[i] * mirror
        top_gradient = gradient[i] * mirror

        code = CLASS_III if top_gradient < 0 else CLASS_IV
        code = CLASS_II if top_intercept >= -width else code
        code = CLASS_II_P if (top_intercept > 0) & settings.class_two_p else code
        code = CLASS_I if top_intercept > width else code
        code += BASE_OFFSET if below_line < 0 else 0
        code += _strength_offset(strength, settings.corridor, settings.strength_step)

        is_anomaly = (strength > settings.corridor) & (is_top | settings.bases)
        code = code if is_anomaly else UNCLASSIFIED
        out[i] = NO_DATA if np.isnan(below_line) else code
