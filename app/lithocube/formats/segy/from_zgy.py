"""A ZGY cube, served as the traces of a SEG-Y file, so that all else need know only those."""

import math
import sys
from dataclasses import dataclass
from functools import lru_cache
from io import RawIOBase

import numpy as np

from lithocube.base.arrays import Bytes, Floats, Integers, Integers32
from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.segy.choices import Choice, Ledger
from lithocube.formats.segy.domain import domain_in_name
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.index import Placed, TraceIndex, index_of
from lithocube.formats.segy.layout import IEEE, MOST_SAMPLES, MOST_TRACES, TRACE_HEADER, Layout
from lithocube.formats.segy.numbers import LARGEST_INT32
from lithocube.formats.segy.source import COARSEST_STEP, FINEST_STEP, MapUnit, VolumeFile
from lithocube.formats.segy.stated.axis import LengthUnit
from lithocube.formats.segy.weighing import Reading
from lithocube.formats.source import FileStamp
from lithocube.formats.zgy.bricks import read_traces
from lithocube.formats.zgy.cube import DAMAGE_REMEDY, Cube, Unit, read_cube
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import Axis, Domain

_SCALARS = (-10_000, -1000, -100, -10, 1)  # The finest first.
_MOST_SAMPLES_PER_BYTE = 200  # Empty and compressed bricks save less than this.
_ANY_SIZE_UP_TO = 50_000_000  # Samples.
_ANY_TRACES_UP_TO = 1_000_000
_FINEST_STEP_IN_MS = 0.05  # A finer one is in seconds.
_SECONDS = ("s", "sec", "second", "seconds")
_FEET = ("ft", "f", "feet", "foot", "ftus", "usft")
_HEADER = "The ZGY header gives it."


@dataclass(frozen=True, kw_only=True)
class ZgyLayout(Layout):
    """Native floats, inline by inline, behind headers that hold only X, Y and their scalar."""

    cube: Cube

    def read_into(self, stream: RawIOBase, trace: int, buffer: Bytes) -> None:
        rows = buffer.reshape(-1, min(buffer.size, self.trace_bytes))
        rows[:, :TRACE_HEADER] = 0
        if scalar := _coordinate_scalar(self.cube):
            x, y = np.rint(self._positions(trace + np.arange(len(rows))) * abs(scalar)).T
            self.put(rows, TraceField.CDP_X, x.astype(np.int32))
            self.put(rows, TraceField.CDP_Y, y.astype(np.int32))
            self.put(rows, TraceField.SourceGroupScalar, scalar, "i2")
        if rows.shape[1] > TRACE_HEADER:
            read_traces(self.cube, stream, trace, rows[:, TRACE_HEADER:].view(np.float32))

    def _positions(self, traces: Integers) -> Floats:
        inlines, crosslines, _ = self.cube.size
        row, column = np.divmod(traces[:, None], crosslines)
        origin, last_inline, last_crossline = np.array(self.cube.corners)
        along_inlines = (last_inline - origin) * row / max(inlines - 1, 1)
        along_crosslines = (last_crossline - origin) * column / max(crosslines - 1, 1)
        points: Floats = origin + along_inlines + along_crosslines
        return points


@lru_cache
def _coordinate_scalar(cube: Cube) -> int | None:
    """The finest under which every corner fits a header; None if it has no usable corners."""
    if not cube.corners:
        return None
    fourth = [second + third - first for first, second, third in zip(*cube.corners, strict=True)]
    sizes = [abs(number) for corner in (*cube.corners, fourth) for number in corner]
    fitting = (each for each in _SCALARS if all(size * abs(each) < LARGEST_INT32 for size in sizes))
    return next(fitting, None) if any(sizes) else None


def weigh_zgy(given: VolumeFile, fingerprint: str, ledger: Ledger) -> Reading:
    """The settings for header bytes and sample formats mean nothing here, and are passed over."""
    stamp = FileStamp.of(given.path)
    cube = read_cube(given.path, f"{fingerprint}:{stamp}")
    _check_size(cube, stamp.size)
    inlines, crosslines, samples = cube.size
    layout = ZgyLayout(
        given.path, sys.byteorder, IEEE, samples, 0, TRACE_HEADER, inlines * crosslines, cube=cube
    )
    index = _index(cube)

    has_map = _coordinate_scalar(cube) is not None
    map_unit = _map_unit(cube.horizontal)
    xy_unit = ledger.settle(
        "Map unit", given.xy_unit, lambda: _or_length_unit(map_unit, given), setting="xy_unit"
    )
    ledger.knows_map_unit = has_map and (map_unit.is_firm or given.xy_unit is not None)
    source = replace(
        _settle_axis(given, cube, ledger),
        x_byte=TraceField.CDP_X if has_map else NO_BYTE,
        y_byte=TraceField.CDP_Y if has_map else NO_BYTE,
        xy_unit=xy_unit,
        weighted=None,
    )
    if source.length_unit is None:
        source = replace(source, length_unit="ft" if xy_unit == "ft" else "m")
    return Reading(source, layout, index, text_header="")


