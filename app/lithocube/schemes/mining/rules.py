"""Data mining (the layer method of Uden et al.): reservoir, then porosity, then fluid.

Relative Ip and Is are rotated so that PC1 runs along the shale line and PC2 across it. PC2 tells
reservoir from shale, PC1 gives its porosity, and a fluid term gives its fluid.
"""

import math
from typing import ClassVar, Literal, NamedTuple, TypeVar

import numpy as np

from lithocube.base.arrays import Codes, Floats, Mask
from lithocube.base.errors import require
from lithocube.base.values import Range
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.codes import UNCLASSIFIED, new_codes
from lithocube.schemes.fit_steps import RecordsFits
from lithocube.schemes.legend import Legend
from lithocube.schemes.mining.legend import mining_legend
from lithocube.schemes.scheme import ZoneMasks

STEEPEST_SLOPE = 10


class Rotation(NamedTuple):
    cosine: float
    sine: float


class Components(NamedTuple):
    pc1: Floats
    pc2: Floats
    fluid_term: Floats


class Cuts(NamedTuple):
    """The defaults serve only where there is no data to take cut-offs from."""

    reservoir: float = 0.15
    porosity: Range = (-0.2, 0.4)
    fluid: Range = (-0.8, -0.5)


class MiningRules(RecordsFits, frozen=True):
    """A code is ten times the porosity step (1 high to 3 low) plus the fluid (1 gas to 3 water).

    The relative fluid term is RZp − `shear_weight` × RZs, the weight being c × background Vs/Vp.
    It is the scheme's own number, so the project's c has no part in that term.
    `porosity_line` is the slope and intercept of porosity on PC1.
    """

    title: ClassVar[str] = "Data mining"

    slope: float = 0.71  # Of the shale line: relative Is over relative Ip.
    side: Literal["above", "below"] = "above"  # Where reservoir lies, from its cut-off on PC2.
    reservoir_cut: float | None = None
    porosity_cuts: Range | None = None  # On PC1: high to medium, and medium to low.
    fluid: Literal["relative", "lambda_rho"] = "relative"
    fluid_cuts: Range | None = None  # On the fluid term: gas to oil, and oil to water.
    shear_weight: float = 1.0
    porosity_line: Range | None = None
    meanings: tuple[tuple[int, str], ...] = ()  # What each class was, in the last calibration.

    def __post_init__(self) -> None:
        require(
            0 < self.slope < STEEPEST_SLOPE,
            f"The shale line's slope must be above 0 and below {STEEPEST_SLOPE}.",
        )
        for first, second in (self.cuts.porosity, self.cuts.fluid):
            require(first <= second, "The first cut-off of a pair cannot be above the second.")

    @property
    def cuts(self) -> Cuts:
        fixed = Cuts()
        return Cuts(
            reservoir=fixed.reservoir if self.reservoir_cut is None else self.reservoir_cut,
            porosity=self.porosity_cuts or fixed.porosity,
            fluid=self.fluid_cuts or fixed.fluid,
        )

    @property
    def rotation(self) -> Rotation:
        angle = math.atan(self.slope)
        return Rotation(math.cos(angle), math.sin(angle))

    @property
    def side_sign(self) -> float:
        return 1.0 if self.side == "above" else -1.0

    @property
    def _fluid_attribute(self) -> str:
        return "relative_ip" if self.fluid == "relative" else "lambda_rho"

    @property
    def _fluid_shear_weight(self) -> float:
        """λρ has had the shear taken out of it already."""
        return self.shear_weight if self.fluid == "relative" else 0.0

    def attributes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(("relative_ip", "relative_is", self._fluid_attribute)))

    def legend(self, classes: Legend) -> Legend:
        return mining_legend()

    def components(self, values: Arrays) -> Components:
        ip = values["relative_ip"]
        shear = values["relative_is"]
        cosine, sine = self.rotation
        return Components(
            pc1=ip * cosine + shear * sine,
            pc2=shear * cosine - ip * sine,
            fluid_term=values[self._fluid_attribute] - self._fluid_shear_weight * shear,
        )

    def is_reservoir(self, pc2: Floats) -> Mask:
        cut = self.cuts.reservoir
        return pc2 > cut if self.side == "above" else pc2 < cut

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.mining.kernels import MiningSettings, mine

        high_porosity_cut, medium_porosity_cut = self.cuts.porosity
        gas_cut, oil_cut = self.cuts.fluid
        # An int among the floats would compile the kernel a second time.
        settings = MiningSettings(
            cosine=self.rotation.cosine,
            sine=self.rotation.sine,
            side=self.side_sign,
            reservoir_cut=float(self.cuts.reservoir),
            high_porosity_cut=float(high_porosity_cut),
            medium_porosity_cut=float(medium_porosity_cut),
            gas_cut=float(gas_cut),
            oil_cut=float(oil_cut),
            shear_weight=float(self._fluid_shear_weight),
        )
        fluid = values[self._fluid_attribute]
        codes = new_codes(fluid)
        mine(values["relative_ip"], values["relative_is"], fluid, settings, codes)
        return codes

    def products(self, classes: Legend) -> dict[str, str]:
        offered = {"pc1": "PC1", "pc2": "PC2"}
        if self.porosity_line:
            offered["porosity"] = "Porosity"
        return offered

    def product(self, name: str, values: Arrays, codes: Codes) -> Floats:
        components = self.components(values)
        if name == "porosity" and self.porosity_line:
            porosity = np.clip(np.polyval(self.porosity_line, components.pc1), 0, 1)
            return np.where(codes > UNCLASSIFIED, porosity, np.nan)
        return components.pc1 if name == "pc1" else components.pc2

    def product_attributes(self, name: str) -> tuple[str, ...]:
        return ("relative_ip", "relative_is")


Rules = TypeVar("Rules", bound=MiningRules)
