"""Small SEG-Y fixtures written by segyio, projects over them, and oracles to check results with."""

import json
from pathlib import Path

import numpy as np
import segyio
import shapely

INLINES, CROSSLINES, SAMPLES = np.arange(100, 112, 2), np.arange(20, 27), 40
SHAPE = (INLINES.size, CROSSLINES.size, SAMPLES)
CLASSES = [
    {"code": 1, "name": "Gas sand", "color": "#d55e00"},
    {"code": 2, "name": "Shale", "color": "#7f7f7f"},
]
POLYGONS = {
    1: [[5, 12], [20, 12], [20, 35], [5, 35]],
    2: [[15, 2], [45, 2], [45, 14], [15, 9]],
}
LMR = {
    "name": "LMR",
    "method": "polygons",
    "rules": [
        {"class": code, "regions": [{"x": "lambda_rho", "y": "mu_rho", "vertices": vertices}]}
        for code, vertices in POLYGONS.items()
    ],
}
_DTYPES = {1: "f4", 2: "i4", 3: "i2", 5: "f4", 6: "f8", 8: "i1"}


def map_position(inline, crossline):
    """A grid turned by about 37°, with bins of 12.5 m a line number."""
    return 5e5 + 10 * crossline - 7.5 * inline, 6e6 + 7.5 * crossline + 10 * inline


def write_cube(
    path,
    values,
    *,
    inlines=None,
    crosslines=None,
    order=None,
    start=1000,
    interval=4000,
    sample_format=5,
    endian="big",
    line_bytes=(189, 193),
    xy_bytes=(181, 185),
    header=None,
    binary=None,
    text=None,
):
    """`values` is [inline, crossline, z]. `order` lists the flat cells to write, in order.

    `header(trace)` gives more trace header fields, by byte.
    """
    rows, columns, samples = values.shape
    inlines = 100 + 2 * np.arange(rows) if inlines is None else inlines
    crosslines = 20 + np.arange(columns) if crosslines is None else crosslines
    order = range(rows * columns) if order is None else order
    spec = segyio.spec()
    spec.format, spec.endian, spec.tracecount = sample_format, endian, len(order)
    spec.samples = start + interval / 1000 * np.arange(samples)
    with segyio.create(str(path), spec) as cube:
        cube.text[0] = (text or "").ljust(3200)
        cube.bin.update({3217: interval, **(binary or {})})
        for trace, cell in enumerate(order):
            row, column = divmod(int(cell), columns)
            lines = int(inlines[row]), int(crosslines[column])
            fields = {71: -100, 109: start, 115: samples, 117: interval}
            fields |= zip(xy_bytes, (round(100 * v) for v in map_position(*lines)), strict=False)
            fields |= zip(line_bytes, lines, strict=False)
            cube.header[trace] = fields | (header(trace) if header else {})
            cube.trace[trace] = values[row, column].astype(_DTYPES[sample_format])
    return Path(path)


def patch(path, byte, content):
    """Overwrite a file from a 1-based byte position."""
    with Path(path).open("r+b") as stream:
        stream.seek(byte - 1)
        stream.write(content)


def read_traces(path, endian="big"):
    with segyio.open(str(path), ignore_geometry=True, endian=endian) as cube:
        return cube.trace.raw[:]


def header_values(path, byte):
    with segyio.open(str(path), ignore_geometry=True) as cube:
        return cube.attributes(byte)[:]


def rocks(shape=SHAPE, seed=0):
    """Attributes in internal units, as float32, spread over and around POLYGONS."""
    random = np.random.default_rng(seed)
    lambda_rho, mu_rho = random.uniform(2, 48, shape), random.uniform(1, 24, shape)
    rho = random.uniform(2.0, 2.6, shape)
    ip, shear = np.sqrt(lambda_rho + 2 * mu_rho), np.sqrt(mu_rho)
    values = {"lambda_rho": lambda_rho, "mu_rho": mu_rho, "ip": ip, "is": shear, "rho": rho}
    values |= {"vp_vs": ip / shear, "vp": ip / rho * 1000, "vs": shear / rho * 1000}
    return {name: array.astype(np.float32) for name, array in values.items()}


def shapely_codes(x, y, polygons=None):
    """The first polygon holding each point; -1 where either value is NaN."""
    x, y = np.asarray(x, np.float64), np.asarray(y, np.float64)
    codes = np.zeros(x.shape, np.int8)
    for code, vertices in reversed((polygons or POLYGONS).items()):
        codes[shapely.intersects_xy(shapely.Polygon(vertices), x, y)] = code
    codes[np.isnan(x) | np.isnan(y)] = -1
    return codes


def write_project(folder, volumes, **fields):
    """`volumes` are attribute names, each in NAME.sgy, or whole entries."""
    entries = [{"path": f"{v}.sgy", "attribute": v} if isinstance(v, str) else v for v in volumes]
    tree = {"format": "lithocube-project", "version": 1, "volumes": entries}
    path = Path(folder) / "field.lithocube"
    path.write_text(
        json.dumps(tree | {"classes": CLASSES, "schemes": [LMR]} | fields), encoding="utf-8"
    )
    return path


def lmr_field(folder, shape=SHAPE, **fields):
    """A project on λρ and μρ cubes: its path, the rocks, and the codes it must give."""
    values = rocks(shape)
    for name in ("lambda_rho", "mu_rho"):
        write_cube(Path(folder) / f"{name}.sgy", values[name])
    path = write_project(folder, ["lambda_rho", "mu_rho"], **fields)
    return path, values, shapely_codes(values["lambda_rho"], values["mu_rho"])


def write_horizon(path, z, inlines=INLINES, crosslines=CROSSLINES):
    """[inline, crossline] times as a text file; NaN is left out."""
    rows = [
        f"{inline} {crossline} {z[row, column]}"
        for row, inline in enumerate(inlines)
        for column, crossline in enumerate(crosslines)
        if np.isfinite(z[row, column])
    ]
    Path(path).write_text("\n".join(["inline crossline twt", *rows]) + "\n")
