"""Data mining's codes: the tens are the porosity step, and the units are the fluid."""

from typing import NamedTuple

from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import UNCLASSIFIED_COLOR, WHITE, Legend, LithoClass, blend

POROSITY_STEP = 10
HIGH_POROSITY_GAS = 11


class PorosityStep(NamedTuple):
    word: str
    paleness: float


class PoreFluid(NamedTuple):
    name: str
    color: str


# Both are in order of code.
POROSITIES = (PorosityStep("high", 0.0), PorosityStep("medium", 0.3), PorosityStep("low", 0.55))
PORE_FLUIDS = (
    PoreFluid("Gas", "#d55e00"),
    PoreFluid("Oil", "#009e73"),
    PoreFluid("Water", "#0072b2"),
)


def mining_legend() -> Legend:
    rows = [LithoClass(UNCLASSIFIED, "Not reservoir", UNCLASSIFIED_COLOR)]
    for steps_tighter, porosity in enumerate(POROSITIES):
        for steps_wetter, fluid in enumerate(PORE_FLUIDS):
            code = HIGH_POROSITY_GAS + POROSITY_STEP * steps_tighter + steps_wetter
            color = blend(fluid.color, WHITE, porosity.paleness)
            rows.append(LithoClass(code, f"{fluid.name}, {porosity.word} porosity", color))
    return tuple(rows)
