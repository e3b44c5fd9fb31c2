"""A local c in λρ = Ip² − c·Is², after Russell et al. (2003).

By Gassmann, Ip² − c·Is² holds nothing but the pore fluid's part when c is the dry rock's
(Vp/Vs)². The slope of Ip² on Is² is no measure of that, since the fluid's part changes with
porosity too. So the brine is taken out of each wet sample, and its frame is read directly.
"""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import require
from lithocube.project.conditioning import FluidSubstitution
from lithocube.rockphysics.rocks import RockModel, dry_rock
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.workflows.fits.training import training_wells
from lithocube.workflows.fits.zone_filter import in_zone
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.log_edits import ELASTIC, fraction
from lithocube.workflows.loading.wells import PreparedWell

_LEAST_POROSITY = 0.05  # In tighter rock, a small error in porosity swamps the frame's modulus.
_LEAST_POSSIBLE_SHARE = 0.5


def fit_lambda_rho_c(inputs: Inputs, wet: Sequence[int], zone: str | None = None) -> float:
    """The median dry (Vp/Vs)² of the clean, porous, measured samples of the classes `wet`.

    With no classes, every sample is taken to be wet.
    """
    model = inputs.seismic.project.rock_model
    ratios = np.concatenate(
        [_dry_ratios(well, model, _wet_in(well, wet, zone)) for well in training_wells(inputs)]
    )
    require(
        ratios.size >= FEWEST_SAMPLES,
        "Too few wet samples are clean and porous, with measured Vp, Vs and density, to give c "
        "(blind wells and predicted logs are left out).",
        "Choose the classes of wet reservoir rock, or type c.",
    )
    possible = ratios[np.isfinite(ratios)]
    require(
        possible.size >= _LEAST_POSSIBLE_SHARE * ratios.size,
        "With the brine taken out, most of these samples are no possible rock.",
        "Check that they are wet, their porosity, and the rock under Condition logs > Fluids.",
    )
    return float(np.median(possible))


def _wet_in(well: PreparedWell, wet: Sequence[int], zone: str | None) -> Mask:
    chosen = np.isin(well.labels, wet) if wet else np.ones(well.labels.shape, bool)
    return chosen & in_zone(well, zone)


def _dry_ratios(prepared: PreparedWell, model: RockModel, wet: Mask) -> Floats:
    """K/μ + 4/3 of the frame at each usable sample; NaN where that frame cannot exist.

    The mineral, porosity curve and shale limit are those of the well's fluid substitution.
    """
    well = prepared.fine
    how = prepared.entry.conditioning.fluids or FluidSubstitution()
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
