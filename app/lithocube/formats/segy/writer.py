"""The bytes of an exported SEG-Y: big-endian revision 1 with fixed-length traces."""

import struct
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import AnyFloats, AnyIntegers, Bytes, Mask
from lithocube.base.errors import LithocubeError
from lithocube.formats.segy.fields import BinField, TraceField, field_type, offset_of
from lithocube.formats.segy.geometry import ANGLE_CODES, IN_FEET, IN_METRES, INTERVAL_FACTOR
from lithocube.formats.segy.layout import CARD, DEAD, FILE_HEADER, INT8, TEXT_HEADER, TRACE_HEADER
from lithocube.formats.segy.source import MapUnit
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.frame import SEA_LEVEL
from lithocube.survey.grid import Z_UNIT, Axis, Domain

_CARDS = TEXT_HEADER // CARD
_EBCDIC = "cp037"
_CLOSING_CARDS = ("SEG Y REV1", "END TEXTUAL HEADER")
_SPELLED = str.maketrans({"λ": "lambda-", "μ": "mu-", "ρ": "rho", "·": "*", "°": " deg"})
_MAP_UNIT_NAMES: dict[MapUnit, str] = {
    "m": "metres",
    "ft": "feet",
    "degrees": "degrees",
    "arcsec": "seconds of arc",
    "dms": "degrees, minutes and seconds",
}
# By which a 2D line is loaded: shotpoint and CDP, and revision 1's shotpoint with its scalar.
_LINE_FIELDS = ("EnergySourcePoint", "CDP", "ShotPoint", "ShotPointScalar")
LINE_BYTES: tuple[int, ...] = tuple(getattr(TraceField, name) for name in _LINE_FIELDS)

# What the standard's codes mean.
_HORIZONTALLY_STACKED = 4
_REVISION_1 = 0x0100
_FIXED_LENGTH = 1
_SEISMIC_DATA = 1
_COORDINATES_ARE_LENGTHS = 1

_LARGEST_INT16 = 32767
_LARGEST_UINT16 = 65535
# Each time scalar, the plainest first, with the factor by which a start is stored under it.
_FACTOR_OF_SCALAR = {1: 1, -10: 10, -100: 100, -1000: 1000, 10: 0.1}

# A trace header as a numpy record, with the fields that are written under segyio's names.
_WRITTEN_FIELDS = (
    "TRACE_SEQUENCE_LINE",
    "TRACE_SEQUENCE_FILE",
    "TraceIdentificationCode",
    "SourceGroupScalar",
    "SourceX",
    "SourceY",
    "CoordinateUnits",
    "LagTimeA",
    "DelayRecordingTime",
    "TRACE_SAMPLE_COUNT",
    "TRACE_SAMPLE_INTERVAL",
    "CDP_X",
    "CDP_Y",
    "INLINE_3D",
    "CROSSLINE_3D",
    "ScalarTraceHeader",
    *_LINE_FIELDS,
)
_WRITTEN_BYTES = [getattr(TraceField, name) for name in _WRITTEN_FIELDS]
_HEADER_RECORD = np.dtype(
    {
        "names": _WRITTEN_FIELDS,
        "offsets": [offset_of(byte) for byte in _WRITTEN_BYTES],
        "formats": [f">{field_type(byte)}" for byte in _WRITTEN_BYTES],
        "itemsize": TRACE_HEADER,
    }
)


class StoredAxis(NamedTuple):
    """The vertical axis as the headers hold it."""

    interval: int  # In microseconds, or thousandths of the unit of depth.
    start: int  # In ms or the unit of depth, once the scalar is applied.
    scalar: int


