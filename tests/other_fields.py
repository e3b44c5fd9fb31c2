"""Two more families of synthetic fields, so that a method is not fitted to one generator.

They take the recipes of `unkind_fields`, in time and with upright wells, and write the same files.
"""

import numpy as np
from scipy import ndimage

from unkind_fields import (
    BRINE,
    COAL,
    GAS,
    LIME,
    OIL,
    SHALE,
    attributes,
    layered_geology,
    well_sites,
    write_files,
)

DOME_ROCKS = {  # Vp and Vs in m/s, and density.
    GAS: (2950, 1850, 2.10),
    BRINE: (3400, 1830, 2.28),
    SHALE: (3050, 1450, 2.42),
    COAL: (2900, 1640, 1.98),
    LIME: (4300, 2280, 2.55),
    OIL: (3180, 1840, 2.20),
}
RELIEF = 40  # Of the highest dome, in ms.
MODEL_HZ = 6  # The low-frequency model ends here,
SEISMIC_HZ = 10  # and the seismic starts here.


def write_dome_field(folder, recipe):
    """Blocky beds folded into domes, pay above flat contacts, Gaussian blur and white noise."""
    random = np.random.default_rng([recipe.seed, 3])
    facies, rock = _dome_geology(recipe, random)
    blurred = ndimage.gaussian_filter1d(_impedances(rock), recipe.blur, axis=2, mode="nearest")
    sampled = blurred[:, :, :: recipe.step]
    noise = _paired_noise(sampled.shape, recipe, random) * [1, 1.4]
    values = _values(sampled + noise + recipe.bias)
    sites = well_sites(facies, recipe, random)
    return write_files(folder, recipe, facies, rock, values, sites, random)


def write_band_limited_field(folder, recipe):
    """Volumes as an inversion gives them: a smooth model, a hole near 8 Hz, and the seismic band.

    So beds have side lobes, and thick ones are weak. Is has a narrower band, part of it is only
    Ip's, and it is noisier. In half of the fields the model passes through the wells, so the
    volumes are better at the wells than anywhere else.
    """
    random = np.random.default_rng([recipe.seed, 4])
    geology = random.choice([layered_geology, _dome_geology])
    facies, rock = geology(recipe, random)
    sites = well_sites(facies, recipe, random)
    truth = _impedances(rock)
    model = _between_wells(truth, sites) if random.random() < 0.5 else _trend(truth, sites)

    highest = random.uniform(45, 75)
    leak = random.uniform(0.1, 0.4)
    seen = (
        truth @ np.array([[1, leak], [0, 1 - leak]]) * [recipe.contrast, random.uniform(0.6, 0.9)]
    )
    noise = _in_band(_paired_noise(truth.shape, recipe, random), highest)
    noise *= recipe.noise / noise.std() * np.array([0.8, 1.6])
    band = _in_band(seen, np.array([highest, 0.7 * highest]))
    inverted = _low_passed(model, MODEL_HZ) + band + noise
    values = _values(inverted[:, :, :: recipe.step])
    return write_files(folder, recipe, facies, rock, values, sites, random)


def _impedances(rock):
    """ln Ip and ln Is on the last axis."""
    return rock[..., :2] + rock[..., 2:] - np.log(1000)


def _values(impedances):
    return attributes(*np.moveaxis(np.exp(impedances), -1, 0))


def _paired_noise(shape, recipe, random):
    alike = recipe.noise_correlation
    return recipe.noise * random.standard_normal(shape) @ [[1, alike], [0, np.sqrt(1 - alike**2)]]


