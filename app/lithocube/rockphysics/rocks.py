"""Minerals, fluids and porous rock. Moduli in GPa, density in g/cm³, velocities in m/s.

Porosity, clay and saturation are fractions. Each may be one number or an array.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from msgspec import field

from lithocube.base.arrays import Floats, FloatsOrFloat
from lithocube.base.bundled import load_resource
from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.pore_fluids import FluidConditions
from lithocube.rockphysics.units import METRES_PER_KILOMETRE

FluidName = Literal["brine", "oil", "gas"]
Frame = Literal["stiff", "soft", "critical"]
FLUIDS: tuple[FluidName, ...] = ("brine", "oil", "gas")
MINERAL_OF = {"sandstone": "quartz", "limestone": "calcite", "dolomite": "dolomite"}
_MPA_PER_GPA = 1000.0
_NEVER_ZERO = 1e-30


class Moduli(NamedTuple):
    bulk: FloatsOrFloat
    shear: FloatsOrFloat


class Solid(NamedTuple):
    bulk: FloatsOrFloat
    shear: FloatsOrFloat
    density: FloatsOrFloat


class Fluid(NamedTuple):
    bulk: FloatsOrFloat
    density: FloatsOrFloat


class Material(Value, frozen=True):
    bulk: float
    density: float
    shear: float = 0.0

    def __post_init__(self) -> None:
        require(
            self.bulk > 0 and self.density > 0 and self.shear >= 0,
            "A material's bulk modulus and density must be above zero.",
        )


@cache
def _preset_materials() -> dict[str, Material]:
    groups = load_resource("rock_physics", dict[str, dict[str, Material]])
    return groups["minerals"] | groups["fluids"]


def _preset(name: str) -> Callable[[], Material]:
    return lambda: _preset_materials()[name]


class RockModel(Value, frozen=True):
    """What the porosity trends and fluid substitution assume."""

    quartz: Material = field(default_factory=_preset("quartz"))
    calcite: Material = field(default_factory=_preset("calcite"))
    dolomite: Material = field(default_factory=_preset("dolomite"))
    clay: Material = field(default_factory=_preset("clay"))
    brine: Material = field(default_factory=_preset("brine"))
    oil: Material = field(default_factory=_preset("oil"))
    gas: Material = field(default_factory=_preset("gas"))
    clay_content: float = 0.1
    hydrocarbon: Literal["oil", "gas"] = "gas"
    frame: Frame = "stiff"
    critical_porosity: float = 0.4  # Of a loose pack of grains.
    coordination: float = 8.6  # Contacts that each grain has in that pack.
    pressure_mpa: float = 20.0  # Effective pressure.
    conditions: FluidConditions | None = None  # They give the fluids, in place of those above.

    def __post_init__(self) -> None:
        minerals = self.minerals().values()
        require(
            all(mineral.shear > 0 for mineral in minerals),
            "A mineral's shear modulus must be above zero.",
        )
        stiffest_fluid = max(self.fluid(name).bulk for name in FLUIDS)
        softest_mineral = min(mineral.bulk for mineral in minerals)
        require(stiffest_fluid < softest_mineral, "A pore fluid cannot be stiffer than a mineral.")
        require(0 <= self.clay_content <= 1, "Clay content must lie between 0 and 1.")
        require(0.1 <= self.critical_porosity <= 0.7, "Critical porosity must be 0.1 to 0.7.")
        require(
            0 < self.coordination <= 20 and 0 < self.pressure_mpa <= 200,
            "The coordination number must be up to 20 and the pressure up to 200 MPa, above zero.",
        )

    def minerals(self) -> dict[str, Material]:
        return {
            "quartz": self.quartz,
            "calcite": self.calcite,
            "dolomite": self.dolomite,
            "clay": self.clay,
        }

    def fluid(self, name: FluidName) -> Material:
        """From the conditions if there are any, and else as typed."""
        if self.conditions is None:
            typed: Material = getattr(self, name)
            return typed
        bulk, density = getattr(self.conditions, name)()
        return Material(bulk, density)

    def solid(self, rock: str, clay: FloatsOrFloat) -> Solid:
        """The grains: the rock's own mineral, mixed with clay."""
        mineral: Material = getattr(self, MINERAL_OF[rock])
        return Solid(
            bulk=_hill_average(mineral.bulk, self.clay.bulk, clay),
            shear=_hill_average(mineral.shear, self.clay.shear, clay),
            density=(1 - clay) * mineral.density + clay * self.clay.density,
        )

    def pore_fluid(self, hydrocarbon: FluidName, water: FloatsOrFloat) -> Fluid:
        """Brine finely mixed with another fluid: 1/K = Sw/K_brine + (1 − Sw)/K_other (Wood)."""
        brine = self.fluid("brine")
        other = self.fluid(hydrocarbon)
        compliance = water / brine.bulk + (1 - water) / other.bulk
        density = water * brine.density + (1 - water) * other.density
        return Fluid(bulk=1 / compliance, density=density)

    def dry_frame(
        self, bulk: FloatsOrFloat, shear: FloatsOrFloat, porosity: FloatsOrFloat
    ) -> Moduli:
        """The empty rock, from the moduli of its grains.

        "critical" is Nur's straight line to nothing at the critical porosity. The others join the
        mineral to a grain pack by a Hashin-Shtrikman bound: the upper if stiff, the lower if soft.
        """
        pack_share = porosity / self.critical_porosity
        if self.frame == "critical":
            return Moduli(bulk * (1 - pack_share), shear * (1 - pack_share))
        mineral = Moduli(bulk, shear)
        pack = self._grain_pack(mineral)
        shell = mineral if self.frame == "stiff" else pack
        bulk_shift = 4 * shell.shear / 3
        shear_shift = (
            shell.shear / 6 * (9 * shell.bulk + 8 * shell.shear) / (shell.bulk + 2 * shell.shear)
        )
        return Moduli(
            bulk=_hashin_shtrikman(pack.bulk, mineral.bulk, pack_share, bulk_shift),
            shear=_hashin_shtrikman(pack.shear, mineral.shear, pack_share, shear_shift),
        )

    def _grain_pack(self, mineral: Moduli) -> Moduli:
        """Spheres at the critical porosity, which do not slip (Hertz-Mindlin).

        With L = P (n (1 − φc) μ / (π (1 − ν)))², K = ∛(L/18) and
        μ_pack = (5 − 4ν) / (5 (2 − ν)) ∛(3L/2).
        """
        poisson = (3 * mineral.bulk - 2 * mineral.shear) / (6 * mineral.bulk + 2 * mineral.shear)
        contacts = self.coordination * (1 - self.critical_porosity)
        stiffness = contacts * mineral.shear / (np.pi * (1 - poisson))
        load = stiffness**2 * self.pressure_mpa / _MPA_PER_GPA
        friction = (5 - 4 * poisson) / (5 * (2 - poisson))
        return Moduli(bulk=np.cbrt(load / 18), shear=friction * np.cbrt(3 * load / 2))

    def porous_rock(
        self,
        rock: str,
        porosity: FloatsOrFloat,
        clay: FloatsOrFloat,
        fluid: FluidName,
        water: FloatsOrFloat = 0.0,
    ) -> dict[str, Floats]:
        """`vp`, `vs` and `rho` of a rock whose pores hold `fluid`, and a share `water` of brine."""
        grains = self.solid(rock, clay)
        dry = self.dry_frame(grains.bulk, grains.shear, porosity)
        filling = self.pore_fluid(fluid, water)
        bulk = gassmann(dry.bulk, grains.bulk, filling.bulk, porosity)
        density = (1 - porosity) * grains.density + porosity * filling.density
        return _elastic_logs(Moduli(bulk, dry.shear), density)


