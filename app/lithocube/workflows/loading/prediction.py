"""Predicting density and shear where they were not logged.

Velocities are m/s, density g/cm³, depths metres and times two-way ms.
"""

import dataclasses

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.project.conditioning import (
    DensityPrediction,
    ShearPrediction,
)
from lithocube.rockphysics import empirical
from lithocube.rockphysics.attributes import describe
from lithocube.survey.well import Well
from lithocube.workflows.loading.log_edits import (
    fraction,
    needed,
    rock_logs,
    with_elastic,
)

_LOWEST_VP_VS = np.sqrt(4 / 3)  # Below this the bulk modulus is negative.


def predict_density(well: Well, how: DensityPrediction) -> Floats:
    """Gardner's density: 1.75·Vp^0.265 in shale and 1.66·Vp^0.261 in sandstone, Vp in km/s."""
    purpose = "Gardner's density"
    shale: Floats | float
    if how.rock == "by shale volume":
        shale = fraction(needed(well, "vsh", purpose))
    else:
        shale = 1.0 if how.rock == "shale" else 0.0
    return empirical.gardner_density(needed(well, "vp", purpose), shale)


def predict_shear(well: Well, how: ShearPrediction) -> Floats:
    """Vs at every sample with Vp; NaN where the relation gives no possible rock.

    The relations are for brine-filled rock, so in a gas sand the result is too low.
    """
    vp = needed(well, "vp", "Predicting shear")
    vs = _shear_from(vp, well, how)
    slowest, _ = describe("vs").plausible
    possible = (vs >= slowest) & (vs * _LOWEST_VP_VS < vp)
    require(
        possible.any(),
        f"In well '{well.name}' this relation gives no possible shear velocity.",
        "Check the P velocity, and that a trend's intercept is in m/s.",
    )
    return np.where(possible, vs, np.nan)


def _shear_from(vp: Floats, well: Well, how: ShearPrediction) -> Floats:
    """A line, Vs = slope·Vp + intercept, or Greenberg-Castagna's Vs = a·Vp² + b·Vp + c."""
    if how.method == "mudrock":
        return empirical.shear_from_line(vp, *empirical.MUDROCK_LINE)
    if how.method == "trend":
        return empirical.shear_from_line(vp, how.slope, how.intercept)
    if how.rock == "shale" or not how.mix_with_shale:
        return empirical.greenberg_castagna(vp, {how.rock: 1.0})
    shale = fraction(needed(well, "vsh", "Greenberg-Castagna by shale volume"))
    return empirical.greenberg_castagna(vp, {how.rock: 1 - shale, "shale": shale})


def with_gaps_filled(well: Well, name: str, prediction: Floats) -> Well:
    """The prediction where a log has no measurement, marked in every log that gains by it."""
    measured = well.values(name)
    completed = np.where(np.isnan(measured), prediction, measured)
    filled = with_elastic(well, **{name: completed})

    logs = dict(filled.logs)
    predicted = dict(filled.predicted)
    for other in rock_logs(filled):
        known = well.logs[other] if other in well.logs else well.values(other)
        gained = np.isnan(known) & np.isfinite(logs[other])
        logs[other] = np.where(gained, logs[other], known)
        if other in predicted:
            predicted[other] = predicted[other] | gained
        elif other == name or gained.any():
            predicted[other] = gained
    return dataclasses.replace(filled, logs=logs, predicted=predicted)
