"""A project's wells, conditioned, placed, labelled and tied to the volumes."""

import dataclasses
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lithocube.base.arrays import Codes, Floats, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic
from lithocube.project.conditioning import Conditioning, FluidSubstitution
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.attributes import RELATIVE_OF, USES_C
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.rocks import RockModel
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Domain, Grid
from lithocube.survey.placement import Placement
from lithocube.survey.samples import Samples
from lithocube.survey.well import Well
from lithocube.workflows.loading.conditioning import FluidCases, fluid_cases
from lithocube.workflows.loading.conditioning_chain import SkippedStep, condition
from lithocube.workflows.loading.labels import label_well
from lithocube.workflows.loading.upscaling import upscale


@dataclass(frozen=True, eq=False)
class PreparedWell:
    """A well at each stage of its preparation. Every stage has the same measured depths."""

    entry: WellEntry
    raw: Well  # As read, and placed.
    fine: Well  # Conditioned.
    logs: Well  # After the well's own Backus average, if it has one.
    labels: Codes  # The known class of each sample; 0 where there is none.
    zones: dict[str, Mask]
    fluid_cases: dict[str, Well]  # `logs` with each pore fluid, if substitution is asked for.
    substituted: Mask
    upscaling_length: float  # The project's, in metres.
    warnings: tuple[str, ...]
    seismic: Well | None = None  # The volumes along its path, if they were extracted.

    @property
    def name(self) -> str:
        return self.raw.name

    @property
    def placement(self) -> Placement:
        return self.entry.placement or Placement()

    @cached_property
    def upscaled(self) -> Well:
        """At seismic scale: by its own Backus length if it has one, else by the project's."""
        return upscale(self.fine, self.entry.conditioning.backus_length or self.upscaling_length)

    def is_blind_to(self, scheme: Scheme) -> bool:
        """Whether it is marked blind, and the scheme really was fitted without it."""
        return self.entry.blind and not scheme.saw(self.name)

    def source(self, kind: SampleSource) -> Well:
        """Its logs, upscaled logs, or the seismic along it (with no logs if there is none)."""
        if kind == "logs":
            return self.logs
        if kind == "upscaled":
            return self.upscaled
        return self.seismic or Well(self.name, self.raw.md, curves={}, logs={})

    def samples(self, names: tuple[str, ...], kind: SampleSource = "logs") -> Samples:
        well = self.source(kind)
        return Samples({name: well.values(name) for name in names}, self.zones)

    def classify(self, scheme: Scheme, kind: SampleSource = "logs") -> Codes:
        samples = self.samples(scheme.attributes(), kind)
        return classify_samples(scheme, samples, self.raw.md.size)


def classify_samples(scheme: Scheme, samples: Samples, count: int) -> Codes:
    """A scheme that uses no attribute yet leaves everything unclassified."""
    if not scheme.attributes():
        return np.zeros(count, np.int8)
    return scheme.classify(samples.values, samples.zones)


# Preparing a well.


def prepare_well(entry: WellEntry, read: Well, seismic: Seismic, strict: bool) -> PreparedWell:
    """Place, condition and label a well, find its zones, and substitute its fluids.

    Unless `strict`, a step that cannot be done is left out with a warning.
    """
    project = seismic.project
    steps = entry.conditioning
    warnings = _Warnings(strict)

    raw, fine, skipped_steps = _conditioned(entry, read, project)
    for skipped in skipped_steps:
        warnings.skip(skipped.outcome, skipped.error)
    warnings.lines += fine.notes

    labels = _labels(fine, entry, warnings)
    zones = _zone_masks(fine, entry.placement or Placement(), seismic)
    fluids = _substituted(fine, steps.fluids, project.rock_model, zones, warnings)
    for name, predicted in fine.predicted.items():
        if predicted.any():
            warnings.add(f"{predicted.sum()} samples of {name} are predicted, not measured.")

    length = steps.backus_length
    return PreparedWell(
        entry=entry,
        raw=raw,
        fine=fine,
        logs=upscale(fine, length),
        labels=labels,
        zones=zones,
        fluid_cases={fluid: upscale(case, length) for fluid, case in fluids.cases.items()},
        substituted=fluids.substituted,
        upscaling_length=project.settings.upscaling_length,
        warnings=tuple(warnings.lines),
    )


class _Warnings:
    def __init__(self, strict: bool) -> None:
        self._strict = strict
        self.lines: list[str] = []

    def add(self, line: str) -> None:
        self.lines.append(line)

    def skip(self, outcome: str, error: LithocubeError) -> None:
        """Tell of a step that could not be done; if strict, by raising."""
        if self._strict:
            raise LithocubeError(error.cause, error.remedy, error.path)
        self.add(f"{outcome}: {error}")


class _Recipe(NamedTuple):
    """All that conditioning depends on, apart from the logs."""

    name: str
    placement: Placement
    steps: Conditioning
    catalogue: Catalogue
    low_cut_hz: float


class _Conditioned(NamedTuple):
    raw: Well
    fine: Well
    skipped_steps: list[SkippedStep]


_LAST_CONDITIONED: WeakKeyDictionary[Well, tuple[_Recipe, _Conditioned]] = WeakKeyDictionary()


