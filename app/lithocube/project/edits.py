"""Edits that touch several parts of a project at once. Each returns a new project."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from lithocube.base.bundled import resource_table
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace, replace_at, unique_name, without
from lithocube.formats.grids.horizon import HorizonFile
from lithocube.formats.source import fingerprint
from lithocube.formats.wells.reader import WellFile
from lithocube.project.files import map_paths
from lithocube.project.model import Project, WellEntry
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.codes import HIGHEST_CODE
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.polygons.scheme import PolygonScheme, Rule
from lithocube.schemes.polygons.shapes import Region
from lithocube.schemes.registry import AnyScheme
from lithocube.survey.placement import Placement
from lithocube.survey.zone import Boundary, Zone


def add_class(project: Project, name: str = "", color: str = "") -> tuple[Project, int]:
    """A class with the lowest free code and, by default, an unused colour."""
    free = sorted(set(range(1, HIGHEST_CODE + 1)) - {row.code for row in project.classes})
    if not free:
        raise LithocubeError(f"All {HIGHEST_CODE} class codes are in use.", "Delete a class first.")
    palette = resource_table("presets")["class_colors"]
    used = [row.color for row in project.classes]
    name = unique_name(name or f"Class {free[0]}", project.class_names().values())
    row = LithoClass(free[0], name, color or min(palette, key=used.count))
    return replace(project, classes=(*project.classes, row)), row.code


def class_named(project: Project, name: str, color: str = "") -> tuple[Project, int]:
    """The class of this name, added if it is new."""
    for row in project.classes:
        if row.name.casefold() == name.casefold():
            return project, row.code
    return add_class(project, name, color)


def change_class(project: Project, code: int, row: LithoClass | None) -> Project:
    """Replace or delete a class; rules and labels follow its code."""
    new = row.code if row else None
    classes = (row if old.code == code else old for old in project.classes)
    return replace(
        project,
        classes=tuple(item for item in classes if item),
        schemes=tuple(scheme.recoded(code, new) for scheme in project.schemes),
        wells=tuple(replace(w, labels=w.labels.recoded(code, new)) for w in project.wells),
    )


def add_scheme(project: Project, scheme: AnyScheme) -> Project:
    name = unique_name(scheme.name, (other.name for other in project.schemes))
    return replace(
        project, schemes=(*project.schemes, replace(scheme, name=name)), active_scheme=name
    )


def change_scheme(project: Project, scheme: AnyScheme | None) -> Project:
    """Replace or delete the active scheme."""
    if not project.schemes:
        return add_scheme(project, scheme) if scheme else project
    position = project.schemes.index(project.scheme())
    if scheme is None:
        return replace(project, schemes=without(project.schemes, position), active_scheme=None)
    return replace(
        project, schemes=replace_at(project.schemes, position, scheme), active_scheme=scheme.name
    )


def add_rule(project: Project, rule: Rule) -> Project:
    """Add to the active scheme, or to a new one if that is not of polygons."""
    if not (project.schemes and isinstance(project.scheme(), PolygonScheme)):
        project = add_scheme(project, PolygonScheme("Polygons"))
    scheme = project.scheme()
    assert isinstance(scheme, PolygonScheme)
    return change_scheme(project, replace(scheme, rules=(*scheme.rules, rule)))


def change_region(
    scheme: PolygonScheme, rule: int, position: int, region: Region | None
) -> PolygonScheme:
    """Replace, append (one past the end) or delete a region. A rule goes with its last one."""
    regions = scheme.rules[rule].regions
    regions = replace_at(regions, position, region) if region else without(regions, position)
    if not regions:
        return replace(scheme, rules=without(scheme.rules, rule))
    return replace(
        scheme, rules=replace_at(scheme.rules, rule, replace(scheme.rules[rule], regions=regions))
    )


def change_wells(
    project: Project, names: Iterable[str], change: Callable[[WellEntry], WellEntry]
) -> Project:
    chosen = set(names)
    wells = tuple(change(w) if w.name in chosen else w for w in project.wells)
    renamed = {old.name: new.name for old, new in zip(project.wells, wells, strict=True)}
    schemes = tuple(
        replace(s, fitted_to=tuple(renamed.get(name) or name for name in s.fitted_to))
        if isinstance(s, PolygonScheme | BayesScheme)
        else s
        for s in project.schemes
    )
    return replace(project, wells=wells, schemes=schemes)


def take_polygons(project: Project, other: Project, scheme: PolygonScheme) -> Project:
    """Copy a scheme from another project. Classes are matched by name, and zones come along."""
    if other.settings.lambda_rho_c != project.settings.lambda_rho_c and any(
        name.startswith("lambda") for name in scheme.attributes()
    ):
        raise LithocubeError(
            f"Those polygons were drawn with c = {other.settings.lambda_rho_c:g} in λρ, and this "
            f"project uses {project.settings.lambda_rho_c:g}.",
            "Set the same constant in Data > Constants first.",
        )
    codes = {}
    for row in other.classes:
        if row.code in scheme.class_codes():
            known = row.name.casefold() in (n.casefold() for n in project.class_names().values())
            if not known and row.code not in project.class_names():
                project = replace(project, classes=(*project.classes, row))
            project, codes[row.code] = class_named(project, row.name, row.color)
    have = {zone.name for zone in project.zones}
    zones = [other.zone(name) for name in scheme.zones() if name not in have]
    needed = {name for zone in zones for name in zone.horizons} - {h.name for h in project.horizons}
    project = replace(
        project,
        zones=(*project.zones, *zones),
        horizons=(*project.horizons, *(h for h in other.horizons if h.name in needed)),
    )
    rules = tuple(replace(rule, code=codes[rule.code]) for rule in scheme.rules)
    return add_scheme(project, replace(scheme, rules=rules))


def add_lithology_layout(project: Project) -> Project:
    """A starting set of λρ–μρ polygons, laid out as in Gray and Andersen's sketch."""
    rules = []
    for item in resource_table("presets")["lithology_layout"]:
        project, code = class_named(project, item["name"], item["color"])
        # The layout is drawn for c = 2; another c shears it sideways.
        shear = 2 - project.settings.lambda_rho_c
        vertices = tuple((x + shear * y, float(y)) for x, y in item["vertices"])
        rules.append(Rule(code, (Region("lambda_rho", "mu_rho", vertices),)))
    return add_scheme(project, PolygonScheme("Gray and Andersen layout", tuple(rules)))


