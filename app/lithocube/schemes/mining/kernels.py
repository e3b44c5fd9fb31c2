"""Data mining's loop over samples. It has no branches, so that it vectorises."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.jit.kernels import kernel
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED
from lithocube.schemes.mining.legend import HIGH_POROSITY_GAS, POROSITY_STEP


class MiningSettings(NamedTuple):
    """Each porosity or fluid is found below its own cut-off."""

    cosine: float
    sine: float
    side: float  # 1 if reservoir lies above its cut-off on PC2, and −1 if below.
    reservoir_cut: float
    high_porosity_cut: float
    medium_porosity_cut: float
    gas_cut: float
    oil_cut: float
    shear_weight: float


@kernel
def mine(ip: Floats, shear: Floats, fluid: Floats, settings: MiningSettings, out: Codes) -> None:
    for i in range(len(ip)):
        pc1 = ip[i] * settings.cosine + shear[i] * settings.sine
        pc2 = shear[i] * settings.cosine - ip[i] * settings.sine
        fluid_term = fluid[i] - settings.shear_weight * shear[i]

        steps_tighter = int(pc1 >= settings.high_porosity_cut)
        steps_tighter += int(pc1 >= settings.medium_porosity_cut)
        steps_wetter = int(fluid_term >= settings.gas_cut) + int(fluid_term >= settings.oil_cut)
        code = HIGH_POROSITY_GAS + POROSITY_STEP * steps_tighter + steps_wetter

        is_reservoir = settings.side * pc2 > settings.side * settings.reservoir_cut
        code = code if is_reservoir else UNCLASSIFIED
        out[i] = NO_DATA if np.isnan(pc1) | np.isnan(fluid_term) else code
