"""The order in which a well's logs are conditioned, after Bello et al."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.project.conditioning import (
    Conditioning,
    Cut,
    DensityPrediction,
    ShaleVolume,
    ShearPrediction,
)
from lithocube.rockphysics import empirical
from lithocube.rockphysics.log_filters import median_filter
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well
from lithocube.workflows.loading.drift_correction import correct_drift, correct_times
from lithocube.workflows.loading.log_edits import needed, passes, rock_logs, with_logs
from lithocube.workflows.loading.prediction import predict_density, predict_shear, with_gaps_filled

_CLEAN_AND_SHALE_PERCENTILES = (5, 95)  # Of the gamma ray, where its ends are not stated.


class SkippedStep(NamedTuple):
    outcome: str  # What the user is left without, such as "No shale volume".
    error: LithocubeError


class _Step(NamedTuple):
    apply: Callable[[Well], Well]
    outcome_if_skipped: str


def condition(
    well: Well, steps: Conditioning, placement: Placement
) -> tuple[Well, list[SkippedStep]]:
    """The conditioned well, and the steps that could not be done.

    Fluid substitution and Backus averaging are not among these: they act on this result.
    """
    skipped = []
    for step in _chain(steps, placement):
        try:
            well = step.apply(well)
        except LithocubeError as error:
            # A copy, since the traceback of the original would keep the well alive.
            copy = LithocubeError(error.cause, error.remedy)
            skipped.append(SkippedStep(step.outcome_if_skipped, copy))
    return well, skipped


def _chain(steps: Conditioning, placement: Placement) -> Iterator[_Step]:
    for cut in steps.good_hole:
        yield _Step(partial(_masked, cut=cut), "Bad hole is not masked")
    if steps.median_length:
        yield _Step(partial(_despiked, length=steps.median_length), "No median filter")
    if steps.shale_volume:
        yield _Step(partial(_with_shale_volume, how=steps.shale_volume), "No shale volume")
    if steps.drift_correction:
        correct = correct_times if steps.drift_time_only else correct_drift
        yield _Step(partial(correct, placement=placement), "No drift correction")
    if steps.density:
        yield _Step(partial(_with_density, how=steps.density), "No predicted density")
    if steps.shear:
        yield _Step(partial(_with_shear, how=steps.shear), "No predicted shear")


def _masked(well: Well, cut: Cut) -> Well:
    """Gaps in the rock logs where the hole is known to be bad."""
    values = needed(well, cut.curve, "Masking bad hole")
    bad_hole = np.isfinite(values) & ~passes(values, cut)
    logs = {name: np.where(bad_hole, np.nan, log) for name, log in rock_logs(well).items()}
    return with_logs(well, **logs)


def _despiked(well: Well, length: float) -> Well:
    """A running median of the rock logs, over `length` metres of hole."""
    logs = {name: median_filter(well.md, log, length) for name, log in rock_logs(well).items()}
    return with_logs(well, **logs)


def _with_shale_volume(well: Well, how: ShaleVolume) -> Well:
    """From the index (GR − clean) / (shale − clean), as it is or by Larionov."""
    gamma = needed(well, "gr", "Shale volume")
    require(np.isfinite(gamma).any(), f"The gamma ray of well '{well.name}' is empty.")
    low, high = np.nanpercentile(gamma, _CLEAN_AND_SHALE_PERCENTILES)
    clean = low if how.clean is None else how.clean
    shale = high if how.shale is None else how.shale
    return with_logs(well, vsh=empirical.shale_volume(gamma, clean, shale, how.method))


def _with_density(well: Well, how: DensityPrediction) -> Well:
    return with_gaps_filled(well, "rho", predict_density(well, how))


def _with_shear(well: Well, how: ShearPrediction) -> Well:
    return with_gaps_filled(well, "vs", predict_shear(well, how))