def relocate(project: Project, lost: str, found: str) -> Project:
    """Point one missing input at its new place, and look for the others that moved with it."""
    old, new = Path(lost.replace("\\", "/")), Path(found)
    expected = {source.path: source.fingerprint for source in project.sources()}

    def moved(path: str) -> str:
        if path == lost or Path(path).exists():
            return found if path == lost else path
        missing = Path(path.replace("\\", "/"))
        guesses = [
            new_parent / missing.relative_to(old_parent)
            for old_parent, new_parent in zip(old.parents, new.parents, strict=False)
            if missing.is_relative_to(old_parent)
        ]
        present = [guess for guess in (*guesses, new.parent / missing.name) if guess.is_file()]
        matching = [guess for guess in present if fingerprint(guess) == expected[path]]
        return str((matching or present)[0]) if present else path

    return map_paths(project, moved)


def place_well(project: Project, name: str, given: Placement) -> Project:
    """Take over what a tops, deviation or time-depth file gives; keep the rest."""
    fields = {
        key: value
        for key in ("x", "y", "datum", "time_depth")
        if (value := getattr(given, key)) is not None
    }
    if given.stations or given.track:
        fields |= {"stations": given.stations, "track": given.track}
    picked = {top.name.casefold() for top in given.tops}

    def placed(well: WellEntry) -> WellEntry:
        old = well.placement or Placement()
        kept = [top for top in old.tops if top.name.casefold() not in picked]
        tops = sorted((*kept, *given.tops), key=lambda top: top.md) if picked else kept
        return replace(well, placement=replace(old, **fields, tops=tuple(tops)))

    return change_wells(project, [name], placed)


def join_file(well: WellEntry, source: WellFile, given: Placement) -> WellEntry:
    """Add a file to a well. Its header fills in only what is not yet known of the position."""
    old = well.placement or Placement()
    fields = {
        key: getattr(given, key)
        for key in ("x", "y", "datum", "time_depth", "tops")
        if getattr(old, key) in (None, ())
    }
    if not (old.stations or old.track):
        fields |= {"stations": given.stations, "track": given.track}
    return replace(well, more_files=(*well.more_files, source), placement=replace(old, **fields))


def change_horizon(project: Project, old: str | None, new: HorizonFile) -> Project:
    """Add a horizon, or replace the one named `old`; zones follow its name."""
    if old is None:
        return replace(project, horizons=(*project.horizons, new))

    def renamed(side: Boundary) -> Boundary:
        return replace(side, horizon=new.name) if side.horizon == old else side

    return replace(
        project,
        horizons=tuple(new if horizon.name == old else horizon for horizon in project.horizons),
        zones=tuple(replace(z, top=renamed(z.top), base=renamed(z.base)) for z in project.zones),
    )


def change_zone(project: Project, old: str | None, new: Zone) -> Project:
    """Add a zone, or replace the one named `old`; whatever uses it follows its name."""
    if old is None:
        return replace(project, zones=(*project.zones, new))

    def renamed(user: Any) -> Any:
        return replace(user, zone=new.name) if user and user.zone == old else user

    return replace(
        project,
        zones=tuple(new if zone.name == old else zone for zone in project.zones),
        schemes=tuple(
            replace(s, rules=tuple(map(renamed, s.rules))) if isinstance(s, PolygonScheme) else s
            for s in project.schemes
        ),
        wells=tuple(
            replace(w, conditioning=replace(w.conditioning, fluids=renamed(w.conditioning.fluids)))
            for w in project.wells
        ),
        limits=renamed(project.limits),
    )
