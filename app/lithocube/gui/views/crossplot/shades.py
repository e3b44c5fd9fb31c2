"""The shades in which a colour is drawn: on a marker's rim, faded, and by the cloud's density."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lithocube.base.arrays import Floats, Words
from lithocube.gui.plotting.colors import lookup_table
from lithocube.gui.plotting.marker_styles import (
    DENSITY_SHADES,
    FADED_SHADE,
    PLAIN_SHADE,
    SPARSEST_SHADE,
)

# What the heart of a cloud tends to. A colour that stands for a value must not change.
Core = Literal["dark", "light", "unchanged"]

_RIM_BRIGHTNESS = 0.76
_FADED_OPACITY = 0.2
_LONE_OPACITY = 0.4
# As shares of the way from a lone point's density to the highest.
_OPAQUE_FROM = {"dark": 0.55, "light": 0.55, "unchanged": 0.8}
_CORE_FROM = 0.35
_CORE_SHARE = {"dark": 0.5, "light": 0.45, "unchanged": 0.0}  # Of black or white, in the densest.
_WHITE = 255


@dataclass(frozen=True, eq=False)
class Palette:
    shades: Words  # [shade, key] of premultiplied ARGB.


def palette_of(table: Words, core: Core = "unchanged", opacity: float = 1.0) -> Palette:
    """A cloud's outskirts are seen through, and it grows solid and then darker or lighter.

    `opacity` is that of all but the faded samples, which are faint enough already.
    """
    shade_count = SPARSEST_SHADE + DENSITY_SHADES
    opacities = np.full(shade_count, opacity)
    opacities[FADED_SHADE:SPARSEST_SHADE] = _FADED_OPACITY
    densities = np.linspace(0, 1, DENSITY_SHADES)
    opacities[SPARSEST_SHADE:] = np.interp(densities, (0, _OPAQUE_FROM[core]), (_LONE_OPACITY, 1))
    opacities[SPARSEST_SHADE:] *= opacity

    plain = lookup_table(table).astype(np.float64)
    colors = np.tile(plain[:, :3], (shade_count, 1, 1))
    colors[[PLAIN_SHADE + 1, FADED_SHADE + 1]] *= _RIM_BRIGHTNESS
    core_shares = np.interp(densities, (_CORE_FROM, 1), (0, _CORE_SHARE[core]))
    core_color = _WHITE if core == "light" else 0
    crowded = colors[SPARSEST_SHADE:]
    crowded += (core_color - crowded) * core_shares[:, None, None]
    return Palette(_premultiplied(colors, opacities[:, None] * plain[:, 3]))


def _premultiplied(colors: Floats, alphas: Floats) -> Words:
    """Of [..., red green blue] and [...], all from 0 to 255."""
    channels = (colors * alphas[..., None] / _WHITE).round().astype(np.uint32)
    red, green, blue = np.moveaxis(channels, -1, 0)
    words: Words = alphas.round().astype(np.uint32) << 24 | red << 16 | green << 8 | blue
    return words
