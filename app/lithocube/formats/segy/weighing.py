"""Weighing a SEG-Y file's evidence: every choice about reading it is settled here, in order."""

import dataclasses
import re
from pathlib import Path

import numpy as np

from lithocube.base.errors import require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.formats.segy.choices import Choice, Ledger
from lithocube.formats.segy.coordinates import Coordinates, MapEvidence
from lithocube.formats.segy.domain import choose_domain, split_camel_case, stated_depth_unit
from lithocube.formats.segy.fields import NO_BYTE, BinField, TraceField
from lithocube.formats.segy.file_headers import read_layout
from lithocube.formats.segy.floats import FloatEvidence
from lithocube.formats.segy.geometry import IN_FEET, XYBytes
from lithocube.formats.segy.headers import Headers
from lithocube.formats.segy.index import TraceIndex, load_index
from lithocube.formats.segy.layout import IBM, IEEE, SAMPLE_FORMATS, Layout
from lithocube.formats.segy.lines import LineEvidence
from lithocube.formats.segy.numbers import NUMBER_FORMATS
from lithocube.formats.segy.probes import LineBytes
from lithocube.formats.segy.source import MapUnit, VolumeFile
from lithocube.formats.segy.stated.axis import LengthUnit
from lithocube.formats.segy.values import choose_weighting
from lithocube.formats.segy.vertical import VerticalEvidence
from lithocube.survey.grid import Domain

_NO_UNIT: Choice[LengthUnit] = Choice("m", "Nothing states a unit.", is_firm=False)
# The words by which the first release told the domain.
_OLD_TIME_NAME = re.compile(r"(?<![a-z])(twt|time)(?![a-z])", re.IGNORECASE)
_OLD_DEPTH_NAME = re.compile(r"(?<![a-z])(depth|tvdss|tvd)(?![a-z])", re.IGNORECASE)
_OLD_DEPTH_TEXT = re.compile(
    r"depth (min|domain)|domain\W+depth|z unit\W+(m\b|met|f)", re.IGNORECASE
)


@dataclasses.dataclass(frozen=True, eq=False)
class Reading:
    """How a file is read, but for its nulls."""

    source: VolumeFile
    layout: Layout
    index: TraceIndex
    text_header: str
    unused_weight: float = 1.0  # What byte 169 would scale every sample by, if it is not applied.


def weigh_segy(given: VolumeFile, fingerprint: str, ledger: Ledger, monitor: Monitor) -> Reading:
    headers = _settle_samples(given, ledger)
    layout = headers.layout
    lines = _settle_lines(given, headers, ledger)
    index = load_index(layout, lines, fingerprint, monitor)
    passed_over = layout.traces - index.cell_of_trace.size
    if passed_over:
        ledger.findings.warn(
            f"{passed_over} of its traces repeat another, or are empty and have no line numbers. "
            "They are left out."
        )
    layout = dataclasses.replace(layout, traces=index.cell_of_trace.size, gaps=index.gaps)
    headers = dataclasses.replace(headers, layout=layout)

    on_map = MapEvidence(headers)
    coordinates = _settle_coordinates(given, on_map, lines, ledger)
    vertical = VerticalEvidence(headers, index.first_live)
    source = _settle_axis(given, headers, vertical, index, ledger)
    source = _settle_units(source, headers, on_map, coordinates, vertical, ledger)
    source = replace(
        source,
        byte_order=layout.byte_order,
        sample_format=layout.sample_format,
        inline_byte=lines.inline.byte,
        inline_format=lines.inline.format,
        crossline_byte=lines.crossline.byte,
        crossline_format=lines.crossline.format,
        x_byte=coordinates.bytes.x,
        y_byte=coordinates.bytes.y,
        xy_format=coordinates.format,
        xy_scalar=coordinates.scalar,
        weighted=_settle_weighting(given, headers, ledger),
    )
    layout = dataclasses.replace(layout, odd_coordinates=on_map.odd(coordinates))
    unused_weight = _common_weight(headers) if source.weighted is False else 1.0
    return Reading(source, layout, index, headers.text, unused_weight)


