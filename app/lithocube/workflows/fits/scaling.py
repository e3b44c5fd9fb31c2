"""Scaling a volume to the logs along the wells."""

import dataclasses
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.rockphysics.attributes import RELATIVE_OF
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.lines import fit_line
from lithocube.schemes.density import FEWEST_SAMPLES
from lithocube.survey.fit_origin import FitOrigin
from lithocube.workflows.fits.training import training_wells
from lithocube.workflows.fits.zone_filter import in_zone, within
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.log_edits import ELASTIC
from lithocube.workflows.loading.upscaling import vertical_mean
from lithocube.workflows.loading.wells import PreparedWell


class Scaling(NamedTuple):
    """One volume against the upscaled logs. `gain` and `offset` replace its present ones."""

    seismic: Floats
    logs: Floats
    correlation: float
    bias: float  # The mean of the seismic less the logs.
    gain: float
    offset: float
    record: FitOrigin

    def applied_to(self, volume: VolumeFile) -> VolumeFile:
        return replace(volume, gain=self.gain, offset=self.offset, gain_fit=self.record)


class _Pairs(NamedTuple):
    """The volume and the logs, at the samples that have both."""

    seismic: Floats
    logs: Floats
    wells: tuple[str, ...]  # Those that have any such sample.


def fit_scaling(inputs: Inputs, name: str, zone: str | None = None) -> Scaling:
    """The scaling that gives the volume the logs' mean and spread along the wells.

    Least squares would shrink the cloud towards its mean, and with it every anomaly.
    """
    volumes = {volume.name: volume for volume in inputs.project.volumes}
    if name not in volumes:
        raise LithocubeError(f"No volume holds '{name}'.", "Choose a loaded volume.")
    seismic, logs, wells = _seismic_and_logs(inputs, name, zone)
    unread = [note for well in inputs.wells for note in well.source("seismic").notes]
    require(
        seismic.size >= FEWEST_SAMPLES and np.ptp(seismic) > 0 and np.ptp(logs) > 0,
        f"No posted well has {name} within the volume{within(zone)}.",
        unread[0] if unread else "Give the wells a position and times, in Data > Well position.",
    )
    # The seismic was read with its present scaling, so this one comes on top of that.
    gain = float(np.std(logs) / np.std(seismic))
    offset = float(np.mean(logs) - gain * np.mean(seismic))
    whole_gain = gain * volumes[name].gain
    whole_offset = gain * volumes[name].offset + offset
    return Scaling(
        seismic=seismic,
        logs=logs,
        correlation=fit_line(seismic, logs).correlation,
        bias=float(np.mean(seismic - logs)),
        gain=whole_gain,
        offset=whole_offset,
        record=FitOrigin(wells, (whole_gain, whole_offset), zone),
    )


def _seismic_and_logs(inputs: Inputs, name: str, zone: str | None) -> _Pairs:
    # The volume is compared under the constant that it was made with.
    made_with = inputs.project.volume_catalogue().c_of_supplied(name)
    catalogue = dataclasses.replace(inputs.project.well_catalogue(), c=made_with)
    seismic = []
    logs = []
    used_wells = []
    for well in training_wells(inputs):
        along = _volume_along(well, name)
        log = _log_at_seismic_scale(well, name, catalogue)
        used = np.isfinite(along) & np.isfinite(log) & in_zone(well, zone)
        seismic.append(along[used])
        logs.append(log[used])
        if used.any():
            used_wells.append(well.name)
    return _Pairs(np.concatenate(seismic), np.concatenate(logs), tuple(used_wells))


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
