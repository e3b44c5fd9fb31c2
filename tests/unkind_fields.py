"""Seeded synthetic fields that are unkind to a classifier, as LAS, SEG-Y and project files.

Pay is rare and thin, coal mimics it, half the wells are drilled on it, the volumes are blurred,
damped, biased and noisy, and the wells are mis-tied. Nothing here uses Lithocube's own code.
"""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import segyio
from scipy import ndimage

GAS, BRINE, SHALE, COAL, LIME, OIL = range(1, 7)
NAMES = {
    GAS: "Gas sand",
    BRINE: "Brine sand",
    SHALE: "Shale",
    COAL: "Coal",
    LIME: "Lime",
    OIL: "Oil",
}
ROCKS = {  # Vp and Vs in m/s, and density.
    GAS: (2620, 1620, 2.06),
    BRINE: (3050, 1560, 2.23),
    SHALE: (2800, 1280, 2.36),
    COAL: (2550, 1480, 1.95),
    LIME: (4000, 2100, 2.50),
    OIL: (2840, 1590, 2.15),
}
BIN = 25.0  # Metres.
ORIGIN = (500_000.0, 6_000_000.0)
TOP = 2000  # The z of the first sample. The rock is modelled at each ms or m below it.
ZONE = ("Middle", 2100, 2300)
LOG_STEP = 0.25
NULL = -999.25


@dataclass(frozen=True)
class Recipe:
    """Lengths along z are in ms, or in m for a field in depth."""

    seed: int = 0
    pay: float = 0.03  # The gas sand's share of the cube, as far as there is sand to hold it.
    pay_beds: float = 0.5  # The share of the sands that can hold any.
    bed: float = 8.0  # The median thickness.
    extra_classes: tuple[int, ...] = (COAL,)
    rock_scatter: float = 0.025  # Between beds, along them and within them, in the logarithm.
    wells: int = 5
    mis_tie: float = 1.5  # Its standard deviation.
    blur: float = 4.0
    boxcar: bool = False  # The blur's shape, if not Gaussian.
    contrast: float = 1.0  # How much of each anomaly the inversion recovers.
    noise: float = 0.025  # In ln Ip. That of ln Is is 1.4 times as much.
    noise_correlation: float = 0.6
    noise_length: float = 2.0
    bias: tuple[float, float] = (0.0, 0.0)
    step: int = 4
    traces: int = 36  # Along each side.
    length: int = 400
    domain: str = "time"
    volumes: tuple[str, ...] = ("ip", "is")
    inclination: float = 0.0  # Of every well, in degrees.
    gaps: bool = False  # In the shear log and in the labels.


def unkind_recipe(seed, **changes):
    """All that makes a field hard, drawn at random."""
    random = np.random.default_rng([seed, 1])
    extras = [(COAL,), (COAL,), (COAL, LIME), (COAL, LIME, OIL), (LIME,)]
    recipe = Recipe(
        seed=seed,
        pay=float(np.exp(random.uniform(np.log(0.005), np.log(0.12)))),
        pay_beds=random.uniform(0.25, 1),
        bed=random.uniform(4, 14),
        extra_classes=extras[random.integers(len(extras))],
        rock_scatter=random.uniform(0.012, 0.03),
        wells=int(random.integers(4, 7)),
        mis_tie=random.uniform(0.5, 3),
        blur=random.uniform(2, 7),
        boxcar=bool(random.random() < 0.3),
        contrast=random.uniform(0.88, 1),
        noise=random.uniform(0.012, 0.04),
        noise_correlation=random.uniform(0.2, 0.85),
        noise_length=random.uniform(0.5, 6),
        bias=tuple(random.normal(0, 0.015, 2)),
        step=int(random.choice([2, 4, 4])),
        length=int(random.choice([400, 500, 600])),
    )
    return replace(recipe, **changes)


class Field(NamedTuple):
    project: Path
    facies: np.ndarray  # The truth at the volumes' samples: [inline, crossline, z].
    values: dict[str, np.ndarray]  # The volumes likewise, and the attributes that follow.
    z: np.ndarray

    def share(self, code, in_zone=False):
        _, top, base = ZONE
        levels = (self.z >= top) & (self.z < base) if in_zone else slice(None)
        return float(np.mean(self.facies[..., levels] == code))


def write_field(folder, recipe):
    random = np.random.default_rng([recipe.seed, 2])
    facies, rock = layered_geology(recipe, random)
    values = _inverted(rock, recipe, random)
    sites = well_sites(facies, recipe, random)
    return write_files(folder, recipe, facies, rock, values, sites, random)


def write_files(folder, recipe, facies, rock, values, sites, random):
    folder.mkdir(parents=True, exist_ok=True)
    for name in recipe.volumes:
        _write_segy(folder / f"{name}.sgy", values[name], recipe.step)
    wells = [
        _write_well(folder / f"W{number}.las", site, facies, rock, recipe, random)
        for number, site in enumerate(sites, start=1)
    ]
    project = folder / "field.lithocube"
    project.write_text(json.dumps(_project(wells, recipe)))
    z = TOP + np.arange(0, recipe.length, recipe.step)
    return Field(project, facies[..., :: recipe.step], values, z)


