"""Data mining (the layer method of Uden et al.): reservoir, then porosity, then fluid.

Relative Ip and Is are rotated so that PC1 runs along the shale line and PC2 across it. PC2 tells
reservoir from shale, PC1 gives its porosity, and a fluid term gives its fluid.
"""

import math
from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np

from lithocube.base.arrays import Codes, Floats, Mask
from lithocube.base.errors import require
from lithocube.base.values import Range, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.lines import fit_line
from lithocube.schemes.codes import UNCLASSIFIED, new_codes
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.legend import Legend
from lithocube.schemes.mining.cuts import FEWEST_SAMPLES, fluid_cuts_from_spread, thirds
from lithocube.schemes.mining.legend import mining_legend
from lithocube.schemes.scheme import Scheme, ZoneMasks

_STEEPEST_SLOPE = 10


class Rotation(NamedTuple):
    cosine: float
    sine: float


class Components(NamedTuple):
    pc1: Floats
    pc2: Floats
    fluid_term: Floats


class MiningScheme(Scheme, frozen=True, tag="mining"):
    """A code is ten times the porosity step (1 high to 3 low) plus the fluid (1 gas to 3 water).

    The relative fluid term is RZp − `shear_weight` × RZs, the weight being c × background Vs/Vp.
    It is the scheme's own number, so the project's c has no part in that term.
    `porosity_line` is the slope and intercept of porosity on PC1.
    """

    title: ClassVar[str] = "Data mining"

    slope: float = 0.71  # Of the shale line: relative Is over relative Ip.
    side: Literal["above", "below"] = "above"  # Where reservoir lies, from its cut-off on PC2.
    reservoir_cut: float = 0.15
    porosity_cuts: Range = (-0.2, 0.4)  # On PC1: high to medium, and medium to low.
    fluid: Literal["relative", "lambda_rho"] = "relative"
    fluid_cuts: Range = (-0.8, -0.5)  # On the fluid term: gas to oil, and oil to water.
    shear_weight: float = 1.0
    porosity_line: Range | None = None

    def __post_init__(self) -> None:
        require(
            0 < self.slope < _STEEPEST_SLOPE,
            f"The shale line's slope must be above 0 and below {_STEEPEST_SLOPE}.",
        )
        for first, second in (self.porosity_cuts, self.fluid_cuts):
            require(first <= second, "The first cut-off of a pair cannot be above the second.")

    @property
    def rotation(self) -> Rotation:
        angle = math.atan(self.slope)
        return Rotation(math.cos(angle), math.sin(angle))

    @property
    def _side_sign(self) -> float:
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
        return pc2 > self.reservoir_cut if self.side == "above" else pc2 < self.reservoir_cut

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        from lithocube.schemes.mining.kernels import MiningSettings, mine

        high_porosity_cut, medium_porosity_cut = self.porosity_cuts
        gas_cut, oil_cut = self.fluid_cuts
        # An int among the floats would compile the kernel a second time.
        settings = MiningSettings(
            cosine=self.rotation.cosine,
            sine=self.rotation.sine,
            side=self._side_sign,
            reservoir_cut=float(self.reservoir_cut),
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

    def fitted(self, data: FitData) -> Self:
        return self.with_cuts_from(data.typical(self.attributes()))

    def with_slope_of(self, values: Arrays) -> Self:
        """The slope of the first principal axis of these samples."""
        line = fit_line(values["relative_ip"], values["relative_is"], orthogonal=True)
        require(
            0 < line.slope < _STEEPEST_SLOPE,
            "Relative Is does not rise with relative Ip in these samples, so they give no slope.",
            "Use a published slope.",
        )
        return replace(self, slope=line.slope)

    def with_cuts_from(self, values: Arrays) -> Self:
        """Cut-offs from the samples' own spread, for when there are no wells.

        Reservoir lies one standard deviation out on PC2, and its porosity is cut in thirds.
        """
        pc1, pc2, fluid_term = self.components(values)
        known = np.isfinite(pc2 + fluid_term)
        require(known.sum() >= FEWEST_SAMPLES, "There are too few samples to set cut-offs from.")
        reservoir_cut = np.mean(pc2[known]) + np.std(pc2[known]) * self._side_sign
        scheme = replace(self, reservoir_cut=float(reservoir_cut))

        reservoir = known & scheme.is_reservoir(pc2)
        require(reservoir.any(), "No sample stands out from the shale line.")
        return replace(
            scheme,
            porosity_cuts=thirds(pc1[reservoir]),
            fluid_cuts=fluid_cuts_from_spread(fluid_term[reservoir]),
        )
