"""Data mining (the layer method of Uden et al.): reservoir, then porosity, then fluid."""

import math
from typing import Literal

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Range, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.lines import fit_line
from lithocube.schemes.codes import UNCLASSIFIED, new_codes
from lithocube.schemes.legend import Legend, LithoClass, blend
from lithocube.schemes.scheme import Scheme

POROSITIES = (("high", 0.0), ("medium", 0.3), ("low", 0.55))
PORE_FLUIDS = (("Gas", "#d55e00"), ("Oil", "#009e73"), ("Water", "#0072b2"))
_FEWEST = 10
_CLEAR_TREND = 0.5
_GAS_AND_OIL_DEVIATIONS = (2.5, 1.5)


class MiningScheme(Scheme, frozen=True, tag="mining"):
    """A code is ten times the porosity step (1 high to 3 low) plus the fluid (1 gas to 3 water).

    The relative fluid term is RZp − `shear_weight` × RZs, the weight being c × background Vs/Vp.
    `porosity_line` is the slope and intercept of porosity on PC1.
    """

    slope: float = 0.71
    side: Literal["above", "below"] = "above"
    reservoir_cut: float = 0.15
    porosity_cuts: Range = (-0.2, 0.4)
    fluid: Literal["relative", "lambda_rho"] = "relative"
    fluid_cuts: Range = (-0.8, -0.5)
    shear_weight: float = 1.0
    porosity_line: Range | None = None

    def __post_init__(self) -> None:
        require(0 < self.slope < 10, "The shale line's slope must be above 0 and below 10.")
        require(
            self.porosity_cuts[0] <= self.porosity_cuts[1]
            and self.fluid_cuts[0] <= self.fluid_cuts[1],
            "The first cut-off of a pair cannot be above the second.",
        )

    @property
    def rotation(self) -> Range:
        angle = math.atan(self.slope)
        return math.cos(angle), math.sin(angle)

    def attributes(self) -> tuple[str, ...]:
        return ("relative_ip", "relative_is") + (
            ("lambda_rho",) if self.fluid != "relative" else ()
        )

    def legend(self, classes: Legend) -> Legend:
        return (
            LithoClass(UNCLASSIFIED, "Not reservoir", "#d9d9d9"),
            *(
                LithoClass(
                    10 * step + kind, f"{fluid}, {word} porosity", blend(color, "#ffffff", pale)
                )
                for step, (word, pale) in enumerate(POROSITIES, 1)
                for kind, (fluid, color) in enumerate(PORE_FLUIDS, 1)
            ),
        )

    def _fluid_inputs(self, values: Arrays) -> tuple[np.ndarray, float]:
        if self.fluid == "relative":
            return values["relative_ip"], self.shear_weight
        return values["lambda_rho"], 0.0

    def components(self, values: Arrays) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """PC1, PC2 and the fluid term."""
        ip, shear, (cosine, sine) = values["relative_ip"], values["relative_is"], self.rotation
        fluid, weight = self._fluid_inputs(values)
        return ip * cosine + shear * sine, shear * cosine - ip * sine, fluid - weight * shear

    def is_reservoir(self, pc2: np.ndarray) -> np.ndarray:
        return pc2 > self.reservoir_cut if self.side == "above" else pc2 < self.reservoir_cut

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        from lithocube.schemes.mining.kernels import mine

        fluid, weight = self._fluid_inputs(values)
        side = 1 if self.side == "above" else -1
        settings = (
            *self.rotation,
            side,
            self.reservoir_cut,
            *self.porosity_cuts,
            *self.fluid_cuts,
            weight,
        )
        codes = new_codes(fluid)
        mine(
            values["relative_ip"], values["relative_is"], fluid, tuple(map(float, settings)), codes
        )
        return codes

    def products(self, classes: Legend) -> dict[str, str]:
        return {"pc1": "PC1", "pc2": "PC2"} | (
            {"porosity": "Porosity"} if self.porosity_line else {}
        )

    def product(self, name: str, values: Arrays, codes: np.ndarray) -> np.ndarray:
        pc1, pc2, _ = self.components(values)
        if name == "porosity" and self.porosity_line:
            return np.where(codes > 0, np.clip(np.polyval(self.porosity_line, pc1), 0, 1), np.nan)
        return pc1 if name == "pc1" else pc2

    def with_slope_of(self, values: Arrays) -> "MiningScheme":
        """The slope of the first principal axis of these samples."""
        line = fit_line(values["relative_ip"], values["relative_is"], orthogonal=True)
        require(
            0 < line.slope < 10,
            "Relative Is does not rise with relative Ip in these samples, so they give no slope.",
            "Use a published slope.",
        )
        return replace(self, slope=line.slope)

    def with_cuts_from(self, values: Arrays) -> "MiningScheme":
        """Cut-offs from the samples' own spread, for when there are no wells.

        Reservoir lies one standard deviation out on PC2; porosity is cut in thirds. Most
        reservoir is taken to be wet, and gas and oil are what lies far below its fluid term: a
        fixed share would find gas in every dry survey.
        """
        pc1, pc2, fluid = self.components(values)
        known = np.isfinite(pc2 + fluid)
        require(known.sum() >= _FEWEST, "There are too few samples to set cut-offs from.")
        reach = np.std(pc2[known]) * (1 if self.side == "above" else -1)
        scheme = replace(self, reservoir_cut=float(np.mean(pc2[known]) + reach))
        kept = known & scheme.is_reservoir(pc2)
        require(kept.any(), "No sample stands out from the shale line.")
        # The spread is that of the upper side, which hydrocarbon does not widen.
        wet, upper = np.percentile(fluid[kept], [50, 84.13]).tolist()
        return replace(
            scheme,
            porosity_cuts=tuple(np.percentile(pc1[kept], [100 / 3, 200 / 3]).tolist()),
            fluid_cuts=tuple(wet - far * (upper - wet) for far in _GAS_AND_OIL_DEVIATIONS),
        )

    def calibrated(self, values: Arrays, groups: Arrays, porosity: np.ndarray) -> "MiningScheme":
        """Fit to wells. `groups` has masks for shale, gas, oil and water; a fluid may be absent."""
        known = np.isfinite(sum(values[name] for name in self.attributes()))
        shale, gas, oil, water = (
            known & groups.get(name, False) for name in ("shale", "gas", "oil", "water")
        )
        reservoir = gas | oil | water
        require(
            min(shale.sum(), reservoir.sum()) >= _FEWEST,
            f"Calibration needs at least {_FEWEST} labelled samples each of shale and reservoir.",
            "Label the wells in Classify > Labels, and say which class is which.",
        )
        require(
            not np.any(shale & reservoir | gas & (oil | water) | oil & water),
            "A class is given two meanings.",
            "Make each class one of shale, gas, oil and water.",
        )
        trend = fit_line(
            values["relative_ip"][shale], values["relative_is"][shale], orthogonal=True
        )
        # Uniform shales are a round cloud, whose long axis would be noise.
        scheme = replace(self, slope=trend.slope) if trend.correlation >= _CLEAR_TREND else self
        pc1, pc2, fluid = scheme.components(values)
        above = np.median(pc2[reservoir]) > np.median(pc2[shale])
        lower, upper = (shale, reservoir) if above else (reservoir, shale)
        # Against its neighbour only: pooled with the more plentiful water, oil would count as gas.
        gas_cut = _best_cut(fluid[gas], fluid[oil if oil.any() else water])
        oil_cut = _best_cut(fluid[oil], fluid[water]) if oil.any() else gas_cut
        line = None
        if np.isfinite(porosity[reservoir]).sum() >= _FEWEST:
            line = tuple(fit_line(pc1[reservoir], porosity[reservoir])[:2])
        return replace(
            scheme,
            side="above" if above else "below",
            reservoir_cut=_best_cut(pc2[lower], pc2[upper]),
            porosity_cuts=tuple(np.percentile(pc1[reservoir], [100 / 3, 200 / 3]).tolist()),
            fluid_cuts=(min(gas_cut, oil_cut), oil_cut),
            porosity_line=line,
        )


def _best_cut(lower: np.ndarray, upper: np.ndarray) -> float:
    """The cut-off with the highest mean recall of two groups; past the other if one is empty."""
    both = np.unique(np.concatenate([lower, upper]))
    if not (lower.size and upper.size) or both.size < 2:
        reach = np.ptp(both) or 1.0
        return float(both[-1] + reach if lower.size else both[0] - reach)
    # Halfway between samples, so that no group's own edge becomes the cut-off.
    cuts = (both[1:] + both[:-1]) / 2
    gain = np.searchsorted(np.sort(lower), cuts) / lower.size
    gain -= np.searchsorted(np.sort(upper), cuts) / upper.size
    return float(cuts[np.argmax(gain)])
