"""Scaling a volume to the logs along the wells."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.rockphysics.attributes import RELATIVE_OF
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.lines import finite_pairs, fit_line
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.workflows.fits.training import training_wells
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.log_edits import ELASTIC
from lithocube.workflows.loading.upscaling import vertical_mean
from lithocube.workflows.loading.wells import PreparedWell


class Tie(NamedTuple):
    """One volume against the upscaled logs. `gain` and `offset` replace its present ones."""

    seismic: Floats
    logs: Floats
    correlation: float
    bias: float  # The mean of the seismic less the logs.
    gain: float
    offset: float


def tie_volume(inputs: Inputs, name: str) -> Tie:
    """The scaling that gives the volume the logs' mean and spread along the wells.

    Least squares would shrink the cloud towards its mean, and with it every anomaly.
    """
    volumes = {volume.name: volume for volume in inputs.project.volumes}
    if name not in volumes:
        raise LithocubeError(f"No volume holds '{name}'.", "Choose a loaded volume.")
    seismic, logs = _seismic_and_logs(inputs, name)
    unread = [note for well in inputs.wells for note in well.source("seismic").notes]
    require(
        seismic.size >= FEWEST_SAMPLES and np.ptp(seismic) > 0 and np.ptp(logs) > 0,
        f"No posted well has {name} within the volume.",
        unread[0] if unread else "Give the wells a position and times, in Data > Well position.",
    )
    # The seismic was read with its present scaling, so this one comes on top of that.
    gain = float(np.std(logs) / np.std(seismic))
    offset = float(np.mean(logs) - gain * np.mean(seismic))
    return Tie(
        seismic=seismic,
        logs=logs,
        correlation=fit_line(seismic, logs).correlation,
        bias=float(np.mean(seismic - logs)),
        gain=gain * volumes[name].gain,
        offset=gain * volumes[name].offset + offset,
    )


def _seismic_and_logs(inputs: Inputs, name: str) -> tuple[Floats, Floats]:
    """The volume and the logs, at the training wells' samples that have both."""
    wells = training_wells(inputs)
    # The volume is compared under the constant that it was made with.
    made_with = inputs.project.volume_catalogue().c_of_supplied(name)
    catalogue = dataclasses.replace(inputs.project.well_catalogue(), c=made_with)
    seismic = np.concatenate([_volume_along(well, name) for well in wells])
    logs = np.concatenate([_log_at_seismic_scale(well, name, catalogue) for well in wells])
    return finite_pairs(seismic, logs)


def _volume_along(well: PreparedWell, name: str) -> Floats:
    no_data = np.full(well.raw.md.shape, np.nan)
    return well.source("seismic").logs.get(name, no_data)


def _log_at_seismic_scale(well: PreparedWell, name: str, catalogue: Catalogue) -> Floats:
    values = dataclasses.replace(well.upscaled, catalogue=catalogue).values(name)
    from_elastic_logs = {*catalogue.reachable(ELASTIC), "intercept", "gradient"}
    if RELATIVE_OF.get(name, name) in from_elastic_logs:
        return values
    # Backus averaging leaves other curves alone, and their full spread would inflate the gain.
    length = well.entry.conditioning.backus_length or well.upscaling_length
    return vertical_mean(well.fine, values, length)
