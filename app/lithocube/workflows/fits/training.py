"""The samples that fits learn from. Blind wells take part in none of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.volume import spread_traces
from lithocube.project.edits import change_scheme
from lithocube.project.model import Project
from lithocube.schemes.fit_data import LabelledSamples, SampleSource
from lithocube.survey.samples import Samples
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.log_edits import fraction
from lithocube.workflows.loading.wells import PreparedWell

_TYPICAL_SAMPLES = 400_000


class Pooled(NamedTuple):
    samples: Samples
    labels: Codes


def training_wells(inputs: Inputs) -> list[PreparedWell]:
    wells = [well for well in inputs.wells if not well.entry.blind]
    require(wells, "There is no well to fit to (blind wells are left out).", "Add a well.")
    return wells


def pooled(
    wells: Sequence[PreparedWell], names: Iterable[str], source: SampleSource = "logs"
) -> Pooled:
    """The wells' samples end to end, and their labels."""
    attributes = tuple(names)
    samples = Samples.joined([well.samples(attributes, source) for well in wells])
    labels = np.concatenate([well.labels for well in wells])
    return Pooled(samples, labels)


def typical_values(inputs: Inputs, names: Sequence[str]) -> dict[str, Floats]:
    """Samples from all through the volumes or, where those cannot supply them, from the wells."""
    if inputs.wells and not _volumes_supply(inputs, names):
        return pooled(training_wells(inputs), names).samples.values
    sampler = Sampler(inputs.seismic, names)
    trace_count = _TYPICAL_SAMPLES // sampler.grid.z.count + 1
    traces = spread_traces(sampler.primary.layout, trace_count)
    return sampler.read(sampler.primary.index.cell_of_trace[traces]).values


def _volumes_supply(inputs: Inputs, names: Sequence[str]) -> bool:
    return set(names) <= set(inputs.seismic.attributes())


@dataclass(frozen=True)
class TrainingData:
    """Loaded inputs as the `FitData` that schemes learn from.

    `project` gives the classes, which may have been renamed since the inputs were loaded.
    """

    inputs: Inputs
    project: Project
    monitor: Monitor = SILENT

    @property
    def class_names(self) -> dict[int, str]:
        return self.project.class_names()

    def typical(self, names: Sequence[str]) -> dict[str, Floats]:
        return typical_values(self.inputs, names)

    def extremes(self, names: Sequence[str]) -> dict[str, Floats]:
        if _volumes_supply(self.inputs, names):
            return Sampler(self.inputs.seismic, names).extremes(self.monitor)
        return self.typical(names)  # Every sample of the wells.

    def labelled(
        self, names: Sequence[str], source: SampleSource = "logs", zones: Sequence[str] = ()
    ) -> LabelledSamples:
        wells = training_wells(self.inputs)
        for well in wells:
            well.require_zones(zones)
        samples, labels = pooled(wells, names, source)
        labelled_wells = tuple(well.name for well in wells if well.labels.any())
        return LabelledSamples(samples, labels, labelled_wells)

    def porosity(self) -> Floats:
        wells = training_wells(self.inputs)
        return np.concatenate([fraction(well.logs.values("porosity")) for well in wells])


def with_scheme_completed(project: Project, inputs: Inputs, monitor: Monitor = SILENT) -> Project:
    """The project with whatever its active scheme leaves to the data written in."""
    scheme = project.scheme()
    if scheme.is_complete:
        return project
    return change_scheme(project, scheme.completed(TrainingData(inputs, project, monitor)))
