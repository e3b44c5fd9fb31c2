"""The samples that fits learn from. Blind wells take part in none of them."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Codes, Floats, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.sampler import Sampler
from lithocube.formats.segy.volume import spread_traces
from lithocube.project.edits import change_scheme
from lithocube.project.model import Project
from lithocube.schemes.fit_data import CubeClasses, LabelledSamples, SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.survey.samples import Samples
from lithocube.workflows.fits.cube_classes import cube_classes
from lithocube.workflows.fits.cube_draw import draw_cube, zone_extremes
from lithocube.workflows.fits.zone_filter import LostZoneError, in_zone, known_zone, labels_in_zone
from lithocube.workflows.loading.inputs import Inputs, load_inputs
from lithocube.workflows.loading.log_edits import fraction
from lithocube.workflows.loading.posting import extract_seismic
from lithocube.workflows.loading.wells import PreparedWell

_TYPICAL_SAMPLES = 400_000
_OTHER_ZONE = "Choose another zone filter, or none."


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
    `zone` is the zone filter. It is not read from the project's view, because what a scheme leaves
    to the data must not depend on the view.
    """

    inputs: Inputs
    project: Project
    monitor: Monitor = SILENT
    zone: str | None = None

    def __post_init__(self) -> None:
        if self.zone is not None:
            self.inputs.project.zone(self.zone)  # Raises if there is none of that name.

    @property
    def class_names(self) -> dict[int, str]:
        return self.project.class_names()

    @property
    def has_volumes(self) -> bool:
        return bool(self.project.volumes)

    def within(self, zone: str | None) -> "TrainingData":
        self._require_zones([zone])
        return replace(self, zone=zone)

    def _require_zones(self, names: Iterable[str | None]) -> None:
        """The record of a fit outlives its zones."""
        for name in names:
            if name and not known_zone(self.inputs.project, name):
                raise LostZoneError.of(name)

    def as_in_cube(self, axes: tuple[str, str], zone: str | None = None) -> CubeClasses:
        zones = [name for name in dict.fromkeys((self.zone, zone)) if name is not None]
        self._require_zones(zones)
        return cube_classes(self.inputs, self.project, zones, axes, self.monitor)

    def typical(self, names: Sequence[str]) -> dict[str, Floats]:
        if self.zone is None:
            return typical_values(self.inputs, names)
        if self.inputs.wells and not _volumes_supply(self.inputs, names):
            return self.labelled(names).samples.values
        sampler = Sampler(self.inputs.seismic, names, [self.zone])
        return self._not_empty(draw_cube(sampler, self.monitor))

    def extremes(self, names: Sequence[str]) -> dict[str, Floats]:
        if not _volumes_supply(self.inputs, names):
            return self.typical(names)  # Every sample of the wells.
        sampler = Sampler(self.inputs.seismic, names, [self.zone])
        if self.zone is None:
            return sampler.extremes(self.monitor)
        return self._not_empty(zone_extremes(sampler, self.monitor))

    def _not_empty(self, values: dict[str, Floats]) -> dict[str, Floats]:
        has_data = all(each.size for each in values.values())
        require(has_data, f"The volumes have no data in zone '{self.zone}'.", _OTHER_ZONE)
        return values

    def labelled(
        self, names: Sequence[str], source: SampleSource = "logs", zones: Sequence[str] = ()
    ) -> LabelledSamples:
        self._require_zones(zones)
        wells = training_wells(self.inputs)
        for well in wells:
            well.require_zones(zones)
        if source == "seismic":
            wells = [self._with_seismic(well) for well in wells]
        samples, labels = pooled(wells, names, source)
        inside = self._inside(wells)
        labelled = (well.name for well in wells if labels_in_zone(well, self.zone).any())
        with_data = (well.name for well in wells if self._has_data(well, names, source))
        return LabelledSamples(
            samples.taken(inside), labels[inside], tuple(labelled), tuple(with_data)
        )

    def _has_data(self, well: PreparedWell, names: Sequence[str], source: SampleSource) -> bool:
        values = well.samples(tuple(names), source).values.values()
        has_all = np.logical_and.reduce([np.isfinite(each) for each in values])
        return bool(np.any(has_all & in_zone(well, self.zone)))

    def _with_seismic(self, well: PreparedWell) -> PreparedWell:
        """The volumes are read along it, if that was not done on loading."""
        return replace(
            well, seismic=well.seismic or extract_seismic(well.fine, self.inputs.seismic)
        )

    def porosity(self) -> Floats:
        wells = training_wells(self.inputs)
        porosity = np.concatenate([fraction(well.logs.values("porosity")) for well in wells])
        return porosity[self._inside(wells)]

    def _inside(self, wells: Sequence[PreparedWell]) -> Mask:
        inside = np.concatenate([in_zone(well, self.zone) for well in wells])
        require(
            inside.any(),
            f"No well has a sample in zone '{self.zone}' (blind wells are left out).",
            _OTHER_ZONE,
        )
        return inside


def load_to_classify(project: Project, scheme: Scheme, monitor: Monitor) -> Inputs:
    """The scheme's volumes, and the wells too if what it leaves out depends on them.

    A cube can be made without the wells, so one that cannot be read is only warned of.
    """
    names = scheme.attributes()
    if scheme.is_complete or not scheme.completes_from_wells:
        return load_inputs(project, monitor, wells=False, attributes=names)
    try:
        return load_inputs(project, monitor, attributes=names)
    except LithocubeError as error:
        # If the fault lies in a volume, this raises it again.
        inputs = load_inputs(project, monitor, wells=False, attributes=names)
        note = f"{error.cause} So the scheme's thresholds are from the volumes alone."
        return replace(inputs, notes=inputs.notes | {os.fspath(error.path or "Wells"): [note]})


def with_scheme_completed(project: Project, inputs: Inputs, monitor: Monitor = SILENT) -> Project:
    """The project with whatever its active scheme leaves to the data written in."""
    scheme = project.scheme()
    if scheme.is_complete:
        return project
    return change_scheme(project, scheme.completed(TrainingData(inputs, project, monitor)))