def _check_size(cube: Cube, file_bytes: int) -> None:
    inlines, crosslines, samples = cube.size
    traces = inlines * crosslines
    require(
        traces <= min(MOST_TRACES, max(_ANY_TRACES_UP_TO, file_bytes))
        and samples <= MOST_SAMPLES
        and traces * samples <= max(_ANY_SIZE_UP_TO, _MOST_SAMPLES_PER_BYTE * file_bytes),
        f"Its ZGY header gives {inlines} by {crosslines} traces of {samples} samples, which is "
        f"too many for a file of {file_bytes} bytes.",
        DAMAGE_REMEDY,
    )


def _index(cube: Cube) -> TraceIndex:
    inlines, rows = _lines(cube, 0)
    crosslines, columns = _lines(cube, 1)
    cells = (rows[:, None] * np.int32(crosslines.count) + columns).ravel()
    return index_of(Placed(inlines, crosslines, cells, False, 0, np.empty(0, np.int64)))


def _lines(cube: Cube, direction: int) -> tuple[Axis, Integers32]:
    """A rising axis, and the position on it of each of the file's lines."""
    count = cube.size[direction]
    first = cube.origin[direction]
    step = cube.increment[direction] or 1  # A cube without line numbers has 0.
    last = first + step * (count - 1)
    require(
        all(abs(number) <= LARGEST_INT32 and number % 1 == 0 for number in (first, step, last)),
        f"Its lines start at {first:g} in steps of {step:g}, and only whole numbers are read.",
        "Export it with whole line numbers.",
    )
    positions = np.arange(count, dtype=np.int32)
    axis = Axis(int(min(first, last)), int(abs(step)), count)
    return axis, positions if step > 0 else positions[::-1]


def _settle_axis(given: VolumeFile, cube: Cube, ledger: Ledger) -> VolumeFile:
    unit = cube.vertical
    domain = ledger.settle("Domain", given.domain, lambda: _domain(cube), setting="domain")
    scale = _two_way_ms(cube) if domain == "time" else 1.0
    reason = _HEADER if scale == 1 else f"The ZGY header's, times {scale:g} to give two-way ms."

    def detect_step() -> Choice[float]:
        step = _as_typed(cube.increment[2]) * scale
        require(
            FINEST_STEP <= step <= COARSEST_STEP,
            f"Its ZGY header gives no valid sample interval ({step:g}).",
            "Set its z_step (the sample interval).",
        )
        return Choice(step, reason)

    def detect_start() -> Choice[float]:
        start = _as_typed(cube.origin[2]) * scale + 0.0  # Adding 0 turns -0 into 0.
        require(math.isfinite(start), "Its ZGY header gives no start.", "Set its z_start.")
        return Choice(round(start, 6), reason)

    step = ledger.settle("Sample interval", given.z_step, detect_step, setting="z_step")
    start = ledger.settle("First sample", given.z_start, detect_start, setting="z_start")
    length_unit = given.length_unit
    if domain == "depth":
        length_unit = ledger.settle(
            "Depth unit", length_unit, lambda: _length_unit(unit), setting="length_unit"
        )
    return replace(
        given, domain=domain, z_step=round(step, 9), z_start=start, length_unit=length_unit
    )


def _as_typed(single: float) -> float:
    """The short decimal that a 4-byte float stands for: 0.004, not 0.00400000019."""
    return float(str(np.float32(single)))


def _domain(cube: Cube) -> Choice[Domain]:
    unit = cube.vertical
    if unit.dimension != "unknown":
        return Choice("depth" if unit.dimension == "length" else "time", _HEADER)
    if unit.name.lower() in (*_FEET, "m"):
        return Choice("depth", f"The ZGY header's vertical unit is {unit.name}.")
    if named := domain_in_name(cube.path):
        return Choice(named, f"The file's name says {named}.", is_firm=False)
    reason = "Neither its ZGY header nor its name gives its domain, so it is read as time."
    return Choice("time", reason, "" if unit.name else reason, is_firm=False)


def _two_way_ms(cube: Cube) -> float:
    """In one of the file's units of time. Its factor of 1 may mean seconds, or nothing."""
    unit = cube.vertical
    is_fine = 0 < cube.increment[2] < _FINEST_STEP_IN_MS
    in_seconds = is_fine and (unit.name.lower() in _SECONDS or unit.factor == 1)
    return (1000.0 if in_seconds else 1.0) * (2 if unit.dimension == "one-way time" else 1)


def _length_unit(unit: Unit) -> Choice[LengthUnit]:
    if unit.name.lower() in _FEET or math.isclose(unit.factor, METRES_PER_FOOT, rel_tol=1e-4):
        return Choice("ft", _HEADER)
    if unit.name.lower().startswith("m") or (unit.dimension == "length" and unit.factor == 1):
        return Choice("m", _HEADER)
    return Choice("m", "Nothing states a unit.", is_firm=False)


def _map_unit(unit: Unit) -> Choice[MapUnit]:
    if unit.dimension == "angle":
        return Choice("arcsec" if "sec" in unit.name.lower() else "degrees", _HEADER)
    return _length_unit(unit)


def _or_length_unit(found: Choice[MapUnit], given: VolumeFile) -> Choice[MapUnit]:
    if given.xy_unit is None and given.length_unit and found.value in ("m", "ft"):
        return Choice(given.length_unit, "It is the project's length_unit.")
    return found
