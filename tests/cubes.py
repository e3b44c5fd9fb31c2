"""Small SEG-Y fixtures written by segyio, projects over them, and oracles to check results with."""

import json
import warnings
from pathlib import Path

import numpy as np
import segyio
import shapely
from segyio import BinField, SegySampleFormat, TraceField

INLINES = np.arange(100, 112, 2)
CROSSLINES = np.arange(20, 27)
SAMPLES = 40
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
_DTYPES = {
    SegySampleFormat.IBM_FLOAT_4_BYTE: "f4",
    SegySampleFormat.SIGNED_INTEGER_4_BYTE: "i4",
    SegySampleFormat.SIGNED_SHORT_2_BYTE: "i2",
    SegySampleFormat.IEEE_FLOAT_4_BYTE: "f4",
    SegySampleFormat.IEEE_FLOAT_8_BYTE: "f8",
    SegySampleFormat.SIGNED_CHAR_1_BYTE: "i1",
}


def map_position(inline, crossline):
    """A grid turned by about 37°, with bins of 12.5 m a line number."""
    x = 5e5 + 10 * crossline - 7.5 * inline
    y = 6e6 + 7.5 * crossline + 10 * inline
    return x, y


def write_cube(
    path,
    values,
    *,
    inlines=None,
    crosslines=None,
    order=None,
    start=1000,
    interval=4000,
    sample_format=SegySampleFormat.IEEE_FLOAT_4_BYTE,
    endian="big",
    line_bytes=(TraceField.INLINE_3D, TraceField.CROSSLINE_3D),
    xy_bytes=(TraceField.CDP_X, TraceField.CDP_Y),
    header=None,
    binary=None,
    text=None,
):
    """`values` is [inline, crossline, z]. `order` lists the flat cells to write, in order.

    `header(trace)` gives more trace header fields, and `binary` more binary ones, by byte.
    Empty `line_bytes` or `xy_bytes` leave those numbers out.
    """
    rows, columns, samples = values.shape
    inlines = 100 + 2 * np.arange(rows) if inlines is None else inlines
    crosslines = 20 + np.arange(columns) if crosslines is None else crosslines
    order = range(rows * columns) if order is None else order
    spec = segyio.spec()
    spec.format = sample_format
    spec.endian = endian
    spec.tracecount = len(order)
    spec.samples = start + interval / 1000 * np.arange(samples)
    with segyio.create(str(path), spec) as cube:
        cube.text[0] = (text or "").ljust(3200)
        cube.bin.update({BinField.Interval: interval, **(binary or {})})
        for trace, cell in enumerate(order):
            row, column = divmod(int(cell), columns)
            lines = (int(inlines[row]), int(crosslines[column]))
            centimetres = [round(100 * metres) for metres in map_position(*lines)]
            fields = {
                TraceField.SourceGroupScalar: -100,
                TraceField.DelayRecordingTime: start,
                TraceField.TRACE_SAMPLE_COUNT: samples,
                TraceField.TRACE_SAMPLE_INTERVAL: interval,
            }
            fields.update(zip(xy_bytes, centimetres, strict=False))
            fields.update(zip(line_bytes, lines, strict=False))
            if header:
                fields.update(header(trace))
            cube.header[trace] = fields
            cube.trace[trace] = values[row, column].astype(_DTYPES[sample_format])
    return Path(path)


def patch(path, byte, content):
    """Overwrite a file from a 1-based byte position."""
    with Path(path).open("r+b") as stream:
        stream.seek(byte - 1)
        stream.write(content)


def cards(*lines):
    """A text header for `write_cube`."""
    return "".join(f"C{number:2} {line}"[:80].ljust(80) for number, line in enumerate(lines, 1))


def patch_traces(path, byte, content_of_trace):
    """Overwrite a field in each trace header of a file without extended headers."""
    with segyio.open(str(path), ignore_geometry=True) as cube:
        count = cube.tracecount
    trace_bytes = (Path(path).stat().st_size - 3600) // count
    for trace in range(count):
        patch(path, 3600 + trace * trace_bytes + byte, content_of_trace(trace))