def _hill_average(first: float, second: float, second_share: FloatsOrFloat) -> FloatsOrFloat:
    """The mean of the stiffest (Voigt) and softest (Reuss) mixtures of two moduli."""
    first_share = 1 - second_share
    voigt = first_share * first + second_share * second
    reuss = 1 / (first_share / first + second_share / second)
    return (voigt + reuss) / 2


def _hashin_shtrikman(
    pack: FloatsOrFloat, mineral: FloatsOrFloat, pack_share: FloatsOrFloat, shift: FloatsOrFloat
) -> FloatsOrFloat:
    """A harmonic mean of two moduli, each raised by the shell's `shift`, and lowered again."""
    return 1 / (pack_share / (pack + shift) + (1 - pack_share) / (mineral + shift)) - shift


def _elastic_logs(moduli: Moduli, density: FloatsOrFloat) -> dict[str, Floats]:
    """Vp = √((K + 4μ/3) / ρ) and Vs = √(μ/ρ). GPa over g/cm³ is (km/s)²."""
    p_modulus = moduli.bulk + 4 * moduli.shear / 3
    return {
        "vp": np.sqrt(p_modulus / density) * METRES_PER_KILOMETRE,
        "vs": np.sqrt(moduli.shear / density) * METRES_PER_KILOMETRE,
        "rho": np.asarray(density),
    }