def _settle_samples(given: VolumeFile, ledger: Ledger) -> Headers:
    # A file that was exported anew may have samples of another width than the saved ones.
    sized_as = None if ledger.file_has_changed else given.sample_format
    layout, head, warnings = read_layout(given.path, given.byte_order, sized_as)
    for warning in warnings:
        ledger.findings.warn(warning)
    headers = Headers.read(layout, head)

    label = headers.binary.number(BinField.Format)
    floats = None
    if label in (IBM, IEEE) and layout.sample_bytes == 4:
        floats = FloatEvidence(dataclasses.replace(layout, sample_format=label), headers.cards)
    labelled = Choice(label, "Byte 3225 says so.", is_firm=label in SAMPLE_FORMATS)
    code = ledger.settle(
        "Sample format",
        given.sample_format,
        floats.choose if floats else lambda: labelled,
        setting="sample_format",
        face_value=floats.by_bits_alone() if floats else label,
        words=lambda code: f"{code} ({SAMPLE_FORMATS[code].description})",
    )
    return dataclasses.replace(headers, layout=dataclasses.replace(layout, sample_format=code))


def _settle_lines(given: VolumeFile, headers: Headers, ledger: Ledger) -> LineBytes:
    evidence = LineEvidence(headers)

    def with_given(inline: int, crossline: int) -> LineBytes:
        inline = inline if given.inline_byte is None else given.inline_byte
        crossline = crossline if given.crossline_byte is None else given.crossline_byte
        return LineBytes(
            evidence.number_at(inline, given.inline_format),
            evidence.number_at(crossline, given.crossline_format),
        )

    chosen = None
    if given.inline_byte is not None and given.crossline_byte is not None:
        chosen = with_given(given.inline_byte, given.crossline_byte)
    elif any(part is not None for part in _line_settings(given)):
        found = evidence.choose().value
        chosen = with_given(found.inline.byte, found.crossline.byte)
    lines = ledger.settle(
        "Line bytes",
        chosen,
        evidence.choose,
        words=lambda pair: f"{pair.inline} and {pair.crossline}",
        is_checked=True,
    )
    require(all(number.fits for number in lines), "A 4-byte number cannot start beyond byte 237.")
    return lines


def _line_settings(given: VolumeFile) -> tuple[object, ...]:
    return given.inline_byte, given.crossline_byte, given.inline_format, given.crossline_format


def _settle_coordinates(
    given: VolumeFile, evidence: MapEvidence, lines: LineBytes, ledger: Ledger
) -> Coordinates:
    found = evidence.bytes(taken=lines)
    chosen = None
    if given.x_byte is not None or given.y_byte is not None:
        x = found.value.x if given.x_byte is None else given.x_byte
        y = found.value.y if given.y_byte is None else given.y_byte
        chosen = XYBytes(x, y)
    pair = ledger.settle(
        "X and Y bytes", chosen, lambda: found, words=lambda xy: f"{xy.x} and {xy.y}"
    )
    if NO_BYTE in pair:
        return Coordinates(pair, given.xy_format or "int32", given.xy_scalar or 0)
    number_format = ledger.settle(
        "X and Y format",
        given.xy_format,
        lambda: evidence.format(pair),
        setting="xy_format",
        words=lambda name: NUMBER_FORMATS[name],
    )
    scalar = ledger.settle(
        "X and Y scalar",
        given.xy_scalar,
        lambda: evidence.scalar(pair, number_format),
        words=lambda scalar: str(scalar or "byte 71"),
    )
    return Coordinates(pair, number_format, scalar)


def _settle_axis(
    given: VolumeFile,
    headers: Headers,
    evidence: VerticalEvidence,
    index: TraceIndex,
    ledger: Ledger,
) -> VolumeFile:
    domain = ledger.settle(
        "Domain",
        given.domain,
        lambda: choose_domain(given.path, headers.text, evidence.stated, evidence.header_axis()),
        setting="domain",
        face_value=_first_release_domain(given.path, headers.text),
    )
    step = ledger.settle(
        "Sample interval",
        given.z_step,
        lambda: evidence.step(domain),
        setting="z_step",
        face_value=evidence.plain_step(),
    )

    def detect_start() -> Choice[float]:
        require(
            not index.start_varies,
            "Its traces start at different times (byte 109).",
            "Export it with one start time or, if that byte is wrong, set its z_start.",
        )
        return evidence.start(domain, step)

    start = ledger.settle(
        "First sample",
        given.z_start,
        detect_start,
        setting="z_start",
        face_value=evidence.delay or evidence.lag,
    )
    return replace(given, domain=domain, z_step=step, z_start=start)


