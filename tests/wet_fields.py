"""Seeded synthetic traces of shale and wet rock, blurred and noisy, with gas sand if asked."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from lithocube.rockphysics.avo import intercept_and_gradient
from lithocube.rockphysics.empirical import gardner_density, greenberg_castagna
from lithocube.rockphysics.rocks import RockModel

SHAPE = (60, 300)  # Traces, and samples of 4 ms.
SHALE, STIFF_SAND, SOFT_SAND, LIMESTONE, COAL, GAS_SAND = range(6)
# The least and greatest share of each rock other than shale.
KINDS = {
    "shale": {},
    "compacting shale": {},
    "shale and wet sand": {STIFF_SAND: (0.03, 0.5)},
    "five wet rocks": {
        STIFF_SAND: (0.03, 0.25),
        SOFT_SAND: (0.03, 0.2),
        LIMESTONE: (0.03, 0.2),
        COAL: (0.0, 0.04),
    },
}


class Field(NamedTuple):
    values: dict[str, np.ndarray]  # Flat attributes.
    gas: np.ndarray


def field(kind, seed, gas_share=0.0):
    """Noise is 1 to 5% in Ip and up to 1.6 times that in Is; Vp gains up to 1200 m/s downwards."""
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    shares = {rock: random.uniform(*limits) for rock, limits in KINDS[kind].items()}
    facies = _beds(random, shares | {GAS_SAND: gas_share})
    compaction = {"shale": 0.0, "compacting shale": random.uniform(0.5, 1)}
    burial = compaction.get(kind, random.uniform(0, 0.7)) * np.linspace(-1, 1, SHAPE[1])
    ip, shear = np.zeros((2, *SHAPE))
    for rock in np.unique(facies):
        logs = _rock(rock, burial, _smooth(random), _smooth(random))
        ip = np.where(facies == rock, logs["vp"] * logs["rho"] / 1000, ip)
        shear = np.where(facies == rock, logs["vs"] * logs["rho"] / 1000, shear)

    blur = random.uniform(0.5, 1.5)
    noise = random.uniform(0.01, 0.05)
    likeness = random.uniform(0, 0.8)
    ip_error = _smooth(random)
    shear_error = likeness * ip_error + np.sqrt(1 - likeness**2) * _smooth(random)
    ip = ndimage.gaussian_filter1d(ip, blur) * (1 + noise * ip_error)
    shear = ndimage.gaussian_filter1d(shear, blur)
    shear *= 1 + noise * random.uniform(1, 1.6) * shear_error
    return Field(_attributes(ip, shear), (facies == GAS_SAND).ravel())


def _beds(random, shares):
    chances = [1 - sum(shares.values()), *shares.values()]
    count = SHAPE[0] * SHAPE[1]
    rocks = random.choice([SHALE, *shares], count // 3, p=chances)
    return np.repeat(rocks, random.integers(3, 13, rocks.size))[:count].reshape(SHAPE)


def _smooth(random):
    smooth = ndimage.gaussian_filter1d(random.standard_normal(SHAPE), 1.0)
    return smooth / smooth.std()


def _rock(rock, burial, packing, mud):
    if rock == SHALE:
        vp = 2800 + 600 * burial + 80 * packing
        clay = np.clip(0.8 + 0.08 * mud, 0, 1)
        vs = greenberg_castagna(vp, {"shale": clay, "sandstone": 1 - clay})
        return {"vp": vp, "vs": vs, "rho": gardner_density(vp, clay)}
    if rock == COAL:
        vp = 2300 + 100 * packing
        return {"vp": vp, "vs": vp / (2.1 + 0.05 * mud), "rho": 1.6}
    porosity = (0.15 if rock == LIMESTONE else 0.26) - 0.05 * burial - 0.015 * packing
    return RockModel(frame="soft" if rock == SOFT_SAND else "stiff").porous_rock(
        "limestone" if rock == LIMESTONE else "sandstone",
        porosity,
        np.clip(0.1 + 0.03 * mud, 0, 1),
        "gas" if rock == GAS_SAND else "brine",
        water=0.2,
    )


def _attributes(ip, shear):
    above = np.maximum(np.arange(SHAPE[1]) - 1, 0)
    below = np.minimum(np.arange(SHAPE[1]) + 1, SHAPE[1] - 1)
    terms = intercept_and_gradient(ip[:, above], shear[:, above], ip[:, below], shear[:, below])
    values = {
        "ip": ip,
        "is": shear,
        "lambda_rho": ip**2 - 2 * shear**2,
        "mu_rho": shear**2,
        "relative_ip": ip - ndimage.gaussian_filter1d(ip, 5.7),  # About an 8 Hz low cut.
        "relative_is": shear - ndimage.gaussian_filter1d(shear, 5.7),
        **terms._asdict(),
    }
    return {name: array.ravel() for name, array in values.items()}
