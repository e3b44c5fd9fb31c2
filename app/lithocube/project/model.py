"""The interpretation: one immutable value. An edit makes a new one."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Literal

from msgspec import field

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Range, Value
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.source import Source
from lithocube.formats.wells.reader import WellFile
from lithocube.project.conditioning import Conditioning, Labels
from lithocube.project.view import View
from lithocube.rockphysics.attributes import Catalogue
from lithocube.rockphysics.rocks import RockModel
from lithocube.schemes.codes import HIGHEST_CODE
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.registry import AnyScheme
from lithocube.survey.placement import Placement
from lithocube.survey.zone import Zone

FORMAT, VERSION, SUFFIX = "lithocube-project", 1, ".lithocube"


class WellEntry(WellFile, frozen=True):
    """A name or placement left out is taken from the file."""

    name: str | None = None
    more_files: tuple[WellFile, ...] = ()
    placement: Placement | None = None
    conditioning: Conditioning = Conditioning()
    labels: Labels = field(default_factory=Labels)
    blind: bool = False
    visible: bool = True

    @property
    def files(self) -> tuple[WellFile, ...]:
        return (WellFile(**file_fields(self)), *self.more_files)


def file_fields(source: WellFile) -> dict:
    return {name: getattr(source, name) for name in WellFile.__struct_fields__}


class Settings(Value, frozen=True):
    lambda_rho_c: float = 2.0
    poisson_impedance_k: float = math.sqrt(2)
    low_cut_hz: float = 8.0
    upscaling_length: float = 20.0
    velocity: float | None = None  # m/s, to turn two-way time into thickness.

    def __post_init__(self) -> None:
        require(0 < self.lambda_rho_c <= 10, "The constant c must be above 0 and at most 10.")
        require(
            0 < self.poisson_impedance_k <= 10, "The constant k must be above 0 and at most 10."
        )
        require(0.1 <= self.low_cut_hz <= 60, "The low cut must be 0.1 to 60 Hz.")
        require(0 < self.upscaling_length <= 500, "The upscaling length must be above 0, to 500 m.")
        require(
            self.velocity is None or 300 <= self.velocity <= 9000, "Velocity is 300 to 9000 m/s."
        )


class ExportLimits(Value, frozen=True):
    """Ranges crop the cube, ends included. Outside the zone is no data."""

    inlines: Range | None = None
    crosslines: Range | None = None
    z: Range | None = None
    zone: str | None = None

    def __post_init__(self) -> None:
        for limits in (self.inlines, self.crosslines, self.z):
            require(limits is None or limits[0] <= limits[1], "A range must run from low to high.")


class Project(Value, frozen=True):
    format: Literal["lithocube-project"] = "lithocube-project"
    version: Literal[1] = 1
    wells: tuple[WellEntry, ...] = ()
    volumes: tuple[VolumeFile, ...] = ()
    horizons: tuple[HorizonFile, ...] = ()
    zones: tuple[Zone, ...] = ()
    classes: tuple[LithoClass, ...] = ()
    schemes: tuple[AnyScheme, ...] = ()
    active_scheme: str | None = None
    settings: Settings = Settings()
    rock_model: RockModel = field(default_factory=RockModel)
    limits: ExportLimits = ExportLimits()
    sample_format: Literal["int8", "float32"] = "int8"
    view: View = View()

    def __post_init__(self) -> None:
        codes = [row.code for row in self.classes]
        require(
            all(1 <= code <= HIGHEST_CODE for code in codes),
            f"Class codes run from 1 to {HIGHEST_CODE}.",
        )
        _distinct("classes have the code", codes)
        _distinct("schemes are named", (scheme.name for scheme in self.schemes))
        _distinct("zones are named", (zone.name for zone in self.zones))
        _distinct("wells are named", (well.name for well in self.wells if well.name))
        _distinct("horizons are named", (h.name for h in self.horizons if h.name))
        _distinct(
            "volumes hold", (v.name for v in self.volumes if v.attribute or v.angle is not None)
        )
        zones = [zone.name for zone in self.zones]
        for scheme in self.schemes:
            _known(f"Scheme '{scheme.name}'", "class", scheme.class_codes(), codes)
            _known(f"Scheme '{scheme.name}'", "zone", scheme.zones(), zones)
        for well in self.wells:
            user = f"Well '{well.name or well.path}'"
            _known(user, "class", well.labels.class_codes(), codes)
            _known(
                user, "zone", [fluids.zone] if (fluids := well.conditioning.fluids) else [], zones
            )
        if all(horizon.name for horizon in self.horizons):
            for zone in self.zones:
                _known(
                    f"Zone '{zone.name}'", "horizon", zone.horizons, [h.name for h in self.horizons]
                )
        _known("The export", "zone", [self.limits.zone], zones)
        _known("active_scheme", "scheme", [self.active_scheme], [s.name for s in self.schemes])

    def scheme(self, name: str | None = None) -> AnyScheme:
        """The named scheme; by default the active one, else the first."""
        name = self.active_scheme if name is None else name
        for scheme in self.schemes:
            if name in (None, scheme.name):
                return scheme
        require(self.schemes, "The project has no scheme.", "Draw a polygon, or add a scheme.")
        names = ", ".join(scheme.name for scheme in self.schemes)
        raise LithocubeError(f"There is no scheme named '{name}'.", f"Choose one of: {names}.")

    def zone(self, name: str) -> Zone:
        _known("The request", "zone", [name], [zone.name for zone in self.zones])
        return next(zone for zone in self.zones if zone.name == name)

    def class_names(self) -> dict[int, str]:
        return {row.code: row.name for row in self.classes}

    def sources(self) -> Iterator[Source]:
        for well in self.wells:
            yield from well.files
        yield from self.volumes
        yield from self.horizons

    def well_catalogue(self) -> Catalogue:
        return Catalogue(self.settings.lambda_rho_c, self.settings.poisson_impedance_k)

    def volume_catalogue(self) -> Catalogue:
        return Catalogue(
            self.settings.lambda_rho_c,
            self.settings.poisson_impedance_k,
            tuple(volume.angle for volume in self.volumes if volume.angle is not None),
            next((v.lambda_rho_c for v in self.volumes if v.name == "lambda_rho"), 2.0),
        )


def _distinct(what: str, items: Iterable[object]) -> None:
    for item, count in Counter(items).items():
        require(count == 1, f"Two {what} '{item}'.", "Change one of them.")


def _known(user: str, kind: str, wanted: Iterable[object], known: Iterable[object]) -> None:
    for item in set(wanted) - set(known) - {None}:
        raise LithocubeError(
            f"{user} uses the {kind} '{item}', which the project would not have.",
            f"Keep or add that {kind}, or stop using it first.",
        )
