"""Where a SEG-Y file's trace headers hold X and Y, how, and in which unit."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.formats.segy.choices import Choice, warned
from lithocube.formats.segy.fields import NO_BYTE, BinField, TraceField
from lithocube.formats.segy.geometry import ANGLE_CODES, IN_FEET, IN_METRES, XYBytes, in_degrees
from lithocube.formats.segy.headers import Headers
from lithocube.formats.segy.layout import IBM, OddCoordinates
from lithocube.formats.segy.numbers import LARGEST_INT32, NUMBER_FORMATS, HeaderNumber, scaled
from lithocube.formats.segy.probes import LineBytes
from lithocube.formats.segy.source import CoordinateFormat, MapUnit
from lithocube.formats.segy.stated import positions
from lithocube.formats.segy.stated.axis import LengthUnit

_USUAL_BYTES = (
    XYBytes(TraceField.CDP_X, TraceField.CDP_Y),
    XYBytes(TraceField.SourceX, TraceField.SourceY),
    XYBytes(TraceField.GroupX, TraceField.GroupY),
)
_OWN_SCALAR = 0  # As `xy_scalar`: each trace's byte 71.
_NEW_SCALARS = (-10_000, -1000, -100, -10, 1)  # The finest first.
_FLOAT_SIZES = (1e-2, LARGEST_INT32)  # An integer read as a float lies far outside these.
_LARGEST_ON_A_MAP = 4e7  # The Earth's girth in metres. No grid in feet goes so far either.
_LEAST_FLOAT_BITS = 0x40000000  # Those of a float that is no fraction, read as an integer.
_USUAL_BINS = (1.0, 500.0)
_LARGEST_ANGLES = (360, 90)
_WIDEST_BIN_IN_DEGREES = 0.003  # About 330 m.


class Coordinates(NamedTuple):
    """How to read X and Y."""

    bytes: XYBytes
    format: CoordinateFormat = "int32"
    scalar: int = _OWN_SCALAR


class MapEvidence:
    """What the three kinds of header say of the coordinates."""

    def __init__(self, headers: Headers) -> None:
        self._headers = headers
        self._positions = positions.stated_positions(headers.cards)
        self._neighbours: Mask = np.diff(headers.probed_traces) == 1

    def bytes(self, taken: LineBytes) -> Choice[XYBytes]:
        """The first stated or usual pair that varies; else the first that is not zero."""
        stated = [
            XYBytes(x.byte, y.byte)
            for x, y in zip(self._positions["x"], self._positions["y"], strict=False)
            if x.byte != y.byte and HeaderNumber(max(x.byte, y.byte)).fits
        ]
        line_bytes = {taken.inline.byte, taken.crossline.byte}
        free = [pair for pair in (*stated, *_USUAL_BYTES) if line_bytes.isdisjoint(pair)]
        filled = [pair for pair in free if self._stored(pair, "int32").any()]
        varying = [pair for pair in filled if np.ptp(self._stored(pair, "int32"), axis=0).any()]
        if not filled:
            return Choice(XYBytes(NO_BYTE, NO_BYTE), "The usual bytes are zero.", is_firm=False)
        pair = (varying or filled)[0]
        standard = _USUAL_BYTES[0]
        is_copy = np.array_equal(self._stored(pair, "int32"), self._stored(standard, "int32"))
        if pair != standard and standard in filled and is_copy:
            return Choice(standard, "They hold the numbers that the text header points to.")
        if pair in stated:
            return Choice(pair, "The text header names these bytes, and they are filled in.")
        return Choice(pair, "They are the first of the usual bytes to be filled in.", is_firm=False)

    def format(self, pair: XYBytes) -> Choice[CoordinateFormat]:
        as_integers: Choice[CoordinateFormat] = Choice("int32", "They are integers, as is usual.")
        floats: list[CoordinateFormat] = ["ibm", "ieee"]
        floats = [name for name in floats if self._are_floats(pair, name)]
        named = [place.format for place in self._positions["x"] if place.byte == pair.x]
        named.append(positions.stated_coordinate_format(self._headers.cards))
        for name in floats:
            if name in named:
                return Choice(name, f"The text header says that they are {NUMBER_FORMATS[name]}s.")
        if not floats or self._could_be_integers(pair):
            return as_integers

        # IEEE eastings read as IBM floats are beyond any map, and IBM ones read as IEEE too small.
        on_a_map = [
            name for name in floats if self._size(Coordinates(pair, name)) <= _LARGEST_ON_A_MAP
        ]
        name = (on_a_map or floats)[0]
        if len(on_a_map) > 1 and self._size(Coordinates(pair, "ibm")) < _USUAL_BINS[1]:
            name = "ibm" if self._headers.layout.sample_format == IBM else "ieee"
        return warned(
            name, f"X and Y are absurd as integers, and are read as {NUMBER_FORMATS[name]}s."
        )

    def _are_floats(self, pair: XYBytes, name: CoordinateFormat) -> bool:
        filled = self._stored(pair, "int32") != 0
        sizes = np.abs(self._stored(pair, name))[filled]
        smallest, largest = _FLOAT_SIZES
        return bool(sizes.size and sizes.min() >= smallest and sizes.max() <= largest)

    def _could_be_integers(self, pair: XYBytes) -> bool:
        stored = np.abs(self._stored(pair, "int32"))
        if np.any((stored > 0) & (stored < _LEAST_FLOAT_BITS - (1 << 26))):
            return True
        # Hundredths that look like floats would lie 11,000 km from both axes.
        return self._size(Coordinates(pair)) <= _LARGEST_ON_A_MAP / 10

    def scalar(self, pair: XYBytes, name: CoordinateFormat) -> Choice[int]:
        """Floats need no scalar, and some programs leave in that of the integers they replaced."""
        if name != "int32":
            narrowest, widest = _USUAL_BINS
            with_scalar = self._spacing(self._points(Coordinates(pair, name)))
            without = self._spacing(self._points(Coordinates(pair, name, 1)))
            if narrowest <= without <= widest and not narrowest <= with_scalar <= widest:
                reason = f"Byte 71 would put the traces {with_scalar:.2g} apart, so it is not used."
                return warned(1, reason)
        return Choice(_OWN_SCALAR, "Each trace has its own at byte 71.", is_firm=False)

    def odd(self, how: Coordinates) -> OddCoordinates | None:
        """What the layout needs to give these coordinates as the standard has them."""
        if NO_BYTE in how.bytes or how == Coordinates(how.bytes):
            return None
        room = LARGEST_INT32 / 2  # Traces that were not probed may lie further out.
        size = self._size(how)
        new_scalar = next((each for each in _NEW_SCALARS if size * abs(each) < room), 1)
        x, y = (HeaderNumber(byte, how.format) for byte in how.bytes)
        return OddCoordinates(x, y, how.scalar or None, new_scalar)

    def angular_unit(self, how: Coordinates) -> Choice[MapUnit] | None:
        """Byte 89 is believed only if the numbers could be such angles."""
        points = self._points(how)
        codes = self._headers.probed(TraceField.CoordinateUnits)
        for unit, code in ANGLE_CODES.items():
            if np.mean(codes == code) > 0.5 and self._could_be_degrees(in_degrees(points, unit)):
                return Choice(unit, f"Byte 89 holds {code}, and the numbers fit that.")
        if self._spacing(points) > 0 and self._could_be_degrees(points):
            return Choice("degrees", "The traces are too close together for any unit of length.")
        return None

    def _could_be_degrees(self, points: Floats) -> bool:
        on_the_globe = points.any() and (np.abs(points) <= _LARGEST_ANGLES).all()
        return bool(on_the_globe and self._spacing(points) <= _WIDEST_BIN_IN_DEGREES)

    def stated_unit(self) -> Choice[LengthUnit] | None:
        stated = positions.stated_map_unit(self._headers.cards)
        if stated is None:
            return None
        reason = f"The text header says {stated.quote}."
        system = self.measurement_system()
        warning = ""
        if system and system.value != stated.unit:
            warning = (
                f"X and Y are read in {stated.unit}, though byte 3255 says otherwise. {reason}"
            )
        return Choice(stated.unit, reason, warning)

    def measurement_system(self) -> Choice[LengthUnit] | None:
        code = self._headers.binary.number(BinField.MeasurementSystem)
        if code == IN_METRES:
            return Choice("m", "Byte 3255 says metres.")
        if code == IN_FEET:
            return Choice("ft", "Byte 3255 says feet.")
        stated = positions.stated_system(self._headers.cards)
        return Choice(stated.unit, f"The text header says {stated.quote}.") if stated else None

    def _stored(self, pair: XYBytes, name: CoordinateFormat) -> Floats:
        """[probe, 2], before any scalar."""
        headers = self._headers
        if NO_BYTE in pair:
            return np.zeros((len(headers.probed_headers), 2))
        numbers = [HeaderNumber(byte, name) for byte in pair]
        return np.column_stack([headers.layout.number(headers.probed_headers, n) for n in numbers])

    def _points(self, how: Coordinates) -> Floats:
        scalar = self._headers.probed(TraceField.SourceGroupScalar)
        if how.scalar:
            scalar = np.full(scalar.shape, how.scalar)
        return scaled(self._stored(how.bytes, how.format), scalar[:, None])

    def _size(self, how: Coordinates) -> float:
        return float(np.abs(self._points(how)).max())

    def _spacing(self, points: Floats) -> float:
        """From one trace to the next; 0 if that is not known."""
        located = np.asarray(points.any(axis=1))
        steps = np.diff(points, axis=0)[self._neighbours & located[1:] & located[:-1]]
        return float(np.median(np.hypot(*steps.T))) if steps.size else 0.0
