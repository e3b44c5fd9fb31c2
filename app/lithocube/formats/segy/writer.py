"""The bytes of an exported SEG-Y: big-endian revision 1 with fixed-length traces."""

import struct
import unicodedata
from dataclasses import dataclass

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.segy.layout import INT8, TRACE_HEADER
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import Z_UNIT, Axis, Domain

_CARDS = 40
_SPELLED = str.maketrans({"λ": "lambda-", "μ": "mu-", "ρ": "rho", "·": "*", "°": " deg"})
_FIELDS = {
    "sequence": (1, ">i4"),
    "file_sequence": (5, ">i4"),
    "kind": (29, ">i2"),
    "scalar": (71, ">i2"),
    "source_x": (73, ">i4"),
    "source_y": (77, ">i4"),
    "coordinate_unit": (89, ">i2"),
    "lag": (105, ">i2"),
    "delay": (109, ">i2"),
    "samples": (115, ">u2"),
    "interval": (117, ">u2"),
    "x": (181, ">i4"),
    "y": (185, ">i4"),
    "inline": (189, ">i4"),
    "crossline": (193, ">i4"),
    "time_scalar": (215, ">i2"),
}
_HEADER = np.dtype(
    {
        "names": list(_FIELDS),
        "offsets": [byte - 1 for byte, _ in _FIELDS.values()],
        "formats": [kind for _, kind in _FIELDS.values()],
        "itemsize": TRACE_HEADER,
    }
)


def _card_text(text: str) -> str:
    """Printable ASCII; other letters are written as their \\u escapes."""
    plain = unicodedata.normalize("NFKD", text.translate(_SPELLED))
    plain = "".join(c if c.isprintable() else " " for c in plain if not unicodedata.combining(c))
    return plain.encode("ascii", "backslashreplace").decode()


@dataclass(frozen=True)
class CubeFormat:
    """Depths are written in the unit of the first input, so its geometry is kept."""

    z: Axis
    domain: Domain
    in_feet: bool
    sample_format: int

    @property
    def dtype(self) -> str:
        return "i1" if self.sample_format == INT8 else ">f4"

    @property
    def trace_bytes(self) -> int:
        return TRACE_HEADER + self.z.count * np.dtype(self.dtype).itemsize

    def vertical(self) -> tuple[int, int, int]:
        """The interval, start and time scalar as the headers hold them."""
        scale = METRES_PER_FOOT if self.in_feet and self.domain == "depth" else 1.0
        start, interval = self.z.start / scale, self.z.step / scale * 1000
        fits = [
            (round(start * factor), scalar)
            for factor, scalar in ((1, 1), (10, -10), (100, -100), (1000, -1000), (0.1, 10))
            if abs(start * factor) <= 32767 and abs(start * factor - round(start * factor)) < 1e-6
        ]
        require(
            fits
            and self.z.count <= 65535
            and interval <= 65535
            and abs(interval - round(interval)) < 1e-6,
            f"SEG-Y cannot hold {self.z.count} samples from {start:g} at {interval / 1000:g}.",
            "Limit the export's z range, or correct the volume's z_start and z_step.",
        )
        return round(interval), *fits[0]

    def file_header(self, title: list[str], details: list[str]) -> bytes:
        interval, _, _ = self.vertical()
        unit = "ft" if self.in_feet and self.domain == "depth" else Z_UNIT[self.domain]
        lines = [
            *title,
            f"Domain: {self.domain}. {self.z.count} samples at {interval / 1000:g} {unit}.",
            "Bytes: inline 189, crossline 193, X 181 and 73, Y 185 and 77, scalar 71,",
            "start 109 (scalar 215), samples 115, interval 117. Big-endian.",
        ]
        room = _CARDS - 2 - len(lines)
        if len(details) > room:
            details = [*details[: room - 1], "... the rest is in the .legend.csv beside this file"]
        lines += [*details, *[""] * (room - len(details)), "SEG Y REV1", "END TEXTUAL HEADER"]
        cards = (f"C{n:2} {_card_text(line)}"[:80].ljust(80) for n, line in enumerate(lines, 1))
        binary = bytearray(400)
        for byte, value in (
            (3213, 1),
            (3217, interval),
            (3221, self.z.count),
            (3225, self.sample_format),
            (3227, 1),
            (3229, 4),
            (3255, 2 if self.in_feet else 1),
            (3501, 0x0100),
            (3503, 1),
        ):
            struct.pack_into(">H", binary, byte - 3201, value)
        return "".join(cards).encode("cp037") + bytes(binary)

    def trace_headers(self, first: int, lines: np.ndarray, positions: np.ndarray) -> np.ndarray:
        """[trace, 240] bytes, from rows of inline and crossline, and rows of X, Y and scalar."""
        headers = np.zeros(lines.shape[1], _HEADER)
        headers["sequence"] = headers["file_sequence"] = np.arange(1, len(headers) + 1) + first
        headers["inline"], headers["crossline"] = lines
        interval, start, scalar = self.vertical()
        headers["kind"] = headers["coordinate_unit"] = 1
        headers["samples"], headers["interval"] = self.z.count, interval
        headers["delay"], headers["lag"], headers["time_scalar"] = start, -start, scalar
        headers["x"] = headers["source_x"] = positions[0]
        headers["y"] = headers["source_y"] = positions[1]
        headers["scalar"] = np.where(positions[2] == 0, 1, positions[2])
        return headers.view(np.uint8).reshape(-1, TRACE_HEADER)
