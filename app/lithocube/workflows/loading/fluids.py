"""A well's logs with other pore fluids.

Velocities are m/s, density g/cm³, depths metres and times two-way ms.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.project.conditioning import (
    FluidSubstitution,
)
from lithocube.rockphysics.rocks import FLUIDS, Fluid, RockModel, substitute_fluid
from lithocube.survey.well import Well
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.loading.log_edits import (
    ELASTIC,
    fraction,
    needed,
    with_elastic,
)


class FluidCases(NamedTuple):
    cases: dict[str, Well]  # The well with each fluid.
    substituted: Mask  # Elsewhere, every case has the logs as they were.
    refused: int  # Samples that were chosen, but imply an impossible dry rock.
    unknown: int = 0  # Samples left alone because it is not known which zone they lie in.


def fluid_cases(
    well: Well, how: FluidSubstitution, model: RockModel, zones: Mapping[str, ZoneMask]
) -> FluidCases:
    """Gassmann's substitution of brine, oil and gas, in the clean samples of its zone.

    With no porosity curve, porosity = (grain density − ρ) / (grain density − fluid density).
    """
    purpose = "Fluid substitution"
    logs = {name: needed(well, name, purpose) for name in ELASTIC}
    shale = fraction(needed(well, "vsh", purpose))
    water: Floats | float = 1.0
    if how.saturation_curve:
        water = fraction(needed(well, how.saturation_curve, purpose))

    grains = model.solid(how.rock, shale)
    everywhere = ZoneMask.known(np.ones(well.md.shape, bool))
    zone = everywhere if how.zone is None else zones[how.zone]
    fluid_in_place, fluid_is_known = _fluid_in_place(how, model, water, zones, well.md.size)
    if how.porosity_curve:
        porosity = fraction(needed(well, how.porosity_curve, purpose))
    else:
        porosity = (grains.density - logs["rho"]) / (grains.density - fluid_in_place.density)

    has_all_logs = np.isfinite(logs["vp"] + logs["vs"] + logs["rho"] + porosity + water)
    suitable = zone.possible & (shale <= how.most_shale) & has_all_logs
    chosen = suitable & zone.inside & fluid_is_known

    modelled_by_fluid = {}
    substituted = chosen
    for fluid in FLUIDS:
        new_fluid = model.pore_fluid(fluid, how.water_left)
        modelled = substitute_fluid(logs, porosity, grains.bulk, fluid_in_place, new_fluid)
        modelled_by_fluid[fluid] = modelled
        # The cases are compared with each other, so a sample is changed in all or in none.
        substituted = substituted & np.isfinite(modelled["vp"])

    cases: dict[str, Well] = {}
    for fluid, modelled in modelled_by_fluid.items():
        new_logs = {name: np.where(substituted, modelled[name], logs[name]) for name in ELASTIC}
        cases[fluid] = with_elastic(well, **new_logs)
    refused = int((chosen & ~substituted).sum())
    return FluidCases(cases, substituted, refused, unknown=int((suitable & ~chosen).sum()))


def _fluid_in_place(
    how: FluidSubstitution,
    model: RockModel,
    water: Floats | float,
    zones: Mapping[str, ZoneMask],
    sample_count: int,
) -> tuple[Fluid, Mask]:
    """Each sample's pore fluid, and whether it is known."""
    bulk, density = model.pore_fluid(how.in_place, water)
    known = np.ones(sample_count, bool)
    for item in reversed(how.in_place_by_zone):  # So that the first overrules the others.
        zone = zones[item.zone]
        fluid = model.pore_fluid(item.fluid, water)
        bulk = np.where(zone.inside, fluid.bulk, bulk)
        density = np.where(zone.inside, fluid.density, density)
        known = zone.inside | (known & ~zone.unknown)
    return Fluid(bulk, density), known
