"""The layout of the trace header, as an extended text header of revision 2.1 declares it."""

import re

from lithocube.base.errors import require
from lithocube.formats.segy.fields import LAST_NUMBER_BYTE, NO_BYTE, TraceField
from lithocube.formats.segy.layout import CARD, FILE_HEADER, Layout, decode_text

_MOST_DECLARATION_BYTES = 1 << 20
# The fields that are read only at their standard places, as revision 2.1 names them.
_FIXED_FIELDS = {
    "trctype": TraceField.TraceIdentificationCode,
    "co_scal": TraceField.SourceGroupScalar,
    "delay": TraceField.DelayRecordingTime,
    "dt": TraceField.TRACE_SAMPLE_INTERVAL,
    "tm_scal": TraceField.ScalarTraceHeader,
}


def declared_line_bytes(layout: Layout) -> tuple[int, int] | None:
    declared = _declared_fields(layout)
    require(
        all(declared.get(name, byte) == byte for name, byte in _FIXED_FIELDS.items()),
        "Its extended text header moves the trace header's standard fields, which is not read.",
        "Export it with the standard trace header.",
    )
    pair = (declared.get("iline", NO_BYTE), declared.get("xline", NO_BYTE))
    return pair if all(1 <= byte <= LAST_NUMBER_BYTE for byte in pair) else None


def _declared_fields(layout: Layout) -> dict[str, int]:
    """Revision 2.1 can list the trace header's fields, as XML in an extended text header."""
    extended_bytes = layout.first_trace - FILE_HEADER
    with layout.open() as stream:
        stream.seek(FILE_HEADER)
        block = stream.read(min(extended_bytes, _MOST_DECLARATION_BYTES)) or b""
    cards = decode_text(block).split("\n")
    text = "".join(card.ljust(CARD) for card in cards)  # A tag may run on into the next card.
    if "seg:layout" not in text.lower():
        return {}
    main_header = re.split(r"<extension\b", text)[0]
    declared: dict[str, int] = {}
    for name, byte in re.findall(r'<entry\s+name="(\w+)"\s+byte="(\d{1,3})"', main_header):
        declared.setdefault(name, int(byte))
    return declared
