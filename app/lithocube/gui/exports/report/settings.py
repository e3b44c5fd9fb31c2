"""The report's table of every setting that bears on the result."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import msgspec

from lithocube.formats.segy.writer import datum_in_words
from lithocube.gui.exports.report.markup import table
from lithocube.project.conditioning import Conditioning
from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.scheme import Scheme

_UNLISTED_FIELD = "points"  # A fitted density's training samples, which would fill pages.


class _Setting(NamedTuple):
    title: str
    words: str


def settings_html(project: Project, scheme: Scheme) -> str:
    settings = [*_general(project), *_of_inputs(project), *_of_scheme(project, scheme)]
    return table(("Setting", "Value"), settings)


def _general(project: Project) -> Iterator[_Setting]:
    settings = msgspec.structs.asdict(project.settings)
    datum = settings.pop("seismic_datum")
    yield _Setting("Constants", in_words(settings))
    yield _Setting("Seismic datum", datum_in_words(datum))
    yield _Setting("Export limits", in_words(project.limits) or "none")
    view = project.view
    if view.zone or view.filters:
        shown = {"zone": view.zone, "filters": view.filters}
        yield _Setting("The crossplot shows only", in_words(shown))
    if any(well.conditioning.fluids for well in project.wells):
        yield _Setting("Minerals and fluids", in_words(project.rock_model))


def _of_inputs(project: Project) -> Iterator[_Setting]:
    for well in project.wells:
        if well.labels.class_codes():
            yield _Setting(f"Labels of {well.name}", in_words(well.labels))
    for zone in project.zones:
        yield _Setting(f"Zone {zone.name}", in_words(zone))
    for well in project.wells:
        if well.conditioning != Conditioning():
            yield _Setting(f"Conditioning of {well.name}", in_words(well.conditioning))
    for volume in project.volumes:
        if volume.gain != 1 or volume.offset != 0:
            scaling = f"gain {volume.gain:.5g}, offset {volume.offset:.5g}"
            yield _Setting(f"Scaling of {volume.name}", scaling)


def _of_scheme(project: Project, scheme: Scheme) -> Iterator[_Setting]:
    polygons = as_polygons(scheme)
    if polygons is None:
        yield _Setting("Scheme", in_words(scheme))
        return
    class_names = project.class_names()
    for number, rule in enumerate(polygons.rules, start=1):
        yield _Setting(f"Rule {number}: {class_names[rule.code]}", in_words(rule))


def in_words(value: object) -> str:
    """A project value, less what is switched off: "curve gr; minimum 20"."""
    plain = msgspec.to_builtins(value)
    if isinstance(plain, dict):
        return _fields_in_words(plain)
    if isinstance(plain, list | tuple):
        return "[" + ", ".join(in_words(item) for item in plain) + "]"
    if isinstance(plain, float):
        return f"{plain:.6g}"
    return str(plain)


def _fields_in_words(fields: Mapping[str, object]) -> str:
    phrases = []
    for name, value in fields.items():
        if name == _UNLISTED_FIELD or _is_off(value):
            continue
        words = in_words(value)
        if isinstance(value, dict):
            words = f"({words})"
        phrases.append(f"{name.replace('_', ' ')} {words}")
    return "; ".join(phrases)


def _is_off(value: object) -> bool:
    """Zero and an empty text are values like any other, so mere falseness will not do."""
    return value is None or value is False or value in ([], (), {})