@dataclass(frozen=True)
class CubeFormat:
    """Depths and coordinates are written in the first input's units, so its geometry is kept."""

    z: Axis  # In ms or metres, whatever `in_feet` says.
    domain: Domain
    in_feet: bool  # The file's depths are, and its coordinates unless `map_unit` is given.
    sample_format: int  # INT8 or IEEE.
    map_unit: MapUnit | None = None
    seismic_datum: float = SEA_LEVEL  # Metres above sea level.

    @property
    def dtype(self) -> str:
        return "i1" if self.sample_format == INT8 else ">f4"

    @property
    def trace_bytes(self) -> int:
        return TRACE_HEADER + self.z.count * np.dtype(self.dtype).itemsize

    @property
    def _z_in_feet(self) -> bool:
        return self.in_feet and self.domain == "depth"

    @property
    def _system_is_feet(self) -> bool:
        """The binary header has room for one unit of length, which programs apply to the map."""
        return self.map_unit == "ft" if self.map_unit in ("m", "ft") else self.in_feet

    def vertical(self) -> StoredAxis:
        """An axis that the headers' 2-byte integers cannot hold exactly is refused."""
        scale = METRES_PER_FOOT if self._z_in_feet else 1.0
        start = self.z.start / scale
        interval = self.z.step / scale * INTERVAL_FACTOR
        interval_fits = interval <= _LARGEST_UINT16 and _is_whole(interval)
        if interval_fits and self.z.count <= _LARGEST_UINT16:
            for scalar, factor in _FACTOR_OF_SCALAR.items():
                stored_start = start * factor
                if abs(stored_start) <= _LARGEST_INT16 and _is_whole(stored_start):
                    return StoredAxis(round(interval), round(stored_start), scalar)
        step = interval / INTERVAL_FACTOR
        raise LithocubeError(
            f"SEG-Y cannot hold {self.z.count} samples from {start:g} at {step:g}.",
            "Limit the export's z range, or correct the volume's z_start and z_step.",
        )

    def file_header(self, title: list[str], details: list[str]) -> bytes:
        """The first 3600 bytes. Each string is a line of the text header."""
        return self._text_header(title, details) + self._binary_header()

    def _text_header(self, title: list[str], details: list[str]) -> bytes:
        step = self.vertical().interval / INTERVAL_FACTOR
        unit = "ft" if self._z_in_feet else Z_UNIT[self.domain]
        opening = [
            *title,
            # The reader takes the domain and the unit of depth from this line.
            f"Domain: {self.domain}. {self.z.count} samples at {step:g} {unit}.",
            "Bytes: inline 189, crossline 193, X 181 and 73, Y 185 and 77, scalar 71,",
            "start 109 (scalar 215), samples 115, interval 117. Big-endian.",
            *self._frame_cards(),
        ]
        room = _CARDS - len(opening) - len(_CLOSING_CARDS)
        if len(details) > room:
            details = [*details[: room - 1], "... the rest is in the .legend.csv beside this file"]
        blanks = [""] * (room - len(details))
        lines = [*opening, *details, *blanks, *_CLOSING_CARDS]
        cards = [_card(number, line) for number, line in enumerate(lines, start=1)]
        return "".join(cards).encode(_EBCDIC)

    def _frame_cards(self) -> list[str]:
        """What the binary and trace headers cannot say, where it is not what they imply."""
        cards = []
        is_mixed = self.domain == "depth" and self._system_is_feet != self.in_feet
        if self.map_unit is not None and (is_mixed or self.map_unit in ANGLE_CODES):
            cards.append(f"Coordinate units: {_MAP_UNIT_NAMES[self.map_unit]}.")
        if self.seismic_datum != SEA_LEVEL:
            cards.append(f"Seismic datum: {datum_in_words(self.seismic_datum)}.")
        return cards

    def _binary_header(self) -> bytes:
        fields = {
            BinField.Traces: 1,  # In each ensemble.
            BinField.Interval: self.vertical().interval,
            BinField.Samples: self.z.count,
            BinField.Format: self.sample_format,
            BinField.EnsembleFold: 1,
            BinField.SortingCode: _HORIZONTALLY_STACKED,
            BinField.MeasurementSystem: IN_FEET if self._system_is_feet else IN_METRES,
            BinField.SEGYRevision: _REVISION_1,
            BinField.TraceFlag: _FIXED_LENGTH,
        }
        header = bytearray(FILE_HEADER - TEXT_HEADER)
        for field, value in fields.items():
            struct.pack_into(">H", header, offset_of(field) - TEXT_HEADER, value)
        return bytes(header)

    def trace_headers(
        self,
        first: int,
        lines: AnyIntegers | AnyFloats,
        positions: AnyIntegers | AnyFloats,
        kept: Mapping[int, AnyIntegers] | None = None,
    ) -> Bytes:
        """[trace, 240] bytes, for the traces that follow the file's `first` traces.

        `lines` is [2, trace]: inline and crossline. `positions` is [3, trace]: X, Y and their
        scalar, as a trace header holds them. `kept` has values for any of `LINE_BYTES`.
        """
        inline, crossline = lines
        x, y, coordinate_scalar = positions
        axis = self.vertical()
        headers = np.zeros(len(inline), _HEADER_RECORD)
        trace_numbers = first + np.arange(1, len(headers) + 1)
        headers["TRACE_SEQUENCE_LINE"] = trace_numbers
        headers["TRACE_SEQUENCE_FILE"] = trace_numbers
        headers["TraceIdentificationCode"] = _SEISMIC_DATA
        headers["INLINE_3D"] = inline
        headers["CROSSLINE_3D"] = crossline

        headers["TRACE_SAMPLE_COUNT"] = self.z.count
        headers["TRACE_SAMPLE_INTERVAL"] = axis.interval
        headers["DelayRecordingTime"] = axis.start
        headers["LagTimeA"] = -axis.start
        headers["ScalarTraceHeader"] = axis.scalar

        headers["CDP_X"] = x
        headers["CDP_Y"] = y
        headers["SourceX"] = x
        headers["SourceY"] = y
        headers["SourceGroupScalar"] = np.where(coordinate_scalar == 0, 1, coordinate_scalar)
        headers["CoordinateUnits"] = ANGLE_CODES.get(self.map_unit or "m", _COORDINATES_ARE_LENGTHS)
        for byte, values in (kept or {}).items():
            headers[_LINE_FIELDS[LINE_BYTES.index(byte)]] = values
        return headers.view(np.uint8).reshape(-1, TRACE_HEADER)


