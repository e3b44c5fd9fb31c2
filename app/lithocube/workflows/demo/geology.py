"""A synthetic faulted anticline with channels, as a function of position.

`u` and `v` run from -1 to 1 across the inlines and the crosslines; `time` is two-way ms.
Cubes and wells sample this one function, so they agree.
"""

import numpy as np

from lithocube.rockphysics.empirical import gardner_density, greenberg_castagna
from lithocube.rockphysics.rocks import FluidName, RockModel

GAS, OIL, BRINE, SHALE, CARBONATE, COAL = range(1, 7)
GAS_OIL_CONTACT, OIL_WATER_CONTACT = 1988.0, 2026.0
TOP_RESERVOIR, BASE_RESERVOIR, TOP_CARBONATE = 0.0, 68.0, 205.0
WATER_SATURATION = {GAS: 0.15, OIL: 0.2}
_FLUIDS: dict[int, FluidName] = {GAS: "gas", OIL: "oil", BRINE: "brine"}
# Top, thickness, mean position, swing, wavelength, phase and half-width of each channel.
_CHANNELS = (
    (-78, 34, -0.25, 0.26, 1.1, 0.9, 0.16),
    (-70, 26, 0.55, 0.18, 0.8, 2.4, 0.11),
    (104, 40, 0.10, 0.34, 1.3, 4.0, 0.19),
    (122, 30, -0.58, 0.20, 0.9, 1.0, 0.13),
)


def _waves(seed: int, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """A smooth map of about unit spread."""
    terms = np.random.default_rng(seed).normal(0, 3.5, (6, 3)).astype(np.float32)
    return np.sum([np.sin(a * u + b * v + c) for a, b, c in terms], axis=0) / np.float32(1.7)


def _beds(seed: int, level: np.ndarray, thickness: float) -> np.ndarray:
    """Layering of about unit spread that follows the strata."""
    knots = np.arange(-700, 700, thickness)
    values = np.random.default_rng(seed).normal(0, 1.2, knots.size)
    table = np.interp(np.arange(-700, 700, 0.125), knots, values).astype(np.float32)
    return table[((level + 700) * 8).astype(np.int32)]


def stratal_level(u: np.ndarray, v: np.ndarray, time: np.ndarray) -> np.ndarray:
    """Time below the top of the reservoir, with the folding and faults undone."""
    dome = np.exp(-((u + 0.05) ** 2 / 0.62 + (v + 0.08) ** 2 / 0.42))
    level = time - (2085 - 140 * dome + 10 * v + 3 * _waves(1, u, v))
    for position, strike, dip, throw in ((0.30, 0.22, 0.0007, 30), (-0.62, -0.12, -0.0006, 16)):
        beyond = (v - position - strike * u - dip * (time - 2000)) * np.float32(np.sign(dip))
        level = level - (throw * (1 - 0.3 * u * u)) * (beyond > 0)
    return level


def horizon_time(u: np.ndarray, v: np.ndarray, level: float) -> np.ndarray:
    time = np.full(np.broadcast_shapes(u.shape, v.shape), 2000.0)
    for _ in range(4):
        time = time - (stratal_level(u, v, time) - level)
    return time


def rock_at(
    u: np.ndarray, v: np.ndarray, time: np.ndarray, fine: bool = False
) -> dict[str, np.ndarray]:
    """Facies, porosity, shale volume, Vp, Vs and density. `fine` adds beds that only logs see."""
    level = stratal_level(u, v, time)

    def layer(top: float, base: float, seed: int, relief: float) -> np.ndarray:
        return (level >= top) & (level < base + relief * _waves(seed, u, v))

    sand = (
        layer(TOP_RESERVOIR, BASE_RESERVOIR, 2, 5) | layer(-205, -178, 3, 6) | layer(300, 326, 8, 7)
    )
    trapped = (level > -100) & (level < 100)
    for top, thickness, middle, swing, wavelength, phase, half_width in _CHANNELS:
        bend = 2 * np.pi * u / wavelength + phase
        axis = middle + swing * np.sin(bend) + 0.25 * swing * np.sin(2.3 * bend)
        sand |= (level >= top) & (level < top + thickness * (1 - ((v - axis) / half_width) ** 2))
    facies = np.where(sand, np.int8(BRINE), np.int8(SHALE))
    facies[sand & trapped & (level >= 0) & (time < OIL_WATER_CONTACT)] = OIL
    facies[sand & trapped & (time < np.where(level >= 0, GAS_OIL_CONTACT, 1925))] = GAS
    facies[layer(TOP_CARBONATE, 258, 4, 6)] = CARBONATE
    facies[layer(-142, -124, 5, 3)] = COAL

    def variation(seed: int) -> np.ndarray:
        broad = 0.75 * _beds(seed, level, 11) + 0.45 * _waves(seed, u, v)
        return broad + 0.6 * _beds(seed + 1, level, 0.7) if fine else broad

    packing, mud, burial = variation(10), variation(20), (time - 2000) / 400 + 0 * level
    rock = {
        name: np.empty(facies.shape, np.float32) for name in ("porosity", "vsh", "vp", "vs", "rho")
    }
    for code in range(GAS, COAL + 1):
        here = facies == code
        for name, values in _properties(code, packing[here], mud[here], burial[here]).items():
            rock[name][here] = values
    return {"facies": facies, "level": level, **rock}


def _properties(code: int, packing: np.ndarray, mud: np.ndarray, burial: np.ndarray) -> dict:
    if code == SHALE:
        vp, shale = 2760 + 240 * burial + 125 * packing, np.clip(0.78 + 0.1 * mud, 0.45, 1)
        vs = greenberg_castagna(vp, {"shale": shale, "sandstone": 1 - shale}) - 25 * mud
        return {
            "porosity": 0.06 - 0.012 * packing,
            "vsh": shale,
            "vp": vp,
            "vs": vs,
            "rho": gardner_density(vp, shale) + 0.06,
        }
    if code == COAL:
        vp = 2280 + 110 * packing
        return {
            "porosity": 0.04,
            "vsh": 0.2 + 0.04 * mud,
            "vp": vp,
            "vs": vp / (2.1 + 0.07 * mud),
            "rho": 1.62 + 0.06 * packing,
        }
    if code == CARBONATE:
        porosity, clay = 0.19 - 0.016 * packing, np.clip(0.08 + 0.02 * mud, 0, 1)
        elastic = RockModel().porous_rock("limestone", porosity, clay, "brine")
    else:
        porosity, clay = 0.27 - 0.015 * packing - 0.015 * burial, np.clip(0.12 + 0.035 * mud, 0, 1)
        elastic = RockModel().porous_rock(
            "sandstone", porosity, clay, _FLUIDS[code], WATER_SATURATION.get(code, 1)
        )
    return {"porosity": porosity, "vsh": clay, **elastic}
