"""A project's wells, conditioned, placed, labelled and tied to the volumes."""

import dataclasses
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.engine.sampler import Sampler
from lithocube.engine.seismic import Seismic
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.attributes import RELATIVE_OF, USES_C
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Grid
from lithocube.survey.placement import Placement
from lithocube.survey.samples import Samples
from lithocube.survey.well import Well
from lithocube.workflows.loading.conditioning import condition, fluid_cases, upscale
from lithocube.workflows.loading.labels import label_well


@dataclass(frozen=True, eq=False)
class PreparedWell:
    """`raw` is as read, `fine` is conditioned, and `logs` is that after any Backus average."""

    entry: WellEntry
    raw: Well
    fine: Well
    logs: Well
    labels: np.ndarray
    zones: dict[str, np.ndarray]
    fluid_cases: dict[str, Well]
    substituted: np.ndarray
    upscaling_length: float
    warnings: tuple[str, ...]
    seismic: Well | None = None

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
        return self.entry.blind and not scheme.saw(self.name)

    def source(self, kind: SampleSource) -> Well:
        if kind == "seismic":
            return self.seismic or Well(self.name, self.raw.md, {}, {})
        return self.logs if kind == "logs" else self.upscaled

    def samples(self, names: tuple[str, ...], kind: SampleSource = "logs") -> Samples:
        well = self.source(kind)
        return Samples({name: well.values(name) for name in names}, self.zones)

    def classify(self, scheme: Scheme, kind: SampleSource = "logs") -> np.ndarray:
        return classify_samples(scheme, self.samples(scheme.attributes(), kind), self.raw.md.size)


def classify_samples(scheme: Scheme, samples: Samples, count: int) -> np.ndarray:
    """A scheme that uses no attribute yet leaves everything unclassified."""
    return scheme.classify(*samples) if scheme.attributes() else np.zeros(count, np.int8)


