"""The operations that condition a well's logs. Files are never altered, and gaps stay gaps.

Velocities are m/s, density g/cm³, depths metres and times two-way ms.
"""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.project.conditioning import (
    Cut,
    DensityPrediction,
    FluidSubstitution,
    ShearPrediction,
)
from lithocube.rockphysics import empirical
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.drift import Drift, calibrated_time, corrected_sonic, sonic_drift
from lithocube.rockphysics.rocks import FLUIDS, RockModel, substitute_fluid
from lithocube.survey.placement import Placement, TimeDepth
from lithocube.survey.well import Well

# Reading and replacing logs.

ELASTIC = ("vp", "vs", "rho")
# A curve is in percent if its median or its 97th percentile passes these. An unclipped
# saturation passes 1.5 in tight rock, so high values alone must go further to mean percent.
_HIGHEST_MEDIAN_FRACTION = 1.5
_HIGHEST_PEAK_FRACTION = 8


def needed(well: Well, name: str, purpose: str) -> Floats:
    """A log, or an error saying that `purpose` needs it."""
    require(
        well.has(name),
        f"{purpose} needs {describe(name).label}, which well '{well.name}' lacks.",
        "Choose the curve in the well's settings, or leave this step out for the well.",
    )
    return well.values(name)


def fraction(values: Floats) -> Floats:
    """A volume fraction from 0 to 1, whether the curve is a fraction or in percent."""
    known = values[np.isfinite(values)]
    if known.size:
        median, peak = np.percentile(known, [50, 97])
        if median > _HIGHEST_MEDIAN_FRACTION or peak > _HIGHEST_PEAK_FRACTION:
            values = values / 100
    return np.clip(values, 0, 1)


def passes(values: Floats, cut: Cut) -> Mask:
    """Where values lie within a cut-off, ends included. A gap does not pass."""
    low = -np.inf if cut.minimum is None else cut.minimum
    high = np.inf if cut.maximum is None else cut.maximum
    return (values >= low) & (values <= high)


def rock_logs(well: Well) -> dict[str, Floats]:
    """The logs of elastic properties: velocities, density, impedances, moduli and Vp/Vs."""
    return {
        name: log for name, log in well.logs.items() if describe(name).dimension or name == "vp_vs"
    }


def with_logs(well: Well, **logs: Floats) -> Well:
    return dataclasses.replace(well, logs={**well.logs, **logs})


def with_elastic(well: Well, **changed: Floats) -> Well:
    """New Vp, Vs or density, and with them any impedance or ratio that the file holds.

    Otherwise such a log, being the shorter route to λρ and μρ, would hide the change.
    """
    combined_logs = rock_logs(well).keys() - set(ELASTIC)
    if not combined_logs:
        return with_logs(well, **changed)

    before = {name: well.values(name) for name in ELASTIC if well.has(name)}
    elastic = before | changed
    logs = dict(elastic)
    as_in_files = Catalogue()  # A file's logs take no account of the project's constants.
    for name in combined_logs & as_in_files.reachable(elastic):
        sources = as_in_files.plan([name], elastic).sources
        moved = np.zeros(well.md.shape, bool)
        for source in changed.keys() & sources.keys():
            moved |= changed[source] != well.values(source)
        derived = as_in_files.derive([name], elastic)[name]
        logs[name] = np.where(moved & np.isfinite(derived), derived, well.logs[name])

    # Once it is stored, a derived log does not show which predictions it rests on.
    predicted = dict(well.predicted)
    for name in before.keys() - well.logs.keys():
        inherited = well.predicted_in((name,))
        if inherited.any():
            predicted[name] = inherited
    return dataclasses.replace(with_logs(well, **logs), predicted=predicted)


# Predicting density and shear.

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


# Correcting the sonic's drift from the checkshots.

_LARGE_VP_CHANGE = 0.1


class _SonicAndShots(NamedTuple):
    """Both depths are true vertical, below the well's datum."""

    log_tvd: Floats
    vp: Floats
    shot_tvd: Floats
    shot_time: Floats


def measure_drift(well: Well, placement: Placement) -> Drift:
    """The checkshots' time against that of the sonic, integrated over true vertical depth."""
    log_tvd, vp, shot_tvd, shot_time = _sonic_and_shots(well, placement)
    return sonic_drift(log_tvd, vp, shot_tvd, shot_time)