def _smooth(random, shape, lengths):
    """Coloured noise of unit size."""
    noise = ndimage.gaussian_filter(random.standard_normal(shape, np.float32), lengths, mode="wrap")
    return noise / noise.std()


def _bed_maps(random, count, recipe):
    """A smooth map for each bed: [inline, crossline, bed]."""
    reach = recipe.traces / 9
    return _smooth(random, (recipe.traces, recipe.traces, count), (reach, reach, 0))


def layered_geology(recipe, random):
    """The facies at each ms or m, and the logarithms of its Vp, Vs and density on a last axis."""
    count = int(2.2 * recipe.length / recipe.bed)
    kinds = _bed_kinds(count, recipe, random)
    thickness = recipe.bed * random.lognormal(0, 0.55, count)
    thickness *= np.select([kinds == SHALE, kinds == COAL], [1.6, 0.55], 1)
    swelling = np.maximum(1 + 0.45 * _bed_maps(random, count, recipe), 0)
    bases = np.cumsum(thickness * swelling, axis=2) - 30 + 8 * _bed_maps(random, 1, recipe)
    levels = np.arange(recipe.length)
    bed = np.apply_along_axis(np.searchsorted, 2, bases[..., :-1], levels)

    facies = _with_pay(kinds[bed], bed, count, recipe, random)
    return facies, _rock(facies, bed, count, recipe, random)


def _bed_kinds(count, recipe, random):
    """Shale, and something else, in turn."""
    others = [BRINE] * 4 + [code for code in recipe.extra_classes if code != OIL]
    return np.where(np.arange(count) % 2, random.choice(others, count), SHALE)


def _with_pay(facies, bed, count, recipe, random):
    """Gas fills the sands where their charge is highest, and oil lies around it."""
    is_sealed = random.random(count) < max(recipe.pay_beds, 6 * recipe.pay)
    trap = 0.7 * _bed_maps(random, 1, recipe) + _bed_maps(random, count, recipe)
    charge = np.take_along_axis(trap - 20 * ~is_sealed, bed, axis=2)
    charge[facies != BRINE] = -100
    filled = facies.copy()
    if OIL in recipe.extra_classes:
        filled[charge > np.quantile(charge, 1 - 1.5 * recipe.pay)] = OIL
    filled[charge > np.quantile(charge, 1 - recipe.pay)] = GAS
    return filled


def _rock(facies, bed, count, recipe, random):
    means = np.log([ROCKS[SHALE], *ROCKS.values()])
    means += random.normal(0, 0.015, means.shape)

    def scatter():
        by_bed = 0.6 * random.standard_normal(count) + 0.6 * _bed_maps(random, count, recipe)
        within_bed = 0.5 * _smooth(random, facies.shape, (2, 2, 1))
        return recipe.rock_scatter * (np.take_along_axis(by_bed, bed, axis=2) + within_bed)

    compaction = np.linspace(-1, 1, recipe.length) * random.uniform(0, 0.035)
    stiffness = (scatter() + compaction)[..., None] * [1, 1.35, 0.35]
    return means[facies] + stiffness + scatter()[..., None] * [0, 0.7, 0]


def _inverted(rock, recipe, random):
    """What an inversion might give, at the volumes' samples."""
    vp, vs, rho = np.moveaxis(rock, -1, 0)
    shape = vp[..., :: recipe.step].shape
    lengths = (1.2, 1.2, recipe.noise_length / recipe.step)

    def noise():
        drift = _smooth(random, shape, (5, 5, 40 / recipe.step))
        return recipe.noise * (0.93 * _smooth(random, shape, lengths) + 0.37 * drift)

    shared = noise()
    alike = recipe.noise_correlation
    shear_noise = 1.4 * (alike * shared + np.sqrt(1 - alike**2) * noise())
    ip = np.exp(_blurred(vp + rho, recipe) + shared + recipe.bias[0]) / 1000
    shear = np.exp(_blurred(vs + rho, recipe) + shear_noise + recipe.bias[1]) / 1000
    return attributes(ip, shear) | {"rho": np.exp(_blurred(rho, recipe) + 0.5 * noise())}


def attributes(ip, shear):
    return {
        "ip": ip,
        "is": shear,
        "vp_vs": ip / shear,
        "lambda_rho": ip**2 - 2 * shear**2,
        "mu_rho": shear**2,
    }


def _blurred(values, recipe):
    if recipe.boxcar:
        width = round(recipe.blur * np.sqrt(12)) | 1
        blurred = ndimage.uniform_filter1d(values, width, axis=2, mode="nearest")
    else:
        blurred = ndimage.gaussian_filter1d(values, recipe.blur, axis=2, mode="nearest")
    sampled = ndimage.gaussian_filter(blurred[..., :: recipe.step], (0.6, 0.6, 0), mode="nearest")
    return sampled.mean() + recipe.contrast * (sampled - sampled.mean())


