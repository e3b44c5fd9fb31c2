"""The benchmark's field: large SEG-Y cubes of smooth geology plus noise, and their projects."""

import json
import os
import struct
from pathlib import Path

import msgspec
import numpy as np
from scipy.ndimage import gaussian_filter1d
from segyio import BinField, TraceField

from lithocube.schemes.density import fit_density

INLINES = 400
CROSSLINES = 500
SAMPLES = 1000
DISTINCT_INLINES = 10  # These repeat, so one run of the slow script checks the whole cube.
INTERVAL_MICROSECONDS = 4000
BIN_METRES = 25
IBM = 1
IEEE = 5
TEXT_HEADER = 3200
FILE_HEADER = 3600
TRACE_HEADER = 240
EBCDIC_SPACE = b"\x40"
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
ROCK_SHARES = [0.08, 0.08, 0.2, 0.5, 0.1, 0.04]
UNITS = {
    "ip": "m/s*g/cm3",
    "is": "m/s*g/cm3",
    "rho": "g/cm3",
    "lambda_rho": "GPa*g/cm3",
    "mu_rho": "GPa*g/cm3",
}
POLYGON_SIDES = 14


def geology():
    """[trace, sample] values, as in the files, of folded, band-limited beds with 3% noise."""
    random = np.random.default_rng(4)
    rock_of_bed = random.choice(len(ROCKS), 300, p=ROCK_SHARES)
    bed_thicknesses = random.integers(3, 25, rock_of_bed.size)
    column = ROCKS[np.repeat(rock_of_bed, bed_thicknesses)]
    column = gaussian_filter1d(column, 1.5, axis=0).astype(np.float32)
    inline, crossline = np.divmod(np.arange(DISTINCT_INLINES * CROSSLINES), CROSSLINES)
    top_in_column = (60 + 50 * np.sin(crossline / 70) + 150 * inline).astype(int)
    rock = column[top_in_column[:, None] + np.arange(SAMPLES)]
    vp, vs, true_density = np.moveaxis(rock, 2, 0)

    def noisy(values):
        return values * (1 + 0.03 * random.standard_normal(values.shape, np.float32))

    p_impedance = noisy(vp * true_density)
    s_impedance = noisy(vs * true_density)
    density = noisy(true_density)
    p_reflectivity = np.gradient(np.log(p_impedance), axis=1)
    s_reflectivity = np.gradient(np.log(s_impedance), axis=1)
    return {
        "ip": p_impedance * 1000,
        "is": s_impedance * 1000,
        "rho": density,
        "lambda_rho": p_impedance * p_impedance - 2 * s_impedance * s_impedance,
        "mu_rho": s_impedance * s_impedance,
        "intercept": p_reflectivity,
        "gradient": p_reflectivity - 2 * s_reflectivity,
    }


def _as_ibm(values):
    """A sign bit, a power of 16 with a bias of 64 in 7 bits, and a fraction in 24."""
    fraction, power_of_2 = np.frexp(np.abs(values))
    power_of_16 = (power_of_2 + 3) // 4  # Rounded up.
    fraction_bits = np.ldexp(fraction, 24 + power_of_2 - 4 * power_of_16).astype(np.uint32)
    power_bits = (power_of_16 + 64).astype(np.uint32) << 24
    sign_bit = (values < 0).astype(np.uint32) << 31
    return (sign_bit | power_bits | fraction_bits).astype(">u4")


def file_header(sample_format):
    header = bytearray((EBCDIC_SPACE * TEXT_HEADER).ljust(FILE_HEADER, b"\0"))
    struct.pack_into(">H", header, BinField.Interval - 1, INTERVAL_MICROSECONDS)
    struct.pack_into(">H", header, BinField.Samples - 1, SAMPLES)
    struct.pack_into(">H", header, BinField.Format - 1, sample_format)
    return header


def set_field(traces, field, values, kind=">i4"):
    """Set a header field in traces that are bytes along their last axis."""
    start = field - 1
    field_bytes = traces[..., start : start + np.dtype(kind).itemsize]
    field_bytes.view(kind)[..., 0] = values