def mark_dead(traces: Bytes, dead: Mask) -> None:
    """Set the identification code of some of our own traces, which are [trace, byte]."""
    headers = traces[:, :TRACE_HEADER].view(_HEADER_RECORD)
    headers["TraceIdentificationCode"][dead] = DEAD


def datum_in_words(height: float) -> str:
    if height == SEA_LEVEL:
        return "sea level"
    side = "above" if height > SEA_LEVEL else "below"
    return f"{abs(height):.10g} m {side} sea level"


class TitleCards(NamedTuple):
    """The first lines of a text header, without their numbers."""

    mark: str = ""
    subject: str = ""
    detail: str = ""


def title_cards(path: Path) -> TitleCards:
    """As they read if we wrote the file; empty if it cannot be read."""
    count = len(TitleCards._fields)
    with suppress(OSError):
        if path.is_file():  # Opening a pipe would wait for ever.
            with path.open("rb") as stream:
                cards = [stream.read(CARD).decode(_EBCDIC) for _ in range(count)]
            return TitleCards(*(card[len("C 1 ") :].rstrip() for card in cards))
    return TitleCards()


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-6


def _card(number: int, text: str) -> str:
    """80 columns of printable ASCII. Accents are dropped, and other letters become \\u escapes."""
    decomposed = unicodedata.normalize("NFKD", text.translate(_SPELLED))
    unaccented = [letter for letter in decomposed if not unicodedata.combining(letter)]
    printable = "".join(letter if letter.isprintable() else " " for letter in unaccented)
    escaped = printable.encode("ascii", "backslashreplace").decode()
    return f"C{number:2} {escaped}"[:CARD].ljust(CARD)