def correct_drift(well: Well, placement: Placement) -> Well:
    """Shift the slowness between checkshots so that the integrated sonic passes through them.

    The well's times then follow the corrected sonic, and the table where that gives none.
    """
    log_tvd, logged_vp, shot_tvd, shot_time = _sonic_and_shots(well, placement)
    vp = corrected_sonic(log_tvd, logged_vp, shot_tvd, shot_time)
    sonic_twt = calibrated_time(log_tvd, vp, shot_tvd, shot_time) + placement.time_shift
    table_twt = well.place.get("twt", np.nan)
    twt = np.where(np.isfinite(sonic_twt), sonic_twt, table_twt)

    notes = well.notes
    large_changes = np.count_nonzero(np.abs(vp / logged_vp - 1) > _LARGE_VP_CHANGE)
    if large_changes:
        notes += (
            f"Drift correction changes Vp by over {_LARGE_VP_CHANGE:.0%} at {large_changes} "
            "samples, and λρ with it. Check the checkshots for noisy picks.",
        )
    corrected = with_elastic(well, vp=vp)
    return dataclasses.replace(corrected, place={**well.place, "twt": twt}, notes=notes)


def _sonic_and_shots(well: Well, placement: Placement) -> _SonicAndShots:
    table = placement.time_depth
    if table is None:
        raise LithocubeError(
            f"Drift correction needs checkshots, which well '{well.name}' lacks.",
            "Add a time-depth table, or leave this step out for the well.",
        )
    log_tvd = placement.path().at(well.md).tvd
    vp = needed(well, "vp", "Drift correction")
    logged = np.isfinite(vp)
    require(logged.sum() >= 2, f"Well '{well.name}' has no sonic log to correct.")

    shot_depth, shot_time = np.array(table.rows, np.float64).T
    shot_tvd = _as_tvd(shot_depth, table, placement)
    require(
        np.all(np.diff(log_tvd[logged]) > 0) and np.all(np.diff(shot_tvd) > 0),
        "Drift correction needs a well that only goes down.",
    )
    return _SonicAndShots(log_tvd, vp, shot_tvd, shot_time)


def _as_tvd(depth: Floats, table: TimeDepth, placement: Placement) -> Floats:
    """The table's depths as true vertical depths below the well's datum."""
    if table.depth == "md":
        return placement.path().at(depth).tvd
    if table.depth == "tvdss":
        if placement.datum is None:
            raise LithocubeError("Checkshots in TVDSS need the well's datum elevation.")
        return depth + placement.datum
    return depth


# Substituting fluids.


class FluidCases(NamedTuple):
    cases: dict[str, Well]  # The well with each fluid.
    substituted: Mask  # Elsewhere, every case has the logs as they were.
    refused: int  # Samples that were chosen, but imply an impossible dry rock.


def fluid_cases(well: Well, how: FluidSubstitution, model: RockModel, zone: Mask) -> FluidCases:
    """Gassmann's substitution of brine, oil and gas, in the zone's clean samples.

    With no porosity curve, porosity = (grain density − ρ) / (grain density − fluid density).
    """
    purpose = "Fluid substitution"
    logs = {name: needed(well, name, purpose) for name in ELASTIC}
    shale = fraction(needed(well, "vsh", purpose))
    water: Floats | float = 1.0
    if how.saturation_curve:
        water = fraction(needed(well, how.saturation_curve, purpose))

    grains = model.solid(how.rock, shale)
    fluid_in_place = model.pore_fluid(how.in_place, water)
    if how.porosity_curve:
        porosity = fraction(needed(well, how.porosity_curve, purpose))
    else:
        porosity = (grains.density - logs["rho"]) / (grains.density - fluid_in_place.density)

    has_all_logs = np.isfinite(logs["vp"] + logs["vs"] + logs["rho"] + porosity + water)
    chosen = zone & (shale <= how.most_shale) & has_all_logs

    cases: dict[str, Well] = {}
    substituted = chosen
    for fluid in FLUIDS:
        new_fluid = model.pore_fluid(fluid, how.water_left)
        modelled = substitute_fluid(logs, porosity, grains.bulk, fluid_in_place, new_fluid)
        substituted = chosen & np.isfinite(modelled["vp"])
        new_logs = {name: np.where(substituted, modelled[name], logs[name]) for name in ELASTIC}
        cases[fluid] = with_elastic(well, **new_logs)
    refused = int((chosen & ~substituted).sum())
    return FluidCases(cases, substituted, refused)
