"""The benchmark's field: large SEG-Y cubes of smooth geology plus noise, and their projects."""

import json
import os
import struct
from pathlib import Path

import msgspec
import numpy as np
from scipy.ndimage import gaussian_filter1d

from lithocube.schemes.density import fit_density

INLINES, CROSSLINES, SAMPLES = 400, 500, 1000
DISTINCT_INLINES = 10  # These repeat, so one run of the slow script checks the whole cube.
IBM, IEEE = 1, 5
# Vp (km/s), Vs (km/s) and density of gas, oil and brine sand, shale, carbonate and coal.
ROCKS = np.array(
    [
        [2.9, 1.95, 2.1],
        [3.0, 1.8, 2.2],
        [3.3, 1.85, 2.3],
        [2.8, 1.25, 2.4],
        [4.0, 2.15, 2.5],
        [2.3, 1.1, 1.7],
    ]
)
UNITS = {"ip": "m/s*g/cm3", "is": "m/s*g/cm3", "rho": "g/cm3"}
UNITS |= {"lambda_rho": "GPa*g/cm3", "mu_rho": "GPa*g/cm3"}


def geology():
    """[trace, sample] values, as in the files, of folded, band-limited beds with 3% noise."""
    random = np.random.default_rng(4)
    beds = random.choice(len(ROCKS), 300, p=[0.08, 0.08, 0.2, 0.5, 0.1, 0.04])
    column = ROCKS[np.repeat(beds, random.integers(3, 25, beds.size))]
    column = gaussian_filter1d(column, 1.5, axis=0).astype(np.float32)
    inline, crossline = np.divmod(np.arange(DISTINCT_INLINES * CROSSLINES), CROSSLINES)
    fold = (60 + 50 * np.sin(crossline / 70) + 150 * inline).astype(int)
    rock = column[fold[:, None] + np.arange(SAMPLES)]
    vp, vs, rho = np.moveaxis(rock, 2, 0)
    ip, shear, rho = (
        v * (1 + 0.03 * random.standard_normal(v.shape, np.float32))
        for v in (vp * rho, vs * rho, rho)
    )
    rp, rs = (np.gradient(np.log(v), axis=1) for v in (ip, shear))
    return {
        "ip": ip * 1000,
        "is": shear * 1000,
        "rho": rho,
        "lambda_rho": ip * ip - 2 * shear * shear,
        "mu_rho": shear * shear,
        "intercept": rp,
        "gradient": rp - 2 * rs,
    }


def _as_ibm(values):
    fraction, exponent = np.frexp(np.abs(values))
    power = -(-exponent // 4)
    digits = np.ldexp(fraction, 24 + exponent - 4 * power).astype(np.uint32)
    sign = (values < 0).astype(np.uint32) << 31
    return (sign | (power + 64).astype(np.uint32) << 24 | digits).astype(">u4")


def write_cube(path, values, inlines, sample_format):
    rows = np.zeros((DISTINCT_INLINES, CROSSLINES, 240 + 4 * SAMPLES), np.uint8)
    encoded = _as_ibm(values) if sample_format == IBM else values.astype(">f4")
    rows[..., 240:] = encoded.view(np.uint8).reshape(DISTINCT_INLINES, CROSSLINES, -1)
    rows.view(">u2")[..., [57, 58]] = SAMPLES, 4000
    words = rows.view(">i4")
    words[..., 45], words[..., 48] = 500_000 + 25 * np.arange(CROSSLINES), np.arange(CROSSLINES) + 1
    head = bytearray(b"\x40" * 3200 + bytes(400))
    struct.pack_into(">5H", head, 3216, 4000, 0, SAMPLES, 0, sample_format)
    with path.open("wb") as stream:
        stream.write(head)
        for inline in range(inlines):
            tile = inline % DISTINCT_INLINES
            words[tile, :, 46], words[tile, :, 47] = 6_000_000 + 25 * inline, inline + 1
            stream.write(rows[tile].data)
        stream.flush()
        os.fsync(stream.fileno())


def polygons(count):
    """14-sided polygons where the data are: one a rock, or five smaller ones a rock."""
    random, turn = np.random.default_rng(count), np.arange(14) * 2 * np.pi / 14
    ip, shear = ROCKS[:, 0] * ROCKS[:, 2], ROCKS[:, 1] * ROCKS[:, 2]
    centres = np.column_stack([ip**2 - 2 * shear**2, shear**2])
    shapes = []
    for number in range(count):
        centre = centres[number % 6]
        size = np.array([3 + 0.15 * centre[0], 1 + 0.2 * centre[1]])
        if count > 6:
            centre, size = centre + size * random.uniform(-0.7, 0.7, 2), size * 0.55
        ring = np.column_stack([np.cos(turn), np.sin(turn)]) * random.uniform(0.8, 1.1, (14, 1))
        shapes.append((centre + ring * size).tolist())
    return shapes


def schemes(values):
    def rules(count, *more):
        return [
            {"class": n + 1, "regions": [{"x": "lambda_rho", "y": "mu_rho", "vertices": v}, *more]}
            for n, v in enumerate(polygons(count))
        ]

    light = {"x": "rho", "y": "mu_rho", "vertices": [[1.5, 0], [2.45, 0], [2.3, 50], [1.5, 50]]}
    points = np.column_stack([values[n].ravel()[::997] for n in ("lambda_rho", "mu_rho")])
    thirds = np.array_split(points[np.argsort(points[:, 0])].astype(float), 3)
    densities = [msgspec.to_builtins(fit_density(n, part)) for n, part in enumerate(thirds, 1)]
    return [
        {"name": "6 polygons", "method": "polygons", "rules": rules(6)},
        {"name": "30 polygons", "method": "polygons", "rules": rules(30)},
        {
            "name": "Grid",
            "method": "grid",
            "x": {"attribute": "lambda_rho", "min": 0, "max": 60},
            "y": {"attribute": "mu_rho", "min": 0, "max": 40},
        },
        {"name": "Three attributes", "method": "polygons", "rules": rules(6, light)},
        {"name": "AVO class from LMR", "method": "avo-lmr"},
        {"name": "AVO class from intercept and gradient", "method": "avo-gradient"},
        {"name": "Data mining from absolute impedances", "method": "mining"},
        {"name": "Bayesian", "method": "bayes", "densities": densities},
    ]


def write_project(folder: Path, values, names, inlines, sample_format) -> Path:
    """Cubes that are already in the folder are kept."""
    folder.mkdir(exist_ok=True)
    for name in names:
        if not (folder / f"{name}.sgy").exists():
            write_cube(folder / f"{name}.sgy", values[name], inlines, sample_format)
    project = {
        "format": "lithocube-project",
        "volumes": [{"path": f"{n}.sgy", "attribute": n, "unit": UNITS.get(n)} for n in names],
        "classes": [{"code": code, "name": f"Class {code}"} for code in range(1, 31)],
        "schemes": schemes(values),
    }
    path = folder / "field.lithocube"
    path.write_text(json.dumps(project), encoding="utf-8")
    return path