def _first_release_domain(path: str, text: str) -> Domain:
    name = split_camel_case(Path(path).stem)
    says_depth = _OLD_DEPTH_NAME.search(name) or _OLD_DEPTH_TEXT.search(text)
    return "depth" if says_depth and not _OLD_TIME_NAME.search(name) else "time"


def _settle_units(
    source: VolumeFile,
    headers: Headers,
    on_map: MapEvidence,
    coordinates: Coordinates,
    vertical: VerticalEvidence,
    ledger: Ledger,
) -> VolumeFile:
    """Byte 3255 is one unit for depths and the map. The text header may tell them apart."""
    system = on_map.measurement_system()
    of_map = on_map.stated_unit()
    of_depth = None
    if source.domain == "depth":
        of_depth = stated_depth_unit(vertical.stated, vertical.header_axis())
    in_feet = headers.binary.number(BinField.MeasurementSystem) == IN_FEET
    face_value: LengthUnit = "ft" if in_feet else "m"

    if of_depth and system and of_depth.value != system.value and not of_map:
        warning = (
            f"Depths are read in {of_depth.value}, as its text header says, and X and Y in "
            f"{system.value}, as byte 3255 does: check both."
        )
        of_depth = dataclasses.replace(of_depth, warning=warning)
    map_unit: Choice[MapUnit] = of_map or system or _guess(of_depth)
    is_untouched = ledger.is_from_first_release and (of_map or source.length_unit == face_value)
    if source.length_unit and source.xy_unit is None and not is_untouched:
        map_unit = _as_length_unit(source.length_unit, map_unit)
    elif ledger.is_from_first_release and map_unit.value != source.length_unit:
        warning = f"X and Y are read in {map_unit.value}, unlike before. {map_unit.reason}"
        map_unit = dataclasses.replace(map_unit, warning=warning)
    map_unit = on_map.angular_unit(coordinates) or map_unit
    xy_unit = ledger.settle("Map unit", source.xy_unit, lambda: map_unit, setting="xy_unit")
    if NO_BYTE not in coordinates.bytes:
        ledger.knows_map_unit = map_unit.is_firm or source.xy_unit is not None

    if source.domain == "time":
        same: LengthUnit = "ft" if xy_unit == "ft" else "m"
        return replace(source, xy_unit=xy_unit, length_unit=source.length_unit or same)
    length_unit = ledger.settle(
        "Depth unit",
        source.length_unit,
        lambda: of_depth or system or _guess(of_map),
        setting="length_unit",
        face_value=face_value,
    )
    return replace(source, xy_unit=xy_unit, length_unit=length_unit)


def _guess(other: Choice[LengthUnit] | None) -> Choice[LengthUnit]:
    """A unit that nothing states is taken to be the file's other one."""
    if other is None or other.value == _NO_UNIT.value:
        return _NO_UNIT
    reason = f"Only one unit is stated, so both depths and X and Y are read in {other.value}."
    return Choice(other.value, reason, reason)


def _as_length_unit(length_unit: LengthUnit, found: Choice[MapUnit]) -> Choice[MapUnit]:
    """A project that gives one unit means it for both."""
    if found.value == length_unit:
        return dataclasses.replace(found, warning="")
    warning = ""
    if found.reason.startswith("The text header"):
        warning = f"X and Y are read in {length_unit}, its length_unit. {found.reason} Set xy_unit."
    return Choice(length_unit, "It is the project's length_unit.", warning)


def _settle_weighting(given: VolumeFile, headers: Headers, ledger: Ledger) -> bool | None:
    if not headers.layout.holds_integers:
        return None
    found = choose_weighting(headers)
    if ledger.is_from_first_release and _common_weight(headers) != 1:
        reason = (
            "Byte 169 is not applied, since this project was made on the bare integers. To apply "
            "it, set weighted to true."
        )
        found = Choice(False, reason, reason, is_firm=False)
    return ledger.settle(
        "Trace weighting",
        given.weighted,
        lambda: found,
        words=lambda is_on: "on" if is_on else "off",
    )


def _common_weight(headers: Headers) -> float:
    """What byte 169 makes a count worth, if it is the same in every trace that sets it; else 1."""
    powers = np.unique(headers.probed(TraceField.TraceWeightingFactor))
    powers = powers[powers != 0]
    is_common = powers.size == 1 and choose_weighting(headers).value
    return 2.0 ** -float(powers[0]) if is_common else 1.0
