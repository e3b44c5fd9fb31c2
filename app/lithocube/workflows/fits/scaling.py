"""Scaling a volume to the logs along the wells."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.rockphysics.attributes import RELATIVE_OF, Catalogue
from lithocube.rockphysics.lines import finite_pairs, fit_line
from lithocube.rockphysics.log_filters import running_mean
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.workflows.fits.training import (
    training_wells,
)
from lithocube.workflows.loading.conditioning import ELASTIC
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell


class Tie(NamedTuple):
    """One volume against the upscaled logs. `gain` and `offset` replace its present ones."""

    seismic: np.ndarray
    logs: np.ndarray
    correlation: float
    bias: float
    gain: float
    offset: float


def _at_seismic_scale(well: PreparedWell, name: str, catalogue: Catalogue) -> np.ndarray:
    values = dataclasses.replace(well.upscaled, catalogue=catalogue).values(name)
    if RELATIVE_OF.get(name, name) in {*catalogue.reachable(ELASTIC), "intercept", "gradient"}:
        return values
    # Backus averaging leaves other curves alone, and their full spread would inflate the gain.
    reach = (well.entry.conditioning.backus_length or well.upscaling_length) / 2
    return running_mean(well.raw.md, values, reach, reach)


def tie_volume(inputs: Inputs, name: str) -> Tie:
    """The scaling that gives the volume the logs' mean and spread along the wells.

    Least squares would shrink the cloud towards its mean, and with it every anomaly.
    """
    source = next((volume for volume in inputs.project.volumes if volume.name == name), None)
    if source is None:
        raise LithocubeError(f"No volume holds '{name}'.", "Choose a loaded volume.")
    wells = training_wells(inputs)
    seismic = np.concatenate(
        [well.source("seismic").logs.get(name, well.raw.md * np.nan) for well in wells]
    )
    # The volume is compared under the constant that it was made with.
    made_with = inputs.project.volume_catalogue().c_of_supplied(name)
    catalogue = dataclasses.replace(inputs.project.well_catalogue(), c=made_with)
    logs = np.concatenate([_at_seismic_scale(well, name, catalogue) for well in wells])
    seismic, logs = finite_pairs(seismic, logs)
    require(
        seismic.size >= FEWEST_SAMPLES and np.ptp(seismic) > 0 and np.ptp(logs) > 0,
        f"No posted well has {name} within the volume.",
        "Give the wells a position and a time-depth table.",
    )
    gain = float(np.std(logs) / np.std(seismic))
    offset = float(np.mean(logs) - gain * np.mean(seismic))
    return Tie(
        seismic,
        logs,
        fit_line(seismic, logs).correlation,
        float(np.mean(seismic - logs)),
        gain * source.gain,
        gain * source.offset + offset,
    )
