"""Starting values that ship with the program, from resources/presets.json."""

from functools import cache

import msgspec

from lithocube.base.bundled import load_resource


class LithologyOutline(msgspec.Struct, frozen=True):
    name: str
    color: str
    vertices: tuple[tuple[float, float], ...]  # λρ and μρ, in GPa·g/cm³.


class LithologyColor(msgspec.Struct, frozen=True):
    name: str
    color: str
    words: tuple[str, ...]  # Any of them in a class's name says that it is this.


class NamedAxes(msgspec.Struct, frozen=True):
    name: str
    x: str
    y: str


class Presets(msgspec.Struct, frozen=True):
    class_colors: tuple[str, ...]
    fluid_colors: tuple[LithologyColor, ...]
    rock_colors: tuple[LithologyColor, ...]
    crossplots: tuple[NamedAxes, ...]
    lithology_layout: tuple[LithologyOutline, ...]
    force_lithologies: dict[str, str]  # The FORCE 2020 data set's codes, and their names.
    impedance_trends: dict[str, float]  # Published slopes of relative Is on relative Ip, by rock.


@cache
def presets() -> Presets:
    return load_resource("presets", Presets)
