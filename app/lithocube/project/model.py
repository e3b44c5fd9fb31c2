"""The interpretation: one immutable value. An edit makes a new one."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Literal

from msgspec import field
from msgspec.structs import force_setattr

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import Range, Value, replace
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.source import Source
from lithocube.formats.wells.reader import WellFile
from lithocube.project.conditioning import Conditioning, Labels
from lithocube.project.inversion import InversionSettings
from lithocube.project.section_lines import SectionLine
from lithocube.project.tie import Tie
from lithocube.project.view import View
from lithocube.rockphysics.attributes import LAME_C
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.constants import Constants
from lithocube.rockphysics.formulas.formula import Formula, check_together
from lithocube.rockphysics.rocks import RockModel
from lithocube.schemes.codes import HIGHEST_CODE
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.scheme import Scheme
from lithocube.schemes.suspended import SuspendedScheme
from lithocube.survey.fit_origin import FitOrigin
from lithocube.survey.frame import HIGHEST_DATUM, LOWEST_DATUM, SEA_LEVEL
from lithocube.survey.placement import Placement
from lithocube.survey.zone import Zone

FORMAT = "lithocube-project"
FORMAT_VERSION = 2
SUFFIX = ".lithocube"


class WellEntry(WellFile, frozen=True):
    """A name or placement left out is taken from the file."""

    name: str | None = None
    more_files: tuple[WellFile, ...] = ()
    placement: Placement | None = None
    conditioning: Conditioning = Conditioning()
    labels: Labels = field(default_factory=Labels)
    blind: bool = False
    visible: bool = True

    @staticmethod
    def of(source: WellFile) -> "WellEntry":
        """A new well that is read from this one file."""
        return WellEntry(source.path).with_first_file(source)

    @property
    def files(self) -> tuple[WellFile, ...]:
        """The file that its own fields describe, and then the others."""
        own_fields = {name: getattr(self, name) for name in WellFile.__struct_fields__}
        return (WellFile(**own_fields), *self.more_files)

    def with_first_file(self, source: WellFile) -> "WellEntry":
        return replace(self, **_file_fields(source))


def _file_fields(source: WellFile) -> dict[str, object]:
    return {name: getattr(source, name) for name in WellFile.__struct_fields__}


class Settings(Value, frozen=True):
    lambda_rho_c: float = LAME_C  # λρ = Ip² − c Is²
    poisson_impedance_k: float = math.sqrt(2)  # Poisson impedance = Ip − k Is
    low_cut_hz: float = 8.0  # Relative impedance is what lies above this frequency.
    upscaling_length: float = 20.0  # m, of the Backus average that brings logs to seismic scale.
    velocity: float | None = None  # m/s, to turn two-way time into thickness.
    # Metres above sea level, of the level at which time, and a volume's depth, is zero.
    seismic_datum: float = SEA_LEVEL
    c_fit: FitOrigin | None = None  # None if c was not fitted to wells.
    k_fit: FitOrigin | None = None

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
        require(
            LOWEST_DATUM <= self.seismic_datum <= HIGHEST_DATUM,
            f"The seismic datum must be {LOWEST_DATUM:g} to {HIGHEST_DATUM:g} m above sea level.",
        )
        force_setattr(self, "c_fit", self.c_fit and self.c_fit.if_it_gave(self.lambda_rho_c))
        force_setattr(self, "k_fit", self.k_fit and self.k_fit.if_it_gave(self.poisson_impedance_k))

    @property
    def constants(self) -> Constants:
        return Constants(self.lambda_rho_c, self.poisson_impedance_k, self.low_cut_hz)


class ExportLimits(Value, frozen=True):
    """Ranges crop the cube, ends included. Outside the zone is no data."""

    inlines: Range | None = None
    crosslines: Range | None = None
    z: Range | None = None
    zone: str | None = None

    def __post_init__(self) -> None:
        for limits in (self.inlines, self.crosslines, self.z):
            if limits is not None:
                low, high = limits
                require(low <= high, "A range must run from low to high.")


class Project(Value, frozen=True):
    format: Literal["lithocube-project"] = "lithocube-project"
    version: Literal[1, 2] = 2
    wells: tuple[WellEntry, ...] = ()
    volumes: tuple[VolumeFile, ...] = ()
    horizons: tuple[HorizonFile, ...] = ()
    zones: tuple[Zone, ...] = ()
    classes: tuple[LithoClass, ...] = ()
    schemes: tuple[Scheme, ...] = ()
    active_scheme: str | None = None
    settings: Settings = Settings()
    rock_model: RockModel = field(default_factory=RockModel)
    limits: ExportLimits = ExportLimits()
    sample_format: Literal["int8", "float32"] = "int8"
    view: View = View()
    tie: Tie = Tie()
    inversion: InversionSettings = InversionSettings()
    section_lines: tuple[SectionLine, ...] = ()
    formulas: tuple[Formula, ...] = ()

    def __post_init__(self) -> None:
        require(
            all(1 <= row.code <= HIGHEST_CODE for row in self.classes),
            f"Class codes run from 1 to {HIGHEST_CODE}.",
        )
        self._check_names_are_distinct()
        self._check_formulas()
        self._check_references()
        self._record_constants()
        self._forget_removed_wells()
        force_setattr(self, "volumes", tuple(map(_without_lapsed_record, self.volumes)))

    def _record_constants(self) -> None:
        """A scheme that joins a project, by whatever way, was made with that project's constants.

        A later change of `settings` leaves the record as it is, and so shows against it.
        """
        constants = self.constants
        schemes = tuple(scheme.recorded(constants) for scheme in self.schemes)
        force_setattr(self, "schemes", schemes)

    def _forget_removed_wells(self) -> None:
        """A well that is added again under the same name has not been tied."""
        names = {well.name for well in self.wells}
        if None not in names:  # One without a name takes its file's when it is opened.
            tied = tuple(well for well in self.tie.wells if well.name in names)
            force_setattr(self, "tie", replace(self.tie, wells=tied))

    def _check_names_are_distinct(self) -> None:
        _require_distinct("classes have the code", [row.code for row in self.classes])
        _require_distinct("schemes are named", [scheme.name for scheme in self.schemes])
        _require_distinct("zones are named", [zone.name for zone in self.zones])
        _require_distinct("wells are named", [well.name for well in self.wells if well.name])
        _require_distinct("lines are named", [line.name for line in self.section_lines])
        horizon_names = [horizon.name for horizon in self.horizons if horizon.name]
        _require_distinct("horizons are named", horizon_names)
        contents = [
            volume.name for volume in self.volumes if volume.attribute or volume.angle is not None
        ]
        _require_distinct("volumes hold", contents)

    def _check_formulas(self) -> None:
        check_together(self.formulas)
        held = {volume.name.casefold() for volume in self.volumes}
        for formula in self.formulas:
            if formula.name.casefold() in held:
                raise formula.name_error("A volume has that name.", "Rename one of them.")

    def _check_references(self) -> None:
        """Whatever names a class, zone, horizon or scheme must name one that is here."""
        codes = [row.code for row in self.classes]
        zones = [zone.name for zone in self.zones]
        for scheme in self.schemes:
            user = f"Scheme '{scheme.name}'"
            _require_known(user, "class", scheme.class_codes(), codes)
            _require_known(user, "zone", scheme.zones(), zones)
        for well in self.wells:
            user = f"Well '{well.name or well.path}'"
            _require_known(user, "class", well.labels.class_codes(), codes)
            if well.conditioning.fluids:
                _require_known(user, "zone", well.conditioning.fluids.zones(), zones)
        horizons = [horizon.name for horizon in self.horizons]
        if all(horizons):  # One without a name takes its file's when it is opened.
            for zone in self.zones:
                _require_known(f"Zone '{zone.name}'", "horizon", zone.horizons, horizons)
        _require_known("The export", "zone", [self.limits.zone], zones)
        schemes = [scheme.name for scheme in self.schemes]
        _require_known("active_scheme", "scheme", [self.active_scheme], schemes)

    @property
    def constants(self) -> Constants:
        """All that gives the attributes their meaning."""
        return replace(self.settings.constants, formulas=self.formulas)

    def formula_names(self) -> list[str]:
        return [formula.name for formula in self.formulas]

    def scheme(self, name: str | None = None) -> Scheme:
        """The named scheme; by default the active one, else the first. All results start here.

        One that was made with other constants is suspended: it refuses to classify.
        """
        scheme = self.saved_scheme(name)
        constants = self.constants
        if scheme.suits(constants):
            return scheme
        return SuspendedScheme(scheme.name, scheme, constants)

    def saved_scheme(self, name: str | None = None) -> Scheme:
        """As `scheme`, but never suspended: for edits, and not for results."""
        require(self.schemes, "The project has no scheme.", "Draw a polygon, or add a scheme.")
        wanted = self.active_scheme if name is None else name
        if wanted is None:
            return self.schemes[0]
        for scheme in self.schemes:
            if scheme.name == wanted:
                return scheme
        names = ", ".join(scheme.name for scheme in self.schemes)
        raise LithocubeError(f"There is no scheme named '{wanted}'.", f"Choose one of: {names}.")

    def zone(self, name: str) -> Zone:
        zones = {zone.name: zone for zone in self.zones}
        _require_known("The request", "zone", [name], zones)
        return zones[name]

    def section_line(self, name: str | None) -> SectionLine | None:
        return next((line for line in self.section_lines if line.name == name), None)

    def class_names(self) -> dict[int, str]:
        return {row.code: row.name for row in self.classes}

    def sources(self) -> Iterator[Source]:
        """Every input file."""
        for well in self.wells:
            yield from well.files
        yield from self.volumes
        yield from self.horizons

    def well_catalogue(self) -> Catalogue:
        return Catalogue(
            c=self.settings.lambda_rho_c,
            k=self.settings.poisson_impedance_k,
            formulas=self.formulas,
        )

    def volume_catalogue(self) -> Catalogue:
        """The wells' recipes, and those that the project's angle stacks and λρ volume add."""
        angles = tuple(volume.angle for volume in self.volumes if volume.angle is not None)
        made_with = [volume.made_with_c for volume in self.volumes if volume.name == "lambda_rho"]
        return Catalogue(
            c=self.settings.lambda_rho_c,
            k=self.settings.poisson_impedance_k,
            angles=angles,
            supplied_c=made_with[0] if made_with else LAME_C,
            formulas=self.formulas,
        )


def _without_lapsed_record(volume: VolumeFile) -> VolumeFile:
    if volume.gain_fit is None or volume.gain_fit.if_it_gave(volume.gain, volume.offset):
        return volume
    return replace(volume, gain_fit=None)


def _require_distinct(what: str, items: Iterable[object]) -> None:
    for item, count in Counter(items).items():
        require(count == 1, f"Two {what} '{item}'.", "Change one of them.")


def _require_known(user: str, kind: str, wanted: Iterable[object], known: Iterable[object]) -> None:
    """None among the `wanted` stands for no reference."""
    unknown = set(wanted) - set(known) - {None}
    if unknown:
        raise LithocubeError(
            f"{user} uses the {kind} '{unknown.pop()}', which the project would not have.",
            f"Keep or add that {kind}, or stop using it first.",
        )
