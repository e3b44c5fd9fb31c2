"""A local c in λρ = Ip² − c·Is², after Russell et al. (2003).

By Gassmann, Ip² − c·Is² holds nothing but the pore fluid's part when c is the dry rock's
(Vp/Vs)². The slope of Ip² on Is² is no measure of that, since the fluid's part changes with
porosity too. So the brine is taken out of each wet sample, and its frame is read directly.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import require
from lithocube.project.conditioning import FluidSubstitution
from lithocube.rockphysics.rocks import RockModel, dry_rock
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.workflows.fits.training import training_wells
from lithocube.workflows.fits.zone_filter import of_classes, within
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.log_edits import ELASTIC, fraction
from lithocube.workflows.loading.wells import PreparedWell

_LEAST_POROSITY = 0.05  # In tighter rock, a small error in porosity swamps the frame's modulus.
_LEAST_POSSIBLE_SHARE = 0.5
_LEAST_WET_SATURATION = 0.9


class LocalC(NamedTuple):
    c: float
    wells: tuple[str, ...]  # Those that gave any sample.


def fit_lambda_rho_c(inputs: Inputs, wet: Sequence[int], zone: str | None = None) -> LocalC:
    """The median dry (Vp/Vs)² of the clean, porous, measured samples of the classes `wet`.

    With no classes, the shale volume and any water saturation must tell which rock is meant.
    """
    model = inputs.seismic.project.rock_model
    by_well = {}
    for well in training_wells(inputs):
        chosen = of_classes(well, wet, zone)
        by_well[well.name] = _dry_ratios(well, model, chosen if wet else chosen & _seems_wet(well))
    ratios = np.concatenate(list(by_well.values()))
    require(
        ratios.size >= FEWEST_SAMPLES,
        f"Too few wet samples{within(zone)} are known to be clean and porous, with measured Vp, Vs "
        "and density, to give c (blind wells and predicted logs are left out).",
        "Choose the classes of wet reservoir rock, give the wells a shale volume, or type c.",
    )
    possible = ratios[np.isfinite(ratios)]
    require(
        possible.size >= _LEAST_POSSIBLE_SHARE * ratios.size,
        "With the brine taken out, most of these samples are no possible rock.",
        "Check that they are wet, their porosity, and the rock under Condition logs > Fluids.",
    )
    wells = tuple(name for name, of_well in by_well.items() if of_well.size)
    return LocalC(float(np.median(possible)), wells)


def _substitution(well: PreparedWell) -> FluidSubstitution:
    return well.entry.conditioning.fluids or FluidSubstitution()


def _seems_wet(prepared: PreparedWell) -> Mask:
    """Without labels or a shale volume nothing keeps shale out, so no sample will do."""
    well = prepared.fine
    usable: Mask = np.full(well.md.shape, well.has("vsh"))
    saturation = _substitution(prepared).saturation_curve
    if saturation and well.has(saturation):
        holds_pay: Mask = fraction(well.values(saturation)) < _LEAST_WET_SATURATION
        return usable & ~holds_pay
    return usable


def _dry_ratios(prepared: PreparedWell, model: RockModel, wet: Mask) -> Floats:
    """K/μ + 4/3 of the frame at each usable sample; NaN where that frame cannot exist.

    The mineral, porosity curve and shale limit are those of the well's fluid substitution.
    """
    well = prepared.fine
    how = _substitution(prepared)
    logs = {name: well.values(name) for name in ELASTIC}
    shale = fraction(well.values("vsh")) if well.has("vsh") else np.zeros(well.md.shape)
    grains = model.solid(how.rock, shale)
    brine = model.pore_fluid("brine", water=1.0)
    if how.porosity_curve and well.has(how.porosity_curve):
        porosity = fraction(well.values(how.porosity_curve))
    else:
        porosity = (grains.density - logs["rho"]) / (grains.density - brine.density)

    measured = np.isfinite(logs["vp"] + logs["vs"] + logs["rho"]) & ~well.predicted_in(ELASTIC)
    usable = wet & measured & (shale <= how.most_shale) & (porosity >= _LEAST_POROSITY)
    frame = dry_rock(logs, porosity, grains.bulk, brine)
    return np.asarray(frame.bulk / frame.shear + 4 / 3)[usable]
