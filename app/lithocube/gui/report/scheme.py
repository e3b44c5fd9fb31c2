"""The report's account of the scheme: its classes, and all that it takes to make it again."""

from collections.abc import Iterator

from PyQt6.QtGui import QColor

from lithocube.gui.report.markup import listed, paragraph, section, table
from lithocube.gui.report.words import NUMBER
from lithocube.gui.schemes.registry import gui_for
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.schemes.legend import full_legend
from lithocube.schemes.polygons.scheme import PolygonScheme, as_polygons
from lithocube.schemes.polygons.shapes import Region
from lithocube.schemes.scheme import Scheme

_MOST_VERTICES = 24  # Of a polygon that is listed in full.
# Where a field's own name would not tell an interpreter what it is.
_SETTING_WORDS = {
    "reference_ip": "Reference Ip (km/s·g/cm³)",
    "reference_is": "Reference Is (km/s·g/cm³)",
    "tolerance": "Class II band, as a share of the reference Ip",
    "least_size": "Least anomaly, as a share of the reference Vp/Vs",
    "slope": "Slope of the background line",
    "offset": "Offset of the background line",
    "corridor": "Half-width of the background corridor",
    "class_two_width": "Largest intercept of class II",
    "class_two_p": "Class IIp is split off",
    "bases": "Base-of-reservoir classes",
    "strength_step": "Step between weak, moderate and strong",
    "side": "Side of its cut-off on which reservoir lies",
    "reservoir_cut": "Reservoir cut-off on PC2",
    "porosity_cuts": "Cut-offs on PC1 between high, medium and low porosity",
    "fluid": "Fluid term",
    "fluid_cuts": "Cut-offs on the fluid term between gas, oil and water",
    "porosity_line": "Porosity for each unit of PC1, and at zero",
    "reach": "Reach of a class, in bandwidths",
    "x": "First attribute",
    "y": "Second attribute",
    "output": "It gives",
    "clip_percent": "Left out at each end by the last fit (%)",
}


def scheme_html(project: Project, scheme: Scheme, units: UnitSystem) -> str:
    gui = gui_for(scheme)
    parts = [paragraph(f"Method: {scheme.title}. {gui.how_fitted()}")]
    if polygons := as_polygons(scheme):
        parts.append(_rules(project, polygons, units))
    else:
        parts.append(table(("Setting", "Value"), _plain_settings(scheme)))
    parts += [table(titles, rows) for titles, rows in gui.settings_tables(project, units)]
    legend = full_legend(scheme.legend(project.classes))
    rows = [(item.code, item.name, QColor(item.color), item.color) for item in legend]
    parts.append(section("Legend", table(("Code", "Class", "", "Colour"), rows), level=3))
    return "".join(parts)


def _plain_settings(scheme: Scheme) -> Iterator[tuple[str, str]]:
    """Each field that is a number, a pair of numbers, a word or a tick."""
    for field in scheme.__struct_fields__:
        value = getattr(scheme, field)
        title = _SETTING_WORDS.get(field, field.replace("_", " ").capitalize())
        if isinstance(value, bool):
            yield title, "yes" if value else "no"
        elif isinstance(value, int | float):
            yield title, f"{value:{NUMBER}}"
        elif isinstance(value, str) and field != "name":
            yield title, describe(value).label
        elif isinstance(value, tuple) and value and isinstance(value[0], int | float):
            yield title, listed(f"{number:{NUMBER}}" for number in value)


def _rules(project: Project, scheme: PolygonScheme, units: UnitSystem) -> str:
    names = project.class_names()
    rows = []
    for number, rule in enumerate(scheme.rules, start=1):
        polygons = [line for each in rule.regions for line in _polygon(project, each, units)]
        rows.append((number, names[rule.code], rule.zone or "all", polygons))
    meaning = "A sample takes the class of the first rule whose zone and polygons all hold it."
    titles = ("Rule", "Class", "Zone", "Polygons and their vertices")
    return paragraph(meaning if rows else "It has no polygons.") + table(titles, rows, wide=True)


def _polygon(project: Project, region: Region, units: UnitSystem) -> list[str]:
    x_title = _axis(project, region.x, region.log_x, units)
    y_title = _axis(project, region.y, region.log_y, units)
    x_unit = describe(region.x).unit
    y_unit = describe(region.y).unit
    vertices = [
        f"({units.shown(x, x_unit):.5g},\N{NO-BREAK SPACE}{units.shown(y, y_unit):.5g})"
        for x, y in region.vertices
    ]
    shown = " ".join(vertices[:_MOST_VERTICES])
    if len(vertices) > _MOST_VERTICES:
        shown += f" and {len(vertices) - _MOST_VERTICES} more, which the project file lists"
    return [f"{x_title} across, {y_title} up:", shown]


def _axis(project: Project, name: str, is_logarithmic: bool, units: UnitSystem) -> str:
    title = units.title(project.well_catalogue().label(name), describe(name).unit)
    return f"{title}, logarithmic," if is_logarithmic else title
