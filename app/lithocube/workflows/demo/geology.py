"""A synthetic faulted anticline with channels, as a function of position.

`u` and `v` run from -1 to 1 across the inlines and the crosslines; `time` is two-way ms.
A `level` is a place in the strata: ms below the top of the reservoir, before folding and faulting.
Cubes and wells sample this one function, so they agree. Its numbers are chosen to look right.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyFloats, Codes, Floats32, Mask
from lithocube.rockphysics.empirical import gardner_density, greenberg_castagna
from lithocube.rockphysics.rocks import FluidName, RockModel

GAS = 1
OIL = 2
BRINE = 3
SHALE = 4
CARBONATE = 5
COAL = 6
WATER_SATURATION = {GAS: 0.15, OIL: 0.2}
_FLUIDS: dict[int, FluidName] = {GAS: "gas", OIL: "oil", BRINE: "brine"}

# Times.
_MIDDLE_TIME = 2000
_GAS_OIL_CONTACT = 1988.0
_OIL_WATER_CONTACT = 2026.0
_UPPER_GAS_WATER_CONTACT = 1925  # In the channels above the reservoir.

# Levels.
_TOP_RESERVOIR = 0.0
_TOP_CARBONATE = 205.0
HORIZONS = {"Top reservoir": _TOP_RESERVOIR, "Top carbonate": _TOP_CARBONATE}
_TRAP_REACH = 100  # Only sands this near to the top of the reservoir hold hydrocarbon.
_STRATA_REACH = 700  # Bedding is tabulated this far above and below it,
_BED_STEPS_PER_MS = 8  # at this many steps a ms.


class _Layer(NamedTuple):
    """A sheet whose base undulates by about `relief` ms."""

    top: float
    base: float
    relief: float
    seed: int


class _Channel(NamedTuple):
    """A lens of sand that meanders along u. `middle`, `swing` and `half_width` are in v."""

    top: float
    thickness: float
    middle: float
    swing: float
    wavelength: float
    phase: float
    half_width: float


class _Fault(NamedTuple):
    """The plane v = position + strike·u + dip·(time − middle time). `throw` is in ms."""

    position: float
    strike: float
    dip: float
    throw: float


_SHEET_SANDS = (
    _Layer(top=_TOP_RESERVOIR, base=68.0, relief=5, seed=2),
    _Layer(top=-205, base=-178, relief=6, seed=3),
    _Layer(top=300, base=326, relief=7, seed=8),
)
_CARBONATE_LAYER = _Layer(top=_TOP_CARBONATE, base=258, relief=6, seed=4)
_COAL_LAYER = _Layer(top=-142, base=-124, relief=3, seed=5)
_CHANNELS = (
    _Channel(-78, 34, middle=-0.25, swing=0.26, wavelength=1.1, phase=0.9, half_width=0.16),
    _Channel(-70, 26, middle=0.55, swing=0.18, wavelength=0.8, phase=2.4, half_width=0.11),
    _Channel(104, 40, middle=0.10, swing=0.34, wavelength=1.3, phase=4.0, half_width=0.19),
    _Channel(122, 30, middle=-0.58, swing=0.20, wavelength=0.9, phase=1.0, half_width=0.13),
)
_FAULTS = (
    _Fault(position=0.30, strike=0.22, dip=0.0007, throw=30),
    _Fault(position=-0.62, strike=-0.12, dip=-0.0006, throw=16),
)


class Properties(NamedTuple):
    """Porosity and shale volume are fractions, velocities m/s, and density g/cm³."""

    porosity: AnyFloats
    vsh: AnyFloats
    vp: AnyFloats
    vs: AnyFloats
    rho: AnyFloats


class Rock(NamedTuple):
    facies: Codes
    level: AnyFloats
    properties: Properties


def rock_at(u: AnyFloats, v: AnyFloats, time: AnyFloats, fine: bool = False) -> Rock:
    """The rock at positions that broadcast together. `fine` adds beds that only logs see."""
    level = stratal_level(u, v, time)
    facies = _facies(u, v, time, level)
    packing = _variation(u, v, level, fine, seed=10)
    mud = _variation(u, v, level, fine, seed=20)
    burial = np.broadcast_to((time - _MIDDLE_TIME) / 400, level.shape)

    properties = Properties(*(np.empty(facies.shape, np.float32) for _ in Properties._fields))
    for code in (GAS, OIL, BRINE, SHALE, CARBONATE, COAL):
        here = facies == code
        own = _properties(code, packing[here], mud[here], burial[here])
        for everywhere, values in zip(properties, own, strict=True):
            everywhere[here] = values
    return Rock(facies, level, properties)


# The structure.


def stratal_level(u: AnyFloats, v: AnyFloats, time: AnyFloats) -> AnyFloats:
    """Time below the top of the reservoir, with the folding and faults undone."""
    dome = np.exp(-((u + 0.05) ** 2 / 0.62 + (v + 0.08) ** 2 / 0.42))
    folded_top = 2085 - 140 * dome + 10 * v + 3 * _waves(u, v, seed=1)
    level: AnyFloats = time - folded_top
    for fault in _FAULTS:
        from_plane = v - fault.position - fault.strike * u - fault.dip * (time - _MIDDLE_TIME)
        thrown_down = from_plane > 0 if fault.dip > 0 else from_plane < 0
        throw = fault.throw * (1 - 0.3 * u * u)  # It fades towards the survey's ends.
        level = np.where(thrown_down, level - throw, level)
    return level


def horizon_time(u: AnyFloats, v: AnyFloats, level: float) -> AnyFloats:
    """The time of a level. It is found by iteration, since a fault's place depends on time."""
    time: AnyFloats = np.full(np.broadcast_shapes(u.shape, v.shape), float(_MIDDLE_TIME))
    for _ in range(4):
        too_deep_by = stratal_level(u, v, time) - level
        time = time - too_deep_by
    return time