def _dome_geology(recipe, random):
    kinds = _markov_kinds(int(3 * recipe.length / recipe.bed), recipe, random)
    thickness = (1 + random.exponential(recipe.bed, kinds.size)) * np.where(kinds == COAL, 0.5, 1)
    uplift = np.max([_hump(recipe, random) * random.uniform(0.5, 1) for _ in range(3)], axis=0)
    unfolded = np.arange(recipe.length) + RELIEF * uplift[..., None]
    bed = np.searchsorted(np.cumsum(thickness)[:-1], unfolded)

    lenses = np.stack([_hump(recipe, random) > random.uniform(-0.1, 0.2) for _ in kinds], axis=2)
    facies = np.where(np.take_along_axis(lenses, bed, axis=2), kinds[bed], SHALE)
    facies = _filled_to_contacts(facies, bed, recipe, random)

    means = np.log([DOME_ROCKS[SHALE], *DOME_ROCKS.values()]) + random.normal(0, 0.02, (7, 3))
    scatter = 0.6 * random.standard_normal((kinds.size, 2))[bed]
    scatter += random.standard_normal(scatter.shape)
    return facies, means[facies] + recipe.rock_scatter * scatter @ [[1, 1.2, 0.3], [0, 0.8, 0]]


def _markov_kinds(count, recipe, random):
    """Shale gives way to anything, and the rest mostly to shale, but also to each other."""
    others = [BRINE] * 3 + [code for code in recipe.extra_classes if code != OIL]
    kinds = [SHALE]
    while len(kinds) < count:
        shale_chance = 0.3 if kinds[-1] == SHALE else 0.75
        kinds.append(SHALE if random.random() < shale_chance else random.choice(others))
    return np.array(kinds)


def _hump(recipe, random):
    """An elliptical bell of height 1, somewhere on the map."""
    along = np.linspace(0, 1, recipe.traces)
    offsets = (along[:, None] - random.uniform(0.1, 0.9, 2)) / random.uniform(0.15, 0.45, 2)
    rows, columns = np.exp(-(offsets**2) / 2).T
    return np.outer(rows, columns)


def _filled_to_contacts(facies, bed, recipe, random):
    """A few sands hold gas from their crests down to a flat contact, with oil below it."""
    levels = np.broadcast_to(np.arange(recipe.length), facies.shape)
    below_crest = np.full(facies.shape, np.inf)
    sealed_share = 0
    for count, sand in enumerate(random.permutation(np.unique(bed[facies == BRINE])), start=1):
        inside = (bed == sand) & (facies == BRINE)
        below_crest[inside] = (levels[inside] - levels[inside].min() + 1) * random.uniform(0.7, 1.4)
        sealed_share += inside.mean()
        if count >= 3 and sealed_share > 2.5 * recipe.pay:
            break

    filled = facies.copy()
    heights = below_crest[np.isfinite(below_crest)]
    for code, share in ((OIL, 1.5 * recipe.pay), (GAS, recipe.pay)):
        if code in (GAS, *recipe.extra_classes):
            filled[below_crest <= np.quantile(heights, min(share / sealed_share, 1))] = code
    return filled


def _between_wells(truth, sites):
    """The wells' logs, weighed by the inverse square of distance."""
    places = np.moveaxis(np.indices(truth.shape[:2]), 0, -1)
    weights = 1 / (np.square(places[:, :, None] - np.array(sites)).sum(axis=-1) + 0.01)
    logs = np.array([truth[site] for site in sites])
    return np.tensordot(weights / weights.sum(axis=2, keepdims=True), logs, axes=1)


def _trend(truth, sites):
    """The wells' mean, much smoothed, at every trace."""
    mean = np.mean([truth[site] for site in sites], axis=0)
    return np.broadcast_to(ndimage.gaussian_filter1d(mean, 40, axis=0), truth.shape)


def _low_passed(values, hertz):
    """Along z, which is at 1 ms, with no phase. `hertz` may differ between Ip and Is."""
    mirrored = np.concatenate([values, values[:, :, ::-1]], axis=2)
    frequencies = np.fft.rfftfreq(mirrored.shape[2], 0.001)[:, None]
    spectrum = np.fft.rfft(mirrored, axis=2) / (1 + (frequencies / hertz) ** 8)
    return np.fft.irfft(spectrum, axis=2)[:, :, : values.shape[2]]


def _in_band(values, highest):
    return _low_passed(values, highest) - _low_passed(values, SEISMIC_HZ)
