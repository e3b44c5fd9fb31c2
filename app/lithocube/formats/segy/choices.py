"""How a file's headers answer each choice that a project can make about reading it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

from lithocube.base.arrays import Bytes, Integers
from lithocube.formats.findings import Findings
from lithocube.formats.segy import geometry
from lithocube.formats.segy.fields import NO_BYTE, BinField
from lithocube.formats.segy.geometry import XYBytes
from lithocube.formats.segy.layout import TEXT_HEADER, BinaryHeader, Layout, decode_text
from lithocube.formats.segy.lines import LineBytes, detect_line_bytes, probe_traces
from lithocube.survey.grid import Domain

_FINEST_DEPTH_STEP = 0.05  # No survey is sampled so finely, in metres or in feet.


@dataclass(frozen=True, eq=False)
class Headers:
    """A file's own headers and those of some traces. A choice that is given outranks them."""

    layout: Layout
    text: str
    binary: BinaryHeader
    probed_traces: Integers
    probed_headers: Bytes

    @classmethod
    def read(cls, layout: Layout, head: bytes) -> Self:
        text = decode_text(head[:TEXT_HEADER])
        binary = BinaryHeader(head, layout.byte_order)
        traces = probe_traces(layout)
        return cls(layout, text, binary, traces, layout.read_headers(traces))

    def line_bytes(
        self, inline: int | None, crossline: int | None, findings: Findings
    ) -> LineBytes:
        if inline is not None and crossline is not None:
            return LineBytes(inline, crossline)
        detected = detect_line_bytes(self.layout, self.probed_traces, self.probed_headers)
        if inline is None and detected.inline == NO_BYTE:
            findings.warn(
                "No header bytes form a grid of line numbers, so it is read as a 2D line."
            )
        return LineBytes(
            detected.inline if inline is None else inline,
            detected.crossline if crossline is None else crossline,
        )

    def xy_bytes(self, x: int | None, y: int | None, taken: LineBytes) -> XYBytes:
        detected = geometry.detect_xy_bytes(self.layout, self.probed_headers, taken)
        return XYBytes(detected.x if x is None else x, detected.y if y is None else y)

    def domain(self) -> Domain:
        return geometry.detect_domain(Path(self.layout.path).stem, self.text)

    def length_unit(self) -> Literal["m", "ft"]:
        in_feet = self.binary.number(BinField.MeasurementSystem) == geometry.IN_FEET
        return "ft" if in_feet else "m"

    def stated_step(self) -> float:
        return geometry.detect_step(self.layout, self.binary, self.probed_headers)

    def z_step(self, domain: Domain, findings: Findings) -> float:
        """In ms, or in the file's unit of depth."""
        step = self.stated_step()
        if domain == "depth" and step <= _FINEST_DEPTH_STEP:
            step = float(round(step * geometry.INTERVAL_FACTOR))
            findings.warn(
                f"Its depth interval, {step:g}, is taken as whole units, not thousandths."
            )
        return step