def _conditioned(entry: WellEntry, read: Well, project: Project) -> _Conditioned:
    """The last result for each well is kept, so that a Backus slider redoes only the averaging."""
    recipe = _Recipe(
        name=entry.name or read.name,
        placement=entry.placement or Placement(),
        steps=replace(entry.conditioning, backus_length=None, fluids=None),
        catalogue=project.well_catalogue(),
        low_cut_hz=project.settings.low_cut_hz,
    )
    if read in _LAST_CONDITIONED:
        last_recipe, last_result = _LAST_CONDITIONED[read]
        if last_recipe == recipe:
            return last_result

    raw = dataclasses.replace(
        read,
        name=recipe.name,
        place=recipe.placement.locate(read.md),
        catalogue=recipe.catalogue,
        low_cut_hz=recipe.low_cut_hz,
    )
    fine, skipped_steps = condition(raw, recipe.steps, recipe.placement)
    result = _Conditioned(raw, fine, skipped_steps)
    _LAST_CONDITIONED[read] = (recipe, result)
    return result


def _labels(well: Well, entry: WellEntry, warnings: _Warnings) -> Codes:
    try:
        return label_well(well, entry.labels)
    except LithocubeError as error:
        warnings.skip("Not labelled", error)
        return np.zeros(well.md.shape, np.int8)


def _substituted(
    well: Well,
    how: FluidSubstitution | None,
    model: RockModel,
    zones: dict[str, Mask],
    warnings: _Warnings,
) -> FluidCases:
    no_cases = FluidCases(cases={}, substituted=np.zeros(well.md.shape, bool), refused=0)
    if how is None:
        return no_cases

    inside = zones[how.zone] if how.zone else np.ones(well.md.shape, bool)
    try:
        fluids = fluid_cases(well, how, model, inside)
    except LithocubeError as error:
        warnings.skip("No fluid substitution", error)
        return no_cases

    if fluids.refused:
        warnings.add(f"{fluids.refused} samples imply an impossible dry rock and keep their fluid.")
    elif not fluids.substituted.any():
        warnings.add("No sample is substituted: none is clean enough, with all logs.")
    return fluids


def _zone_masks(well: Well, placement: Placement, seismic: Seismic) -> dict[str, Mask]:
    surfaces = _surfaces_along(well, seismic)
    zones = seismic.project.zones
    return {zone.name: zone.in_well(placement, well.place, surfaces) for zone in zones}


def _surfaces_along(well: Well, seismic: Seismic) -> dict[str, Floats]:
    """The z of each horizon that bounds a zone, at the map position of each log sample."""
    bounding = {name for zone in seismic.project.zones for name in zone.horizons}
    surfaces = {}
    for name in bounding & seismic.horizons.keys():
        grid = _first_grid_in(seismic.horizons[name].domain, seismic)
        if grid is None:
            continue
        with suppress(LithocubeError):  # The zone is then empty in this well, and says so.
            path = on_grid(well, grid)
            cells = grid.cells_at(path.inline, path.crossline)
            surfaces[name] = seismic.surface(name, grid)[cells]
    return surfaces


def _first_grid_in(domain: Domain, seismic: Seismic) -> Grid | None:
    for volume in seismic.volumes.values():
        if volume.grid.domain == domain:
            return volume.grid
    return None


# A well among the volumes.


class GridPath(NamedTuple):
    """Where each log sample lies in a volume; NaN where it has no place."""

    inline: Floats  # Fractional line numbers.
    crossline: Floats
    z: Floats  # Two-way time in ms, or metres below sea level.


def on_grid(well: Well, grid: Grid) -> GridPath:
    z = well.place["twt" if grid.domain == "time" else "tvdss"]
    if not grid.has_coordinates:
        return GridPath(np.full_like(z, np.nan), np.full_like(z, np.nan), z)
    inline, crossline = grid.to_lines(well.place["x"], well.place["y"])
    return GridPath(inline, crossline, z)


def why_not_posted(well: PreparedWell, grid: Grid) -> str:
    """Why the well cannot be drawn in this volume; empty if it can."""
    if obstacle := well.placement.obstacle(grid.domain):
        return obstacle
    if not grid.has_coordinates:
        return "the volume has no coordinates"
    path = on_grid(well.logs, grid)
    in_survey = grid.cells_at(path.inline, path.crossline) >= 0
    if not in_survey.any():
        return "outside the survey"
    in_z_range = grid.z.nearest(path.z[in_survey]) >= 0
    if not in_z_range.any():
        return "its logs are outside the z range"
    return ""


def extract_seismic(well: Well, seismic: Seismic) -> Well | None:
    """The volumes' nearest sample at each log depth, as a well of its own.

    Only what the volumes supply is read, and the relative impedances, which need whole traces.
    The extracted well derives other attributes by the volumes' own recipes.
    """
    available = seismic.attributes()
    relative = [name for name in RELATIVE_OF if name in available]
    logs = {}
    for name in (*seismic.volumes, *relative):
        with suppress(LithocubeError):
            sampler = Sampler(_as_supplied(seismic, name), [name])
            path = on_grid(well, sampler.grid)
            cells = sampler.grid.cells_at(path.inline, path.crossline)
            samples = sampler.grid.z.nearest(path.z)
            if np.any((cells >= 0) & (samples >= 0)):
                logs[name] = sampler.pick(cells, samples).values[name]
    if not logs:
        return None
    catalogue = seismic.project.volume_catalogue()
    return Well(well.name, well.md, curves={}, logs=logs, catalogue=catalogue)


def _as_supplied(seismic: Seismic, name: str) -> Seismic:
    """The seismic with the c of λρ = Ip² − c·Is² that this volume was made with."""
    if name not in USES_C:
        return seismic
    project = seismic.project
    made_with = project.volume_catalogue().c_of_supplied(name)
    settings = replace(project.settings, lambda_rho_c=made_with)
    return dataclasses.replace(seismic, project=replace(project, settings=settings))