def on_grid(well: Well, grid: Grid) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Fractional inline, crossline and z of each log sample; NaN where it has no place."""
    z = well.place["twt" if grid.domain == "time" else "tvdss"]
    if not grid.has_coordinates:
        return np.full_like(z, np.nan), np.full_like(z, np.nan), z
    return (*grid.to_lines(well.place["x"], well.place["y"]), z)


def why_not_posted(well: PreparedWell, grid: Grid) -> str:
    if obstacle := well.placement.obstacle(grid.domain):
        return obstacle
    if not grid.has_coordinates:
        return "the volume has no coordinates"
    inline, crossline, z = on_grid(well.logs, grid)
    inside = grid.cells_at(inline, crossline) >= 0
    if not inside.any():
        return "outside the survey"
    return "" if (grid.z.nearest(z[inside]) >= 0).any() else "its logs are outside the z range"


_Conditioned = tuple[Well, Well, list[tuple[LithocubeError, str]]]
_LAST_CONDITIONED: WeakKeyDictionary[Well, tuple[tuple, _Conditioned]] = WeakKeyDictionary()


def _conditioned(entry: WellEntry, read: Well, project: Project) -> _Conditioned:
    """The well placed, the well conditioned, and the steps that could not be done.

    The last result for each well is kept, so that a Backus slider redoes only the averaging.
    """
    steps = replace(entry.conditioning, backus_length=None, fluids=None)
    placement = entry.placement or Placement()
    catalogue, low_cut_hz = project.well_catalogue(), project.settings.low_cut_hz
    key = (entry.name, placement, steps, catalogue, low_cut_hz)
    last = _LAST_CONDITIONED.get(read)
    if last is None or last[0] != key:
        raw = dataclasses.replace(
            read,
            name=entry.name or read.name,
            place=placement.locate(read.md),
            catalogue=catalogue,
            low_cut_hz=low_cut_hz,
        )
        skipped: list[tuple[LithocubeError, str]] = []

        def skip(error: LithocubeError, outcome: str) -> None:
            # A copy, since the traceback of the original would keep the well alive.
            skipped.append((LithocubeError(error.cause, error.remedy), outcome))

        fine = condition(raw, steps, placement, skip)
        last = _LAST_CONDITIONED[read] = (key, (raw, fine, skipped))
    return last[1]


def prepare_well(entry: WellEntry, read: Well, seismic: Seismic, strict: bool) -> PreparedWell:
    """Unless `strict`, a step that cannot be done is left out with a warning."""
    project, placement, warnings = seismic.project, entry.placement or Placement(), list[str]()

    def tolerate(error: LithocubeError, outcome: str) -> None:
        if strict:
            raise LithocubeError(error.cause, error.remedy, error.path)
        warnings.append(f"{outcome}: {error}")

    steps, labels = entry.conditioning, np.zeros(read.md.shape, np.int8)
    raw, fine, skipped = _conditioned(entry, read, project)
    for error, outcome in skipped:
        tolerate(error, outcome)
    warnings += fine.notes
    try:
        labels = label_well(fine, entry.labels)
    except LithocubeError as error:
        tolerate(error, "Not labelled")
    surfaces = _surfaces_along(fine, seismic)
    zones = {zone.name: zone.in_well(placement, fine.place, surfaces) for zone in project.zones}
    cases: dict[str, Well] = {}
    substituted = np.zeros(raw.md.shape, bool)
    if steps.fluids:
        inside = zones[steps.fluids.zone] if steps.fluids.zone else ~substituted
        try:
            cases, substituted, refused = fluid_cases(
                fine, steps.fluids, project.rock_model, inside
            )
            if refused:
                warnings.append(
                    f"{refused} samples imply an impossible dry rock and keep their fluid."
                )
            elif not substituted.any():
                warnings.append("No sample is substituted: none is clean enough, with all logs.")
        except LithocubeError as error:
            tolerate(error, "No fluid substitution")
    for name, mask in fine.predicted.items():
        if mask.any():
            warnings.append(f"{mask.sum()} samples of {name} are predicted, not measured.")
    return PreparedWell(
        entry,
        raw,
        fine,
        upscale(fine, steps.backus_length),
        labels,
        zones,
        {fluid: upscale(case, steps.backus_length) for fluid, case in cases.items()},
        substituted,
        project.settings.upscaling_length,
        tuple(warnings),
    )


def _surfaces_along(well: Well, seismic: Seismic) -> dict[str, np.ndarray]:
    names = {name for zone in seismic.project.zones for name in zone.horizons}
    surfaces = {}
    for name in names & seismic.horizons.keys():
        domain = seismic.horizons[name].domain
        if grid := next(
            (v.grid for v in seismic.volumes.values() if v.grid.domain == domain), None
        ):
            with suppress(LithocubeError):  # The zone is then empty in this well, and says so.
                cells = grid.cells_at(*on_grid(well, grid)[:2])
                surfaces[name] = seismic.surface(name, grid)[cells]
    return surfaces


def extract_seismic(well: Well, seismic: Seismic) -> Well | None:
    """The volumes' nearest sample at each log depth, as a well of its own."""
    logs = {}
    for name in (*seismic.volumes, *(n for n in RELATIVE_OF if n in seismic.attributes())):
        # As supplied: the extracted well derives other attributes by the volumes' own recipes.
        with suppress(LithocubeError):
            sampler = Sampler(_as_supplied(seismic, name), [name])
            inline, crossline, z = on_grid(well, sampler.grid)
            cells, sample = sampler.grid.cells_at(inline, crossline), sampler.grid.z.nearest(z)
            if np.any((cells >= 0) & (sample >= 0)):
                logs[name] = sampler.pick(cells, sample).values[name]
    catalogue = seismic.project.volume_catalogue()
    return Well(well.name, well.md, {}, logs, catalogue=catalogue) if logs else None


def _as_supplied(seismic: Seismic, name: str) -> Seismic:
    if name not in USES_C:
        return seismic
    project = seismic.project
    made_with = project.volume_catalogue().c_of_supplied(name)
    settings = replace(project.settings, lambda_rho_c=made_with)
    return dataclasses.replace(seismic, project=replace(project, settings=settings))
