"""Bringing logs to seismic scale: polygons drawn at log scale are too wide for seismic."""

import dataclasses

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.rockphysics.log_filters import (
    RunningMean,
    backus_average,
    thickness_crossed,
    widened,
)
from lithocube.survey.well import Well
from lithocube.workflows.loading.log_edits import ELASTIC, rock_logs, with_elastic, with_logs


def upscale(well: Well, length: float | None) -> Well:
    """The Backus average over `length` metres: harmonic means of ρVp² and ρVs², the mean of ρ.

    The length is vertical thickness, which is what a seismic wave passes through.
    Where density is missing, a log takes its plain running mean rather than vanish.
    """
    if not length:
        return well
    reach = length / 2
    depth = thickness_crossed(well.md, well.position.tvd)

    running_mean = RunningMean(depth, reach, reach, well.md)
    means = {name: running_mean(log) for name, log in rock_logs(well).items()}
    smooth = with_logs(well, **means)

    if well.has("rho"):
        vp, vs, rho = (well.values(name) for name in ELASTIC)
        averages = backus_average(depth, vp, vs, rho, length, well.md)
        elastic = {}
        for name, average in zip(ELASTIC, averages, strict=True):
            if well.has(name):
                elastic[name] = np.where(np.isnan(average), smooth.values(name), average)
        smooth = with_elastic(smooth, **elastic)

    # An average that takes in a predicted sample is itself predicted.
    predicted = {name: widened(depth, mask, reach) for name, mask in smooth.predicted.items()}
    return dataclasses.replace(smooth, predicted=predicted)


def vertical_mean(well: Well, values: Floats, length: float) -> Floats:
    """The plain running mean of a curve, over the same windows as `upscale`."""
    depth = thickness_crossed(well.md, well.position.tvd)
    return RunningMean(depth, length / 2, length / 2, well.md)(values)
