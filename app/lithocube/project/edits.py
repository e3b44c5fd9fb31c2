"""Edits that touch several parts of a project at once. Each returns a new project."""

from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.presets import presets
from lithocube.base.values import replace, replace_at, unique_name, without
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.segy.source import VolumeFile
from lithocube.formats.source import fingerprint
from lithocube.formats.wells.reader import WellFile
from lithocube.project.model import Project, WellEntry
from lithocube.project.paths import likely_places, map_paths
from lithocube.project.section_lines import SectionLine
from lithocube.rockphysics.attributes import LAME_C
from lithocube.schemes.class_colors import color_for, customary_color
from lithocube.schemes.codes import HIGHEST_CODE
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.polygons.scheme import PolygonScheme, as_polygons
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.schemes.scheme import Scheme
from lithocube.survey.fit_origin import FitOrigin
from lithocube.survey.placement import Placement
from lithocube.survey.zone import Boundary, Zone

# Records of fits


def _change_records(project: Project, change: Callable[[FitOrigin], FitOrigin]) -> Project:
    """Apply `change` to the record of each fitted gain and constant."""

    def changed(record: FitOrigin | None) -> FitOrigin | None:
        return record and change(record)

    old = project.settings
    settings = replace(old, c_fit=changed(old.c_fit), k_fit=changed(old.k_fit))
    volumes = [replace(volume, gain_fit=changed(volume.gain_fit)) for volume in project.volumes]
    return replace(project, settings=settings, volumes=tuple(volumes))


# Classes


class WithClass(NamedTuple):
    """A project, and the code that a class has in it."""

    project: Project
    code: int


def add_class(project: Project, name: str = "", color: str = "") -> WithClass:
    """A class with the lowest free code and, by default, the colour that suits its name."""
    names = project.class_names()
    free_codes = [code for code in range(1, HIGHEST_CODE + 1) if code not in names]
    if not free_codes:
        raise LithocubeError(f"All {HIGHEST_CODE} class codes are in use.", "Delete a class first.")
    code = free_codes[0]
    used_colors = [row.color for row in project.classes]
    row = LithoClass(
        code=code,
        name=unique_name(name or _unnamed(code), names.values()),
        color=color or color_for(name, used_colors),
    )
    return WithClass(replace(project, classes=(*project.classes, row)), code)


def _unnamed(code: int) -> str:
    return f"Class {code}"


def renamed_class(project: Project, row: LithoClass, name: str) -> LithoClass:
    """Its first name brings that lithology's colour, unless the user has chosen one."""
    is_untouched = row.name == _unnamed(row.code) and row.color in presets().class_colors
    if not (is_untouched and customary_color(name)):
        return replace(row, name=name)
    used_colors = [other.color for other in project.classes if other != row]
    return replace(row, name=name, color=color_for(name, used_colors))


def class_named(project: Project, name: str, color: str = "") -> WithClass:
    """The class of this name, added if it is new."""
    code = _code_named(project, name)
    return add_class(project, name, color) if code is None else WithClass(project, code)


def _code_named(project: Project, name: str) -> int | None:
    for row in project.classes:
        if row.name.casefold() == name.casefold():
            return row.code
    return None


def change_class(project: Project, code: int, row: LithoClass | None) -> Project:
    """Replace or delete a class; rules and labels follow its code."""
    new_code = row.code if row else None
    classes = [row if old.code == code else old for old in project.classes]
    wells = [replace(well, labels=well.labels.recoded(code, new_code)) for well in project.wells]
    project = _change_records(project, lambda record: record.recoded(code, new_code))
    return replace(
        project,
        classes=tuple(item for item in classes if item is not None),
        schemes=tuple(scheme.recoded(code, new_code) for scheme in project.schemes),
        wells=tuple(wells),
    )


# Schemes


def add_scheme(project: Project, scheme: Scheme) -> Project:
    """Add it under a name that is free, and make it the active one."""
    name = unique_name(scheme.name, [other.name for other in project.schemes])
    schemes = (*project.schemes, replace(scheme, name=name))
    return replace(project, schemes=schemes, active_scheme=name)


def change_scheme(project: Project, scheme: Scheme | None) -> Project:
    """Replace or delete the active scheme."""
    if not project.schemes:
        return add_scheme(project, scheme) if scheme else project
    position = project.schemes.index(project.saved_scheme())
    if scheme is None:
        return replace(project, schemes=without(project.schemes, position), active_scheme=None)
    schemes = replace_at(project.schemes, position, scheme)
    return replace(project, schemes=schemes, active_scheme=scheme.name)


def rename_scheme(project: Project, name: str) -> Project:
    return change_scheme(project, replace(project.saved_scheme(), name=name))


