"""Bringing logs to seismic scale: polygons drawn at log scale are too wide for seismic."""

import dataclasses

import numpy as np

from lithocube.rockphysics.log_filters import RunningMean, backus_average, widened
from lithocube.survey.well import Well
from lithocube.workflows.loading.log_edits import ELASTIC, rock_logs, with_elastic, with_logs


def upscale(well: Well, length: float | None) -> Well:
    """The Backus average over `length` metres: harmonic means of ρVp² and ρVs², the mean of ρ.

    Where density is missing, a log takes its plain running mean rather than vanish.
    """
    if not length:
        return well
    reach = length / 2

    running_mean = RunningMean(well.md, reach, reach)
    means = {name: running_mean(log) for name, log in rock_logs(well).items()}
    smooth = with_logs(well, **means)

    if well.has("rho"):
        vp, vs, rho = (well.values(name) for name in ELASTIC)
        averages = backus_average(well.md, vp, vs, rho, length)
        elastic = {}
        for name, average in zip(ELASTIC, averages, strict=True):
            if well.has(name):
                elastic[name] = np.where(np.isnan(average), smooth.values(name), average)
        smooth = with_elastic(smooth, **elastic)

    # An average that takes in a predicted sample is itself predicted.
    predicted = {name: widened(well.md, mask, reach) for name, mask in smooth.predicted.items()}
    return dataclasses.replace(smooth, predicted=predicted)