def write_cube(path, values, inlines, sample_format):
    distinct = np.zeros((DISTINCT_INLINES, CROSSLINES, TRACE_HEADER + 4 * SAMPLES), np.uint8)
    encoded = _as_ibm(values) if sample_format == IBM else values.astype(">f4")
    distinct[..., TRACE_HEADER:] = encoded.view(np.uint8).reshape(DISTINCT_INLINES, CROSSLINES, -1)
    crossline = np.arange(CROSSLINES)
    set_field(distinct, TraceField.TRACE_SAMPLE_COUNT, SAMPLES, ">u2")
    set_field(distinct, TraceField.TRACE_SAMPLE_INTERVAL, INTERVAL_MICROSECONDS, ">u2")
    set_field(distinct, TraceField.CDP_X, 500_000 + BIN_METRES * crossline)
    set_field(distinct, TraceField.CROSSLINE_3D, crossline + 1)
    with path.open("wb") as stream:
        stream.write(file_header(sample_format))
        for inline in range(inlines):
            traces = distinct[inline % DISTINCT_INLINES]
            set_field(traces, TraceField.CDP_Y, 6_000_000 + BIN_METRES * inline)
            set_field(traces, TraceField.INLINE_3D, inline + 1)
            stream.write(traces.data)
        stream.flush()
        os.fsync(stream.fileno())


def polygons(count):
    """14-sided polygons where the data are: one a rock, or five smaller ones a rock."""
    random = np.random.default_rng(count)
    angles = np.arange(POLYGON_SIDES) * 2 * np.pi / POLYGON_SIDES
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    vp, vs, density = ROCKS.T
    mu_rho = (vs * density) ** 2
    lambda_rho = (vp * density) ** 2 - 2 * mu_rho
    shapes = []
    for number in range(count):
        rock = number % len(ROCKS)
        centre = np.array([lambda_rho[rock], mu_rho[rock]])
        size = np.array([3 + 0.15 * lambda_rho[rock], 1 + 0.2 * mu_rho[rock]])
        if count > len(ROCKS):
            centre = centre + size * random.uniform(-0.7, 0.7, 2)
            size = size * 0.55
        ring = circle * random.uniform(0.8, 1.1, (POLYGON_SIDES, 1))
        shapes.append((centre + ring * size).tolist())
    return shapes


def _rules(count, *more_regions):
    rules = []
    for code, vertices in enumerate(polygons(count), 1):
        region = {"x": "lambda_rho", "y": "mu_rho", "vertices": vertices}
        rules.append({"class": code, "regions": [region, *more_regions]})
    return rules


def _densities(values):
    """Three classes: the low, middle and high thirds in λρ of a scattering of samples."""
    lambda_rho = values["lambda_rho"].ravel()[::997]
    mu_rho = values["mu_rho"].ravel()[::997]
    points = np.column_stack([lambda_rho, mu_rho]).astype(float)
    thirds = np.array_split(points[np.argsort(lambda_rho)], 3)
    return [msgspec.to_builtins(fit_density(code, part)) for code, part in enumerate(thirds, 1)]


def schemes(values):
    light = {"x": "rho", "y": "mu_rho", "vertices": [[1.5, 0], [2.45, 0], [2.3, 50], [1.5, 50]]}
    return [
        {"name": "6 polygons", "method": "polygons", "rules": _rules(6)},
        {"name": "30 polygons", "method": "polygons", "rules": _rules(30)},
        {
            "name": "Grid",
            "method": "grid",
            "x": {"attribute": "lambda_rho", "min": 0, "max": 60},
            "y": {"attribute": "mu_rho", "min": 0, "max": 40},
        },
        {"name": "Three attributes", "method": "polygons", "rules": _rules(6, light)},
        {"name": "AVO class from LMR", "method": "avo-lmr"},
        {"name": "AVO class from intercept and gradient", "method": "avo-gradient"},
        {"name": "Data mining from absolute impedances", "method": "mining"},
        {"name": "Bayesian", "method": "bayes", "densities": _densities(values)},
    ]


def write_project(folder: Path, values, names, inlines, sample_format) -> Path:
    """Cubes that are already in the folder are kept."""
    folder.mkdir(exist_ok=True)
    for name in names:
        if not (folder / f"{name}.sgy").exists():
            write_cube(folder / f"{name}.sgy", values[name], inlines, sample_format)
    volumes = [
        {"path": f"{name}.sgy", "attribute": name, "unit": UNITS.get(name)} for name in names
    ]
    project = {
        "format": "lithocube-project",
        "volumes": volumes,
        "classes": [{"code": code, "name": f"Class {code}"} for code in range(1, 31)],
        "schemes": schemes(values),
    }
    path = folder / "field.lithocube"
    path.write_text(json.dumps(project), encoding="utf-8")
    return path
