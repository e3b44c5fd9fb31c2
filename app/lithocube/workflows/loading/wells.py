"""A project's wells, conditioned, placed, labelled and tied to the volumes."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.engine.seismic import Seismic
from lithocube.project.conditioning import Conditioning, FluidSubstitution
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.rocks import RockModel
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.survey.placement import PlacedTop, Placement
from lithocube.survey.samples import Samples
from lithocube.survey.well import Well
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.loading.conditioning import SkippedStep, condition
from lithocube.workflows.loading.fluids import FluidCases, fluid_cases
from lithocube.workflows.loading.indexing import placed, with_usable_tops
from lithocube.workflows.loading.labels import label_well
from lithocube.workflows.loading.time_from_sonic import TimedWell, with_sonic_time
from lithocube.workflows.loading.tops import unplaced_top_warnings, with_time_tops_on
from lithocube.workflows.loading.upscaling import upscale
from lithocube.workflows.loading.well_zones import WellZones, zones_along


@dataclass(frozen=True, eq=False)
class PreparedWell:
    """A well at each stage of its preparation. Every stage has the same measured depths."""

    entry: WellEntry
    raw: Well  # As read, and placed.
    fine: Well  # Conditioned.
    logs: Well  # After the well's own Backus average, if it has one.
    labels: Codes  # The known class of each sample; 0 where there is none.
    zones: dict[str, ZoneMask]
    fluid_cases: dict[str, Well]  # `logs` with each pore fluid, if substitution is asked for.
    substituted: Mask
    upscaling_length: float  # The project's, in metres.
    warnings: tuple[str, ...]
    tops: tuple[PlacedTop, ...] = ()
    zone_failures: dict[str, LithocubeError] = field(default_factory=dict)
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

    def require_zones(self, names: Iterable[str]) -> None:
        """Stop a job that needs a zone which could not be built in this well."""
        for name in names:
            if name in self.zone_failures:
                raise self.zone_failures[name]

    def zone_warnings(self, names: Iterable[str]) -> list[str]:
        """Where these zones are unknown in the well, or miss it."""
        warnings = []
        for name in names:
            unknown = np.count_nonzero(self.zones[name].unknown)
            if unknown:
                warnings.append(
                    f"At {unknown} samples of {self.name} it is not known whether they lie in zone "
                    f"'{name}', for want of a top, a time or a pick of its horizon. Those that its "
                    "rules would match are no data."
                )
            elif not self.zones[name].inside.any():
                warnings.append(
                    f"{self.name} has no sample in zone '{name}', so that zone's rules do not "
                    "apply there."
                )
        return warnings

    def classify(self, scheme: Scheme, kind: SampleSource = "logs") -> Codes:
        self.require_zones(scheme.zones())
        samples = self.samples(scheme.attributes(), kind)
        return classify_samples(scheme, samples, self.raw.md.size)


def classify_samples(scheme: Scheme, samples: Samples, count: int) -> Codes:
    """A scheme that uses no attribute yet leaves everything unclassified."""
    if not scheme.attributes():
        return np.zeros(count, np.int8)
    return scheme.classify(samples.values, samples.zones)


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

    fine, placement, time_warnings = _timed(fine, entry.placement or Placement(), seismic, warnings)
    if fine.position.time_is_approximate:
        raw = dataclasses.replace(raw, place=fine.position)
    placement = with_usable_tops(fine, placement, project.settings.seismic_datum)
    if steps.drift_correction:
        placement = with_time_tops_on(fine.position, placement)
    warnings.lines += time_warnings
    warnings.lines += unplaced_top_warnings(placement, fine.position.datums)

    labels = _labels(fine, entry, warnings)
    zones = zones_along(fine.position, placement, seismic)
    for name, failure in zones.failures.items():
        warnings.add(f"Zone '{name}' cannot be found in this well: {failure}")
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
        zones=zones.masks,
        zone_failures=zones.failures,
        tops=placement.placed_tops(project.settings.seismic_datum),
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
    seismic_datum: float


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
        seismic_datum=project.settings.seismic_datum,
    )
    if read in _LAST_CONDITIONED:
        last_recipe, last_result = _LAST_CONDITIONED[read]
        if last_recipe == recipe:
            return last_result

    raw = dataclasses.replace(
        placed(read, recipe.placement, recipe.seismic_datum),
        name=recipe.name,
        catalogue=recipe.catalogue,
        low_cut_hz=recipe.low_cut_hz,
    )
    fine, skipped_steps = condition(raw, recipe.steps, recipe.placement)
    result = _Conditioned(raw, fine, skipped_steps)
    _LAST_CONDITIONED[read] = (recipe, result)
    return result


def _timed(well: Well, placement: Placement, seismic: Seismic, warnings: _Warnings) -> TimedWell:
    """After conditioning, so that masked and despiked readings are not integrated."""
    if well.index is not None and well.index.kind == "time":  # It has times of its own.
        return TimedWell(well, placement, warnings=[])
    try:
        return with_sonic_time(well, placement, seismic)
    except LithocubeError as error:
        warnings.skip("No time from the sonic", error)
        return TimedWell(well, placement, warnings=[])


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
    zones: WellZones,
    warnings: _Warnings,
) -> FluidCases:
    no_cases = FluidCases(cases={}, substituted=np.zeros(well.md.shape, bool), refused=0)
    if how is None:
        return no_cases

    try:
        _require_zones(how.zones(), zones)
        fluids = fluid_cases(well, how, model, zones.masks)
    except LithocubeError as error:
        warnings.skip("No fluid substitution", error)
        return no_cases

    if how.in_place_by_zone and not how.saturation_curve:
        warnings.add("With no saturation curve the rock is taken to be wet, whatever its zone.")
    if fluids.unknown:
        warnings.add(f"{fluids.unknown} samples keep their fluid: their zone is not known.")
    if fluids.refused:
        warnings.add(f"{fluids.refused} samples imply an impossible dry rock and keep their fluid.")
    elif not (fluids.substituted.any() or fluids.unknown):
        warnings.add("No sample is substituted: none is clean enough, with all logs.")
    return fluids


def _require_zones(names: Iterable[str], zones: WellZones) -> None:
    for name in names:
        if name in zones.failures:
            raise zones.failures[name]
        require(
            name in zones.masks,
            f"The project has no zone '{name}'.",
            "Choose another under Condition logs > Fluids.",
        )
