"""Minerals, fluids and porous rock. Moduli in GPa, density in g/cm³, velocities in m/s."""

from typing import Any, Literal

import numpy as np
from msgspec import field

from lithocube.base.bundled import resource_table
from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.units import METRES_PER_KILOMETRE as KILO

FluidName = Literal["brine", "oil", "gas"]
Frame = Literal["stiff", "soft", "critical"]
FLUIDS: tuple[FluidName, ...] = ("brine", "oil", "gas")
MINERAL_OF = {"sandstone": "quartz", "limestone": "calcite", "dolomite": "dolomite"}
Elastic = dict[str, Any]  # vp, vs and rho


class Material(Value, frozen=True):
    bulk: float
    density: float
    shear: float = 0.0

    def __post_init__(self) -> None:
        require(
            self.bulk > 0 and self.density > 0 and self.shear >= 0,
            "A material's bulk modulus and density must be above zero.",
        )


def _preset(kind: str, name: str) -> Any:
    return field(default_factory=lambda: Material(**resource_table("rock_physics")[kind][name]))


class RockModel(Value, frozen=True):
    """What the porosity trends and fluid substitution assume."""

    quartz: Material = _preset("minerals", "quartz")
    calcite: Material = _preset("minerals", "calcite")
    dolomite: Material = _preset("minerals", "dolomite")
    clay: Material = _preset("minerals", "clay")
    brine: Material = _preset("fluids", "brine")
    oil: Material = _preset("fluids", "oil")
    gas: Material = _preset("fluids", "gas")
    clay_content: float = 0.1
    hydrocarbon: Literal["oil", "gas"] = "gas"
    frame: Frame = "stiff"
    critical_porosity: float = 0.4
    coordination: float = 8.6
    pressure_mpa: float = 20.0

    def __post_init__(self) -> None:
        minerals = (self.quartz, self.calcite, self.dolomite, self.clay)
        require(all(m.shear > 0 for m in minerals), "A mineral's shear modulus must be above zero.")
        require(
            max(self.brine.bulk, self.oil.bulk, self.gas.bulk) < min(m.bulk for m in minerals),
            "A pore fluid cannot be stiffer than a mineral.",
        )
        require(0 <= self.clay_content <= 1, "Clay content must lie between 0 and 1.")
        require(0.1 <= self.critical_porosity <= 0.7, "Critical porosity must be 0.1 to 0.7.")
        require(
            0 < self.coordination <= 20 and 0 < self.pressure_mpa <= 200,
            "The coordination number must be up to 20 and the pressure up to 200 MPa, above zero.",
        )

    def solid(self, rock: str, clay: Any) -> tuple[Any, Any, Any]:
        """Bulk modulus, shear modulus (Voigt-Reuss-Hill) and density of the grains."""
        mineral: Material = getattr(self, MINERAL_OF[rock])

        def hill(grain: float, soft: float) -> Any:
            return ((1 - clay) * grain + clay * soft + 1 / ((1 - clay) / grain + clay / soft)) / 2

        density = (1 - clay) * mineral.density + clay * self.clay.density
        return hill(mineral.bulk, self.clay.bulk), hill(mineral.shear, self.clay.shear), density

    def pore_fluid(self, hydrocarbon: FluidName, water: Any) -> tuple[Any, Any]:
        """Bulk modulus (Wood) and density of brine finely mixed with another fluid."""
        other: Material = getattr(self, hydrocarbon)
        return (
            1 / (water / self.brine.bulk + (1 - water) / other.bulk),
            water * self.brine.density + (1 - water) * other.density,
        )

    def dry_frame(self, bulk: Any, shear: Any, porosity: Any) -> tuple[Any, Any]:
        """Nur's line, or a Hashin-Shtrikman bound from the mineral to a Hertz-Mindlin pack."""
        share = porosity / self.critical_porosity
        if self.frame == "critical":
            return bulk * (1 - share), shear * (1 - share)
        nu = (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear)
        contact = self.coordination * (1 - self.critical_porosity) * shear / (np.pi * (1 - nu))
        load = contact**2 * self.pressure_mpa / KILO
        pack_bulk = np.cbrt(load / 18)
        pack_shear = (5 - 4 * nu) / (5 * (2 - nu)) * np.cbrt(3 * load / 2)
        k, g = (bulk, shear) if self.frame == "stiff" else (pack_bulk, pack_shear)

        def bound(pack: Any, mineral: Any, shell: Any) -> Any:
            return 1 / (share / (pack + shell) + (1 - share) / (mineral + shell)) - shell

        return (
            bound(pack_bulk, bulk, 4 * g / 3),
            bound(pack_shear, shear, g / 6 * (9 * k + 8 * g) / (k + 2 * g)),
        )

    def porous_rock(
        self, rock: str, porosity: Any, clay: Any, fluid: FluidName, water: Any = 0.0
    ) -> Elastic:
        bulk, shear, grain_density = self.solid(rock, clay)
        dry_bulk, dry_shear = self.dry_frame(bulk, shear, porosity)
        fluid_bulk, fluid_density = self.pore_fluid(fluid, water)
        density = (1 - porosity) * grain_density + porosity * fluid_density
        return _velocities(gassmann(dry_bulk, bulk, fluid_bulk, porosity), dry_shear, density)


def _velocities(bulk: Any, shear: Any, rho: Any) -> Elastic:
    return {
        "vp": np.sqrt((bulk + 4 * shear / 3) / rho) * KILO,
        "vs": np.sqrt(shear / rho) * KILO,
        "rho": rho,
    }


def gassmann(dry: Any, mineral: Any, fluid: Any, porosity: Any) -> Any:
    """Bulk modulus of a saturated rock, at low frequency."""
    compliance = porosity / fluid + (1 - porosity) / mineral - dry / mineral**2
    return dry + (1 - dry / mineral) ** 2 / np.maximum(compliance, 1e-30)


def substitute_fluid(
    logs: Elastic, porosity: Any, mineral: Any, before: tuple[Any, Any], after: tuple[Any, Any]
) -> Elastic:
    """Gassmann's substitution; fluids are (bulk modulus, density).

    NaN where the logs imply a dry frame that cannot exist: below zero, or above the mineral.
    """
    with np.errstate(all="ignore"):
        shear = logs["rho"] * (logs["vs"] / KILO) ** 2
        saturated = logs["rho"] * (logs["vp"] / KILO) ** 2 - 4 * shear / 3
        pore = porosity * mineral / before[0]
        dry = (saturated * (pore + 1 - porosity) - mineral) / (
            pore + saturated / mineral - 1 - porosity
        )
        possible = (dry > 0) & (dry < mineral) & (porosity > 0) & (porosity < 1)
        rho = np.where(possible, logs["rho"] + porosity * (after[1] - before[1]), np.nan)
        return _velocities(gassmann(dry, mineral, after[0], porosity), shear, rho)