def ibm_bytes(value):
    """A positive number as a big-endian IBM float."""
    exponent = int(np.floor(np.log2(value) / 4)) + 1
    return bytes([64 + exponent]) + int(value / 16.0**exponent * 2**24).to_bytes(3, "big")


def write_zgy(path, values, *, stored_as="float", at=(0, 0, 0), **header):
    """By OpenZGY, with the lines, map and times of `write_cube` unless `header` has others."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from openzgy.api import SampleDataType, UnitDimension, ZgyWriter

    fields = {
        "size": values.shape,
        "bricksize": (4, 4, 16),
        "annotstart": (100, 20),
        "annotinc": (2, 1),
        "zstart": 1000,
        "zinc": 4,
        "zunitdim": "time",
        "zunitname": "ms",
        "zunitfactor": 0.001,
        "hunitdim": "length",
        "hunitname": "m",
        **header,
    }
    for dimension in ("zunitdim", "hunitdim"):
        fields[dimension] = UnitDimension[fields[dimension]]
    first = np.array(fields["annotstart"])
    last = first + np.multiply(fields["annotinc"], np.subtract(fields["size"][:2], 1))
    ends = [
        (inline, crossline) for crossline in (first[1], last[1]) for inline in (first[0], last[0])
    ]
    fields.setdefault("corners", [map_position(*lines) for lines in ends])
    with ZgyWriter(str(path), datatype=SampleDataType[stored_as], **fields) as writer:
        writer.write(at, values.astype(np.float32))
    return Path(path)


def read_traces(path, endian="big"):
    with segyio.open(str(path), ignore_geometry=True, endian=endian) as cube:
        return cube.trace.raw[:]


def header_values(path, byte):
    with segyio.open(str(path), ignore_geometry=True) as cube:
        return cube.attributes(byte)[:]


def rocks(shape=SHAPE, seed=0):
    """Attributes in internal units, as float32, spread over and around POLYGONS."""
    random = np.random.default_rng(seed)
    lambda_rho = random.uniform(2, 48, shape)
    mu_rho = random.uniform(1, 24, shape)
    rho = random.uniform(2.0, 2.6, shape)
    ip = np.sqrt(lambda_rho + 2 * mu_rho)
    shear = np.sqrt(mu_rho)
    values = {
        "lambda_rho": lambda_rho,
        "mu_rho": mu_rho,
        "ip": ip,
        "is": shear,
        "rho": rho,
        "vp_vs": ip / shear,
        "vp": ip / rho * 1000,
        "vs": shear / rho * 1000,
    }
    return {name: array.astype(np.float32) for name, array in values.items()}


def shapely_codes(x, y, polygons=None):
    """The first polygon holding each point; -1 where either value is NaN."""
    x = np.asarray(x, np.float64)
    y = np.asarray(y, np.float64)
    codes = np.zeros(x.shape, np.int8)
    for code, vertices in reversed((polygons or POLYGONS).items()):
        codes[shapely.intersects_xy(shapely.Polygon(vertices), x, y)] = code
    codes[np.isnan(x) | np.isnan(y)] = -1
    return codes


def write_project(folder, volumes, **fields):
    """`volumes` are attribute names, each in NAME.sgy, or whole entries."""
    tree = {
        "format": "lithocube-project",
        "version": 1,
        "volumes": [_volume_entry(volume) for volume in volumes],
        "classes": CLASSES,
        "schemes": [LMR],
        **fields,
    }
    path = Path(folder) / "field.lithocube"
    path.write_text(json.dumps(tree), encoding="utf-8")
    return path


def _volume_entry(volume):
    if isinstance(volume, str):
        return {"path": f"{volume}.sgy", "attribute": volume}
    return volume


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
