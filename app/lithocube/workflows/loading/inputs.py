"""Opening all that a project refers to, and writing down what was detected."""

import dataclasses
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace, unique_name
from lithocube.engine.seismic import Seismic, volumes_needed
from lithocube.formats.grids.horizon import HorizonFile, read_horizon_file
from lithocube.formats.segy.content import is_rock_only_as_ieee, propose_attribute, settle_unit
from lithocube.formats.segy.layout import IEEE
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file
from lithocube.formats.source import Source
from lithocube.formats.wells.reader import merge_wells, read_well_file
from lithocube.project.model import Project, WellEntry, file_fields
from lithocube.rockphysics.units import Unit
from lithocube.workflows.loading.wells import PreparedWell, extract_seismic, prepare_well

T = TypeVar("T")
_CONTENT = {
    "attribute": None,
    "unit": None,
    "angle": None,
    "gain": 1.0,
    "offset": 0.0,
    "lambda_rho_c": 2.0,
}
_KEPT_LOADS = 3


class InputCache:
    """What the last few loads made, so that an edit or an undo redoes only what it changed."""

    def __init__(self) -> None:
        self._items: dict[bytes, tuple[int, Any]] = {}
        self._round = 0

    def get(self, key: object, make: Callable[[], T]) -> T:
        encoded = repr(msgspec.to_builtins(key)).encode(errors="replace")
        item = self._items[encoded][1] if encoded in self._items else make()
        self._items[encoded] = (self._round, item)
        return item

    def next_round(self) -> None:
        self._round += 1
        self._items = {k: v for k, v in self._items.items() if v[0] >= self._round - _KEPT_LOADS}


@dataclass(frozen=True, eq=False)
class Inputs:
    """`notes` and `problems` are by file path; `changed` lists files whose fingerprint differs."""

    seismic: Seismic = field(default_factory=lambda: Seismic(Project()))
    wells: tuple[PreparedWell, ...] = ()
    notes: dict[str, list[str]] = field(default_factory=dict)
    problems: dict[str, LithocubeError] = field(default_factory=dict)
    changed: tuple[str, ...] = ()

    @property
    def project(self) -> Project:
        """The project with every detected choice and fingerprint written out."""
        return self.seismic.project

    @property
    def warnings(self) -> list[str]:
        return [f"{Path(p).name}: {note}" for p, notes in self.notes.items() for note in notes]

    def well(self, name: str | None) -> PreparedWell | None:
        return next((well for well in self.wells if well.name == name), None)

    def resolve(self, project: Project) -> Project:
        """A project with the same inputs as this one's, with the detected choices written out."""
        own = self.project
        return replace(project, wells=own.wells, volumes=own.volumes, horizons=own.horizons)


def input_settings(project: Project) -> tuple:
    """The parts of a project that loading depends on."""
    return (
        project.wells,
        project.volumes,
        project.horizons,
        project.zones,
        project.settings,
        project.rock_model,
    )


def _identity(source: Source) -> tuple:
    """A cache key that changes when the file does."""
    with about_file(source.path):
        status = Path(source.path).stat()
    return replace(source, fingerprint=None), status.st_size, status.st_mtime_ns


def load_inputs(
    project: Project,
    monitor: Monitor = SILENT,
    *,
    wells: bool = True,
    attributes: Collection[str] | None = None,
    extract: bool = False,
    cache: InputCache | None = None,
) -> Inputs:
    """Open the wells if asked, the horizons, and the volumes that supply `attributes` (or all).

    With a cache, as in the window, a bad input becomes a problem and the rest still load.
    Without one, a bad well or needed volume raises.
    """
    loader = _Loader(cache or InputCache(), strict=cache is None)
    project = loader.name_volumes(project, monitor)
    wanted = (
        {v.name for v in project.volumes}
        if attributes is None
        else volumes_needed(project, attributes)
    )
    seismic = loader.open_seismic(project, wanted, monitor.part(0, 0.7 if wells else 1))
    prepared: list[PreparedWell] = []
    entries = list(seismic.project.wells)
    for position, entry in enumerate(entries if wells else []):
        monitor.step(0.7 + 0.3 * position / len(entries))
        others = [other.name for other in entries if other.name]
        if well := loader.attempt(entry, loader.open_well, entry, others, seismic, extract):
            prepared.append(well)
            entries[position] = well.entry
    seismic = dataclasses.replace(seismic, project=replace(seismic.project, wells=tuple(entries)))
    loader.cache.next_round()
    return Inputs(seismic, tuple(prepared), loader.notes, loader.problems, tuple(loader.changed))