# The facies.


def _facies(u: AnyFloats, v: AnyFloats, time: AnyFloats, level: AnyFloats) -> Codes:
    sand = np.zeros(level.shape, bool)
    for sheet in _SHEET_SANDS:
        sand |= _in_layer(sheet, u, v, level)
    for channel in _CHANNELS:
        sand |= _in_channel(channel, u, v, level)

    trapped = sand & (level > -_TRAP_REACH) & (level < _TRAP_REACH)
    in_reservoir = level >= _TOP_RESERVOIR
    base_of_gas = np.where(in_reservoir, _GAS_OIL_CONTACT, _UPPER_GAS_WATER_CONTACT)

    facies = np.where(sand, np.int8(BRINE), np.int8(SHALE))
    facies[trapped & in_reservoir & (time < _OIL_WATER_CONTACT)] = OIL
    facies[trapped & (time < base_of_gas)] = GAS
    facies[_in_layer(_CARBONATE_LAYER, u, v, level)] = CARBONATE
    facies[_in_layer(_COAL_LAYER, u, v, level)] = COAL
    return facies


def _in_layer(layer: _Layer, u: AnyFloats, v: AnyFloats, level: AnyFloats) -> Mask:
    base = layer.base + layer.relief * _waves(u, v, layer.seed)
    return (level >= layer.top) & (level < base)


def _in_channel(channel: _Channel, u: AnyFloats, v: AnyFloats, level: AnyFloats) -> Mask:
    bend = 2 * np.pi * u / channel.wavelength + channel.phase
    meander = channel.swing * np.sin(bend)
    wiggle = 0.25 * channel.swing * np.sin(2.3 * bend)
    axis = channel.middle + meander + wiggle
    off_axis = (v - axis) / channel.half_width
    base: AnyFloats = channel.top + channel.thickness * (1 - off_axis**2)
    return (level >= channel.top) & (level < base)


