"""A synthetic map, written in each format of horizon."""

import struct
from typing import NamedTuple

import numpy as np


class Map(NamedTuple):
    """`z[row, column]`, from the south-west, with NaN in holes. It is turned about that corner."""

    z: np.ndarray
    west: float = 452_000.0
    south: float = 6_781_000.0
    x_step: float = 50.0
    y_step: float = 40.0
    degrees: float = 0.0

    @property
    def east(self):
        return self.west + self.x_step * (self.z.shape[1] - 1)

    @property
    def north(self):
        return self.south + self.y_step * (self.z.shape[0] - 1)

    def nodes(self):
        """X and Y, each shaped as z."""
        row, column = np.indices(self.z.shape)
        offset = (column * self.x_step + 1j * row * self.y_step) * np.exp(
            1j * np.radians(self.degrees)
        )
        return self.west + offset.real, self.south + offset.imag

    def picks(self):
        """Rows of X, Y and z."""
        picked = np.isfinite(self.z)
        return np.column_stack([values[picked] for values in (*self.nodes(), self.z)])

    def columns_from_north(self, null):
        return np.nan_to_num(self.z[::-1].T, nan=null)


def marked_map(**placing):
    """Each z tells its node, so that any wrong order shows. One node is a hole."""
    row, column = np.indices((5, 7))
    z = 1800.25 + 10.0 * row + column
    z[1, 4] = np.nan
    return Map(z, **placing)


def _lines(values, form, on_a_line):
    cells = [form % value for value in values.tolist()]
    return ["".join(cells[at : at + on_a_line]) for at in range(0, len(cells), on_a_line)]


def zmap(surface, notes="", form="%15.4f", null=-99999.0, fields="15, -99999.0, , 4, 1"):
    rows, columns = surface.z.shape
    lines = [
        *(f"! {note}" for note in ["Synthetic", *notes.splitlines()]),
        "@Map HEADER, GRID, 5",
        fields,
        f"{rows}, {columns}, {surface.west}, {surface.east}, {surface.south}, {surface.north}",
        "0.0, 0.0, 0.0",
        "@",
    ]
    for column in surface.columns_from_north(null):
        lines += _lines(column, form, 5)
    return "\n".join(lines) + "\n"


def cps3(surface, title="Synthetic"):
    lines = [
        'FSASCI 0 1 "Computed" 0 0.1E+31',
        "FSATTR 0 0",
        f"FSLIMI {surface.west} {surface.east} {surface.south} {surface.north} 0 9000",
        "FSNROW {} {}".format(*surface.z.shape),
        f"FSXINC {surface.x_step} {surface.y_step}",
        f"->{title}",
    ]
    for column in surface.columns_from_north(1e30):
        lines += _lines(column, " %.8g", 5)
    return "\n".join(lines) + "\n"


def irap_text(surface):
    rows, columns = surface.z.shape
    lines = [
        f"-996 {rows} {surface.x_step} {surface.y_step}",
        f"{surface.west} {surface.east} {surface.south} {surface.north}",
        f"{columns} {surface.degrees} {surface.west} {surface.south}",
        "0 0 0 0 0 0 0",
        *_lines(np.nan_to_num(surface.z, nan=9999900).ravel(), "%.4f ", 6),
    ]
    return "\n".join(lines) + "\n"


def irap_binary(surface, order=">", on_a_record=8):
    rows, columns = surface.z.shape
    limits = (surface.west, surface.east, surface.south, surface.north)
    values = np.nan_to_num(surface.z, nan=1e30).astype(f"{order}f4").ravel()
    records = [
        struct.pack(f"{order}2i6f", -996, rows, *limits, surface.x_step, surface.y_step),
        struct.pack(f"{order}i3f", columns, surface.degrees, surface.west, surface.south),
        bytes(28),
        *(values[at : at + on_a_record].tobytes() for at in range(0, values.size, on_a_record)),
    ]
    marks = [struct.pack(f"{order}i", len(record)) for record in records]
    return b"".join(mark + record + mark for mark, record in zip(marks, records, strict=True))


def iesx(surface, name="Top", units="m  ms"):
    lines = [
        f"PROFILE {name:17}TYPE 1  4 {'Synthetic':45}3d_ci7m.ifdf     {units}",
        "SNAPPING PARAMETERS 5     0 1",
    ]
    x, y = surface.nodes()
    for (row, column), z in np.ndenumerate(np.nan_to_num(surface.z, nan=3.4028235e38)):
        place = f"{x[row, column]:16.8E}{y[row, column]:16.8E}"
        segment = 98 + row  # From 100 on, it touches the exponent of Y.
        trace = 20 + column
        numbers = f"{trace:10.2f}{trace:10.2f}{trace:5d} 3.4028235E+38 I{100 + row:7d}"
        lines.append(f"{place}{segment:3d} 14{z:9.2f}{numbers} SURVEY")
    return "\n".join([*lines, "EOD"]) + "\n"


def tsurf(surface, units='"m" "m" "m"', positive="Depth", name="Top"):
    """Two triangles in each square that has all four corners."""
    lines = [
        *("GOCAD TSurf 1", "HEADER {", f"name:{name}", "}", "GOCAD_ORIGINAL_COORDINATE_SYSTEM"),
        *('AXIS_NAME "X" "Y" "Z"', f"AXIS_UNIT {units}", f"ZPOSITIVE {positive}"),
        *("END_ORIGINAL_COORDINATE_SYSTEM", "TFACE"),
    ]
    picked = np.isfinite(surface.z)
    numbers = np.cumsum(picked).reshape(picked.shape) * picked
    for number, (x, y, z) in enumerate(surface.picks(), start=1):
        lines.append(f"VRTX {number} {x:.4f} {y:.4f} {z:.5f}")
    for row, column in np.ndindex(picked.shape[0] - 1, picked.shape[1] - 1):
        a, b, c, d = numbers[row : row + 2, column : column + 2].ravel()
        if a and b and c and d:
            lines += [f"TRGL {a} {b} {c}", f"TRGL {b} {d} {c}"]
    return "\n".join([*lines, "END"]) + "\n"


def xyz(surface, header="X Y Z"):
    rows = [f"{x:.2f} {y:.2f} {z:.4f}" for x, y, z in surface.picks().tolist()]
    return "\n".join([header, *rows]) + "\n"


def line_and_trace(surface):
    """X, Y, line, trace, seconds and an amplitude, with no header."""
    x, y = surface.nodes()
    rows = []
    for row, column in np.argwhere(np.isfinite(surface.z)):
        place = f"{x[row, column]:.2f} {y[row, column]:.2f} {100 + row}.00 {20 + column}.00"
        amplitude = -9 if column % 2 else 7
        rows.append(f"{place} {surface.z[row, column] / 1000:.5f} {amplitude}")
    return "\n".join(rows) + "\n"


WRITERS = (zmap, cps3, irap_text, irap_binary, iesx, tsurf, xyz, line_and_trace)


def write(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return str(path)