def _write_segy(path, values, step):
    spec = segyio.spec()
    spec.format = segyio.SegySampleFormat.IEEE_FLOAT_4_BYTE
    spec.samples = TOP + step * np.arange(values.shape[2])
    spec.tracecount = values.shape[0] * values.shape[1]
    field = segyio.TraceField
    with segyio.create(str(path), spec) as cube:
        for trace, (row, column) in enumerate(np.ndindex(values.shape[:2])):
            cube.header[trace] = {
                field.INLINE_3D: row + 1,
                field.CROSSLINE_3D: column + 1,
                field.CDP_X: round(ORIGIN[0] + BIN * column),
                field.CDP_Y: round(ORIGIN[1] + BIN * row),
                field.SourceGroupScalar: 1,
                field.DelayRecordingTime: TOP,
                field.TRACE_SAMPLE_COUNT: values.shape[2],
                field.TRACE_SAMPLE_INTERVAL: step * 1000,
            }
            cube.trace[trace] = values[row, column].astype(np.float32)


def well_sites(facies, recipe, random):
    """Half are among the thickest twentieth of the pay, and the rest are anywhere."""
    net_pay = (facies == GAS).sum(axis=2).ravel()
    on_pay = random.choice(np.argsort(net_pay)[-net_pay.size // 20 :], (recipe.wells + 1) // 2)
    anywhere = random.choice(net_pay.size, recipe.wells // 2)
    return [divmod(int(site), recipe.traces) for site in (*on_pay, *anywhere)]


def _hole(site, rock, recipe):
    """The crossline and the vertical depth of a straight hole, at each level of the model."""
    row, column = site
    levels = np.arange(recipe.length)
    slope = np.tan(np.radians(recipe.inclination))
    depth = TOP + levels * 1.0
    for _ in range(4):  # Depth follows from the rock, and the rock from the path.
        columns = np.round(column + (depth - depth.mean()) * slope / BIN).astype(int)
        columns = np.clip(columns, 0, recipe.traces - 1)
        if recipe.domain == "time":
            metres = np.exp(rock[row, columns, levels, 0]) / 2000
            depth = TOP + np.cumsum(metres) - metres / 2
    return columns, depth


def _write_well(path, site, facies, rock, recipe, random):
    """Writes the logs, and returns the well's entry in the project."""
    row, column = site
    columns, depth = _hole(site, rock, recipe)
    cosine = np.cos(np.radians(recipe.inclination))
    md = np.arange(np.ceil(depth[0] / cosine), depth[-1] / cosine, LOG_STEP)
    level = np.round(np.interp(md * cosine, depth, np.arange(depth.size))).astype(int)
    logs = np.exp(rock[row, columns[level], level] + random.normal(0, 0.01, (md.size, 3)))
    labels = facies[row, columns[level], level].astype(float)
    if recipe.gaps:
        logs[md.size // 5 : md.size // 4, 1] = NULL
        labels[md.size // 2 : md.size * 5 // 9] = NULL
    header = (
        f"~Version\nVERS. 2.0:\nWRAP. NO:\n~Well\nNULL. {NULL}:\nWELL. {path.stem}: Synthetic\n"
        "~Curve\nDEPT.M:\nVP.M/S:\nVS.M/S:\nRHOB.G/C3:\nFACIES.:\n~ASCII"
    )
    np.savetxt(path, np.column_stack([md, logs, labels]), "%.3f", header=header, comments="")

    mis_tie = random.normal(0, recipe.mis_tie)
    reach = depth.mean() * np.tan(np.radians(recipe.inclination))
    placement = {"x": ORIGIN[0] + BIN * column - reach, "y": ORIGIN[1] + BIN * row, "datum": 0}
    if recipe.inclination:
        placement["stations"] = [[along, recipe.inclination, 90] for along in (0, md[-1])]
    if recipe.domain == "time":
        shots = [*range(0, depth.size - 1, 10), depth.size - 1]
        rows = [[depth[shot] / cosine, TOP + shot + mis_tie] for shot in shots]
        placement["time_depth"] = {"rows": rows, "depth": "md"}
    else:
        placement["datum"] = mis_tie
    classes = {str(code): code for code in _codes(recipe)}
    return {
        "path": path.name,
        "placement": placement,
        "labels": {"curve": "FACIES", "classes": classes},
    }


def _codes(recipe):
    return (GAS, BRINE, SHALE, *recipe.extra_classes)


def _project(wells, recipe):
    name, top, base = ZONE
    return {
        "format": "lithocube-project",
        "version": 1,
        "wells": wells,
        "volumes": [
            {"path": f"{volume}.sgy", "attribute": volume, "domain": recipe.domain}
            for volume in recipe.volumes
        ],
        "zones": [{"name": name, "top": {"z": top}, "base": {"z": base}, "domain": recipe.domain}],
        "classes": [
            {"code": code, "name": NAMES[code], "color": f"#{code * 2_500_000:06x}"}
            for code in _codes(recipe)
        ],
    }