def add_rule(project: Project, rule: Rule) -> Project:
    """Add to the active scheme, or to a new one if that is not of polygons."""
    active = as_polygons(project.scheme()) if project.schemes else None
    if active is None:
        return add_scheme(project, PolygonScheme(PolygonScheme.title, rules=(rule,)))
    return change_scheme(project, replace(active, rules=(*active.rules, rule)))


def change_region(
    scheme: PolygonScheme, rule: int, position: int, region: Region | None
) -> PolygonScheme:
    """Replace, append (one past the end) or delete a region. A rule goes with its last one."""
    old_rule = scheme.rules[rule]
    if region is None:
        regions = without(old_rule.regions, position)
    else:
        regions = replace_at(old_rule.regions, position, region)
    if not regions:
        return replace(scheme, rules=without(scheme.rules, rule))
    new_rule = replace(old_rule, regions=regions)
    return replace(scheme, rules=replace_at(scheme.rules, rule, new_rule))


def take_polygons(project: Project, other: Project, scheme: PolygonScheme) -> Project:
    """Copy another project's scheme, with its zones and formulas. Classes are matched by name.

    It keeps the constants that it was made with, so it arrives suspended if ours differ.
    """
    scheme = scheme.recorded(other.constants)
    our_code_of = {}
    for row in other.classes:
        if row.code in scheme.class_codes():
            project, our_code_of[row.code] = _take_class(project, row)
    project = _take_zones(project, other, scheme.zones())
    lacking = [
        each for each in scheme.made_with.formulas if each.name not in project.formula_names()
    ]
    project = replace(project, formulas=(*project.formulas, *lacking))
    rules = tuple(replace(rule, code=our_code_of[rule.code]) for rule in scheme.rules)
    return add_scheme(project, replace(scheme, rules=rules))


def _take_class(project: Project, row: LithoClass) -> WithClass:
    """A new class keeps the code that it had, if that is free."""
    if _code_named(project, row.name) is None and row.code not in project.class_names():
        return WithClass(replace(project, classes=(*project.classes, row)), row.code)
    return class_named(project, row.name, row.color)


def _take_zones(project: Project, other: Project, names: Iterable[str]) -> Project:
    """Add those of the other project's zones that this one lacks, with their horizons."""
    our_zones = {zone.name for zone in project.zones}
    zones = [other.zone(name) for name in names if name not in our_zones]
    our_horizons = {horizon.name for horizon in project.horizons}
    needed = {name for zone in zones for name in zone.horizons if name not in our_horizons}
    horizons = [horizon for horizon in other.horizons if horizon.name in needed]
    return replace(project, zones=(*project.zones, *zones), horizons=(*project.horizons, *horizons))


def add_lithology_layout(project: Project) -> Project:
    """A starting set of λρ–μρ polygons, laid out as in Gray and Andersen's sketch."""
    # The layout is drawn for Lamé's own c; another c shears it sideways.
    skew = LAME_C - project.settings.lambda_rho_c
    rules = []
    for lithology in presets().lithology_layout:
        project, code = class_named(project, lithology.name, lithology.color)
        vertices = tuple((x + skew * y, y) for x, y in lithology.vertices)
        rules.append(Rule(code, (Region("lambda_rho", "mu_rho", vertices),)))
    return add_scheme(project, PolygonScheme("Gray and Andersen layout", tuple(rules)))


# Wells


def change_wells(
    project: Project, names: Iterable[str], change: Callable[[WellEntry], WellEntry]
) -> Project:
    """Apply `change` to the named wells. Whatever was fitted to one follows its name."""
    chosen = set(names)
    wells = tuple(change(well) if well.name in chosen else well for well in project.wells)
    new_names = {
        old.name: new.name
        for old, new in zip(project.wells, wells, strict=True)
        if old.name and new.name
    }
    schemes = tuple(scheme.with_wells_renamed(new_names) for scheme in project.schemes)
    tie = project.tie.with_wells_renamed(new_names)
    wells = tuple(_with_trend_wells_renamed(well, new_names) for well in wells)
    project = _change_records(project, lambda record: record.with_wells_renamed(new_names))
    volumes = tuple(_with_inverted_wells_renamed(each, new_names) for each in project.volumes)
    return replace(project, wells=wells, volumes=volumes, schemes=schemes, tie=tie)


def _with_inverted_wells_renamed(volume: VolumeFile, new_names: Mapping[str, str]) -> VolumeFile:
    names = tuple(new_names.get(name, name) for name in volume.inverted_with)
    return replace(volume, inverted_with=names)


def mark_blind(project: Project, names: Collection[str], blind: bool = True) -> Project:
    return change_wells(project, names, lambda well: replace(well, blind=blind))


