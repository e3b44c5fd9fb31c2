"""The colour of a new class: the customary one if its name is a lithology's, else a free one."""

import math
import re
from collections.abc import Sequence

from lithocube.base.presets import presets
from lithocube.schemes.legend import BLACK, WHITE, blend, channels

# Words, also where they are run together as in "GasSand".
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_NEGATIONS = {"no", "non", "not"}
_SAND_AND_SHALE = {"Sandstone", "Shale"}
_MIXTURE = "Shaly sand"
_LEAST_DISTANCE = 40  # Between two colours that can be told apart, in steps of red, green and blue.
_VARIANTS = ((BLACK, 0.35), (WHITE, 0.5))  # For a second and third class of one lithology.


def color_for(name: str, in_use: Sequence[str]) -> str:
    """If the customary colour is taken, a shade of it. If no colour is free, the least used."""
    palette = presets().class_colors
    customary = customary_color(name)
    if customary and customary not in in_use:
        return customary
    candidates = list(palette)
    if customary:
        candidates[:0] = [blend(customary, towards, share) for towards, share in _VARIANTS]
    distinct = (color for color in candidates if _is_unlike(color, in_use))
    return next(distinct, min(palette, key=in_use.count))


def customary_color(name: str) -> str | None:
    """A hydrocarbon outranks the rock, and of several rocks the last is the noun: "Chalk marl"."""
    words = [word.lower() for word in _WORD.findall(name)]
    if not _NEGATIONS.isdisjoint(words):
        return None
    rocks = [rock for word in words for rock in presets().rock_colors if word in rock.words]
    rock_names = {rock.name for rock in rocks}
    for fluid in presets().fluid_colors:
        if not set(fluid.words).isdisjoint(words):
            return fluid.color
    if rock_names == _SAND_AND_SHALE:
        return next(rock.color for rock in presets().rock_colors if rock.name == _MIXTURE)
    return rocks[-1].color if rocks else None


def _is_unlike(color: str, others: Sequence[str]) -> bool:
    return all(math.dist(channels(color), channels(other)) >= _LEAST_DISTANCE for other in others)