# Variation within a facies. Each of these has a spread of about 1.


def _variation(u: AnyFloats, v: AnyFloats, level: AnyFloats, fine: bool, seed: int) -> AnyFloats:
    variation: AnyFloats = 0.75 * _beds(level, thickness=11, seed=seed) + 0.45 * _waves(u, v, seed)
    if fine:
        variation = variation + 0.6 * _beds(level, thickness=0.7, seed=seed + 1)
    return variation


def _waves(u: AnyFloats, v: AnyFloats, seed: int) -> AnyFloats:
    """A smooth map: the sum of six random plane waves."""
    terms = _wave_terms(seed)
    waves = [np.sin(along_u * u + along_v * v + phase) for along_u, along_v, phase in terms]
    total: AnyFloats = np.sum(waves, axis=0)
    return total / np.float32(1.7)


@cache
def _wave_terms(seed: int) -> Floats32:
    return np.random.default_rng(seed).normal(0, 3.5, (6, 3)).astype(np.float32)


def _beds(level: AnyFloats, thickness: float, seed: int) -> Floats32:
    """Layering that follows the strata, with beds `thickness` ms thick."""
    rows = ((level + _STRATA_REACH) * _BED_STEPS_PER_MS).astype(np.int32)
    bedding: Floats32 = _bed_table(thickness, seed)[rows]
    return bedding


@cache
def _bed_table(thickness: float, seed: int) -> Floats32:
    bed_levels = np.arange(-_STRATA_REACH, _STRATA_REACH, thickness)
    bed_values = np.random.default_rng(seed).normal(0, 1.2, bed_levels.size)
    table_levels = np.arange(-_STRATA_REACH, _STRATA_REACH, 1 / _BED_STEPS_PER_MS)
    table: Floats32 = np.interp(table_levels, bed_levels, bed_values).astype(np.float32)
    return table


# The properties of each facies.


def _properties(code: int, packing: AnyFloats, mud: AnyFloats, burial: AnyFloats) -> Properties:
    if code == SHALE:
        return _shale(packing, mud, burial)
    if code == COAL:
        return _coal(packing, mud)
    if code == CARBONATE:
        porosity = 0.19 - 0.016 * packing
        clay = np.clip(0.08 + 0.02 * mud, 0, 1)
        elastic = RockModel().porous_rock("limestone", porosity, clay, "brine")
    else:
        porosity = 0.27 - 0.015 * packing - 0.015 * burial
        clay = np.clip(0.12 + 0.035 * mud, 0, 1)
        water = WATER_SATURATION.get(code, 1)
        elastic = RockModel().porous_rock("sandstone", porosity, clay, _FLUIDS[code], water)
    return Properties(porosity, clay, elastic["vp"], elastic["vs"], elastic["rho"])


def _shale(packing: AnyFloats, mud: AnyFloats, burial: AnyFloats) -> Properties:
    vp = 2760 + 240 * burial + 125 * packing
    vsh = np.clip(0.78 + 0.1 * mud, 0.45, 1)
    # These relations are typed for float64, but also take the cubes' float32.
    trend_vs = greenberg_castagna(vp, {"shale": vsh, "sandstone": 1 - vsh})  # type: ignore[arg-type]
    trend_rho = gardner_density(vp, vsh)  # type: ignore[arg-type]
    return Properties(
        porosity=0.06 - 0.012 * packing,
        vsh=vsh,
        vp=vp,
        vs=trend_vs - 25 * mud,
        rho=trend_rho + 0.06,
    )


def _coal(packing: AnyFloats, mud: AnyFloats) -> Properties:
    vp = 2280 + 110 * packing
    vp_vs = 2.1 + 0.07 * mud
    return Properties(
        porosity=np.full_like(packing, 0.04),
        vsh=0.2 + 0.04 * mud,
        vp=vp,
        vs=vp / vp_vs,
        rho=1.62 + 0.06 * packing,
    )