def _with_trend_wells_renamed(well: WellEntry, new_names: Mapping[str, str]) -> WellEntry:
    shear = well.conditioning.shear
    if shear is None:
        return well
    fitted_to = tuple(new_names.get(name, name) for name in shear.fitted_to)
    conditioning = replace(well.conditioning, shear=replace(shear, fitted_to=fitted_to))
    return replace(well, conditioning=conditioning)


def join_file(well: WellEntry, source: WellFile, given: Placement) -> WellEntry:
    """Add a file to a well. Its header fills in only what is not yet known of the position."""
    placement = _filled_in(well.placement or Placement(), given)
    return replace(well, more_files=(*well.more_files, source), placement=placement)


def _filled_in(preferred: Placement, other: Placement) -> Placement:
    """`preferred`, with what it lacks taken from `other`."""
    # Stations and a track are two forms of one path, so they are taken together.
    path = preferred if preferred.stations or preferred.track else other
    return replace(
        preferred,
        x=other.x if preferred.x is None else preferred.x,
        y=other.y if preferred.y is None else preferred.y,
        datum=other.datum if preferred.datum is None else preferred.datum,
        stations=path.stations,
        track=path.track,
        time_depth=preferred.time_depth or other.time_depth,
        tops=preferred.tops or other.tops,
        trace=preferred.trace or other.trace,
        anchor=preferred.anchor or other.anchor,
        sonic_time=preferred.sonic_time or other.sonic_time,
    )


# Horizons and zones


def change_horizon(project: Project, old: str | None, new: HorizonFile) -> Project:
    """Add a horizon, or replace the one named `old`; whatever uses it follows its name."""
    if old is None:
        return replace(project, horizons=(*project.horizons, new))

    def renamed(side: Boundary) -> Boundary:
        return replace(side, horizon=new.name) if side.horizon == old else side

    horizons = [new if horizon.name == old else horizon for horizon in project.horizons]
    zones = [
        replace(zone, top=renamed(zone.top), base=renamed(zone.base)) for zone in project.zones
    ]
    wells = [_with_sonic_horizon_renamed(well, old, new.name) for well in project.wells]
    return replace(
        project,
        horizons=tuple(horizons),
        zones=tuple(zones),
        wells=tuple(wells),
        inversion=project.inversion.with_horizon_renamed(old, new.name),
    )


def _with_sonic_horizon_renamed(well: WellEntry, old: str, new: str) -> WellEntry:
    placement = well.placement
    if placement is None or placement.sonic_time is None or placement.sonic_time.horizon != old:
        return well
    sonic_time = replace(placement.sonic_time, horizon=new)
    return replace(well, placement=replace(placement, sonic_time=sonic_time))


def change_zone(project: Project, old: str | None, new: Zone) -> Project:
    """Add a zone, or replace the one named `old`; whatever uses it follows its name."""
    if old is None:
        return replace(project, zones=(*project.zones, new))
    project = _change_records(project, lambda record: record.with_zone_renamed(old, new.name))
    limits = project.limits
    if limits.zone == old:
        limits = replace(limits, zone=new.name)
    return replace(
        project,
        zones=tuple(new if zone.name == old else zone for zone in project.zones),
        schemes=tuple(scheme.with_zone_renamed(old, new.name) for scheme in project.schemes),
        wells=tuple(_with_conditioning_zone_renamed(well, old, new.name) for well in project.wells),
        limits=limits,
    )


def _with_conditioning_zone_renamed(well: WellEntry, old: str, new: str) -> WellEntry:
    steps = well.conditioning
    if steps.fluids:
        steps = replace(steps, fluids=steps.fluids.with_zone_renamed(old, new))
    if steps.shear and steps.shear.fitted_in == old:
        steps = replace(steps, shear=replace(steps.shear, fitted_in=new))
    return replace(well, conditioning=steps)


# Arbitrary lines


def change_section_line(project: Project, old: str | None, new: SectionLine | None) -> Project:
    """Add a line, or replace or delete the one named `old`."""
    lines = [new if line.name == old else line for line in project.section_lines]
    if old is None:
        lines.append(new)
    return replace(project, section_lines=tuple(line for line in lines if line))


# Files


def relocate(project: Project, lost: str, found: str) -> Project:
    """Point one missing input at its new place, and look for the others that moved with it."""
    expected = {source.path: source.fingerprint for source in project.sources()}

    def moved(path: str) -> str:
        if path == lost:
            return found
        if Path(path).exists():
            return path
        present = [place for place in likely_places(path, lost, Path(found)) if place.is_file()]
        matching = [place for place in present if fingerprint(place) == expected[path]]
        best = matching or present
        return str(best[0]) if best else path

    return map_paths(project, moved)