def gassmann(
    dry: FloatsOrFloat, mineral: FloatsOrFloat, fluid: FloatsOrFloat, porosity: FloatsOrFloat
) -> FloatsOrFloat:
    """Bulk modulus of a saturated rock at low frequency, from three bulk moduli.

    K = Kd + (1 − Kd/Km)² / (φ/Kf + (1 − φ)/Km − Kd/Km²)
    """
    compliance = porosity / fluid + (1 - porosity) / mineral - dry / mineral**2
    # Without pores, both the top and the bottom of the fraction are zero.
    stiffening: FloatsOrFloat = (1 - dry / mineral) ** 2 / np.maximum(compliance, _NEVER_ZERO)
    return dry + stiffening


def _dry_bulk(
    saturated: Floats, mineral: FloatsOrFloat, fluid: FloatsOrFloat, porosity: FloatsOrFloat
) -> Floats:
    """Gassmann's equation, solved for the dry rock."""
    pore_stiffness = porosity * mineral / fluid
    numerator = saturated * (pore_stiffness + 1 - porosity) - mineral
    denominator = pore_stiffness + saturated / mineral - 1 - porosity
    return numerator / denominator


def dry_rock(
    logs: Mapping[str, Floats], porosity: FloatsOrFloat, mineral: FloatsOrFloat, fluid: Fluid
) -> Moduli:
    """The frame of a rock that was logged with `fluid` in it. `mineral` is the grains' modulus.

    Its bulk modulus is NaN where no such frame can exist: below zero, or above the mineral's.
    """
    with np.errstate(all="ignore"):
        shear = logs["rho"] * (logs["vs"] / METRES_PER_KILOMETRE) ** 2
        p_modulus = logs["rho"] * (logs["vp"] / METRES_PER_KILOMETRE) ** 2
        bulk = _dry_bulk(p_modulus - 4 * shear / 3, mineral, fluid.bulk, porosity)
    possible = (bulk > 0) & (bulk < mineral) & (porosity > 0) & (porosity < 1)
    return Moduli(np.where(possible, bulk, np.nan), shear)


def substitute_fluid(
    logs: Mapping[str, Floats],
    porosity: FloatsOrFloat,
    mineral: FloatsOrFloat,
    before: Fluid,
    after: Fluid,
) -> dict[str, Floats]:
    """`vp`, `vs` and `rho` with another fluid, by Gassmann. `mineral` is the grains' bulk modulus.

    NaN where the logs imply a dry frame that cannot exist.
    """
    dry = dry_rock(logs, porosity, mineral, Fluid(*before))
    bulk_after, density_after = after
    _, density_before = before
    with np.errstate(all="ignore"):
        bulk = gassmann(dry.bulk, mineral, bulk_after, porosity)
        density = logs["rho"] + porosity * (density_after - density_before)
        return _elastic_logs(Moduli(bulk, dry.shear), np.where(np.isnan(bulk), np.nan, density))