class _Loader:
    def __init__(self, cache: InputCache, strict: bool) -> None:
        self.cache, self.strict = cache, strict
        self.notes: dict[str, list[str]] = {}
        self.problems: dict[str, LithocubeError] = {}
        self.changed: list[str] = []
        self._files: list[tuple] = []

    def attempt(self, source: Source, action: Callable[..., T], *arguments: Any) -> T | None:
        try:
            with about_file(source.path):
                return action(*arguments)
        except LithocubeError as error:
            if self.strict and not isinstance(source, HorizonFile):  # Raised if a zone needs it.
                raise
            self.problems[source.path] = error
            return None

    def note(self, saved: Source, found: Source, notes: Collection[str]) -> None:
        known = self.notes.setdefault(saved.path, [])
        known += [note for note in notes if note and note not in known]
        if saved.fingerprint not in (None, found.fingerprint):
            self.changed.append(saved.path)
            self.notes[saved.path].append(
                "The file has changed since the project was saved, so results may differ."
            )

    def open_volume(self, source: VolumeFile, monitor: Monitor) -> Volume:
        bare = replace(source, **_CONTENT)
        volume = self.cache.get(_identity(bare), lambda: open_volume_file(bare, monitor))
        if is_rock_only_as_ieee(volume, source):
            note = "The header says IBM floats, but only IEEE gives possible rock; read as IEEE."
            self.note(source, source, [note])
            return self.open_volume(replace(source, sample_format=IEEE), monitor)
        self._files.append(_identity(volume.source))
        return self.cache.get(self._files[-1], lambda: volume)

    def name_volumes(self, project: Project, monitor: Monitor) -> Project:
        sources = list(project.volumes)
        for position, source in enumerate(sources):
            if source.attribute is None and source.angle is None:
                taken = [s.name for s in sources if s.attribute or s.angle is not None]
                if name := self.attempt(source, self._propose, source, taken, monitor.part(0, 0)):
                    sources[position] = replace(source, attribute=name)
                    self.note(source, source, [f"It is taken to hold {name}."])
        return replace(project, volumes=tuple(sources))

    def _propose(self, source: VolumeFile, taken: list[str], monitor: Monitor) -> str:
        name = propose_attribute(self.open_volume(source, monitor))
        require(
            name not in taken,
            f"Its name suggests '{name}', which another volume already holds.",
            "Set the attribute of each.",
        )
        return name

    def open_seismic(self, project: Project, wanted: set[str], monitor: Monitor) -> Seismic:
        sources, volumes, units = list(project.volumes), {}, dict[str, Unit]()
        chosen = [
            n for n, s in enumerate(sources) if s.name in wanted and s.path not in self.problems
        ]
        for done, position in enumerate(chosen):
            source, part = (
                sources[position],
                monitor.part(done / len(chosen), (done + 1) / len(chosen)),
            )
            if volume := self.attempt(source, self.open_volume, source, part):
                volumes[position] = volume
                self.note(source, volume.source, volume.warnings)
        # A stated unit, or the P attribute's, can settle a neighbour's.
        for position in sorted(
            volumes, key=lambda n: (not sources[n].unit, sources[n].name in ("is", "vs", "mu_rho"))
        ):
            source, volume = sources[position], volumes[position]
            if settled := self.attempt(source, settle_unit, volume, source, units.values()):
                units[source.name] = settled[0]
                self.note(source, source, settled[1:])
                content = {name: getattr(source, name) for name in _CONTENT}
                content["unit"] = source.unit or settled[0].name or None
                sources[position] = replace(volume.source, **content)
        horizons, files = {}, list(project.horizons)
        for position, saved in enumerate(files):
            files[position] = replace(saved, name=saved.name or Path(saved.path).stem)
            if reading := self.attempt(saved, self._read, files[position], read_horizon_file):
                self.note(saved, reading.source, reading.warnings)
                files[position], horizons[reading.source.name] = reading.source, reading.horizon
        named: list[VolumeFile | HorizonFile] = [*sources, *files]
        return Seismic(
            replace(project, volumes=tuple(sources), horizons=tuple(files)),
            {sources[n].name: volume for n, volume in volumes.items() if sources[n].name in units},
            units,
            horizons,
            {s.name: self.problems[s.path] for s in named if s.path in self.problems},
            self.cache.get(("surfaces", self._files), dict),
        )

    def _read(self, source: Any, reader: Callable[[Any], T]) -> T:
        reading: Any = self.cache.get(_identity(source), lambda: reader(source))
        self._files.append(_identity(reading.source))
        return self.cache.get(self._files[-1], lambda: reading)

    def open_well(
        self, entry: WellEntry, others: list[str], seismic: Seismic, extract: bool
    ) -> PreparedWell:
        first = len(self._files)
        readings = [self._read(source, read_well_file) for source in entry.files]
        own_files = self._files[first:]
        del self._files[first:]
        for source, reading in zip(entry.files, readings, strict=True):
            self.note(source, reading.source, reading.warnings)
        resolved = replace(
            entry,
            **file_fields(readings[0].source),
            more_files=tuple(reading.source for reading in readings[1:]),
            name=entry.name or unique_name(readings[0].well.name or Path(entry.path).stem, others),
            placement=entry.placement or readings[0].placement,
        )
        project = seismic.project
        context = (own_files, self._files, project.settings)
        read = self.cache.get(
            ("merged", own_files), lambda: merge_wells([r.well for r in readings])
        )
        well = self.cache.get(
            (
                replace(resolved, visible=True, blind=False),
                context,
                project.zones,
                project.rock_model,
            ),
            lambda: prepare_well(resolved, read, seismic, self.strict),
        )
        self.note(entry, entry, well.warnings)
        along = None
        if extract:
            steps = replace(resolved.conditioning, backus_length=None, fluids=None)
            tie = (resolved.placement, steps.drift_correction and steps)
            along = self.cache.get(
                ("seismic", tie, context, project.volumes),
                lambda: extract_seismic(well.fine, seismic),
            )
        return dataclasses.replace(well, entry=resolved, seismic=along)
