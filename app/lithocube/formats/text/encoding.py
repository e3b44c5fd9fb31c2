"""Text in any usual encoding, read in blocks of whole lines."""

import codecs
import re
import stat
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings
from lithocube.formats.text.limits import check_value_count
from lithocube.formats.workbooks.signature import is_workbook

_GIGABYTE = 1 << 30
LARGEST_FILE = _GIGABYTE
LONGEST_LINE = 1 << 18

_START_BYTES = 4096
_BLOCK = 1 << 18  # Small enough that no one call on a block holds the GIL for long.
_LITTER = "\ufeff\x1a\0"  # Byte-order marks, the DOS end of file, and padding.
_SET_ENCODING = 'Set "text": {"encoding": ...} to the one it was saved in, such as "cp1252".'

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_MOST_CONTROL_SHARE = 0.01
_STRAY_CONTROL_BYTES = 2  # However short it is, text may have so many.
# In UTF-16, digits and Latin letters have a zero high byte; hardly anything has a zero low one.
_LEAST_ZERO_HIGH_SHARE = 0.7
_MOST_ZERO_LOW_SHARE = 0.02

# The sample from which a code page is guessed.
_FOREIGN_LINES = 200
_FOREIGN_LINE_BYTES = 1000
_CODE_PAGES = ["gb18030", "cp932", "cp1251", "cp1253", "cp1256", "cp866"]
_NOT_ASCII = re.compile(r"[^\0-\x7f]")
_RUN_OF_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_LONGEST_WESTERN_RUN = 2  # As in Größe.
_UNDEFINED_IN_CP1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
_CYRILLIC_BYTES = frozenset(range(0xC0, 0x100)) | frozenset("Ёё№°".encode("cp1251"))
_SHIFT_JIS_LEAD_BYTES = range(0x81, 0xA0)
_STRAY_LEAD_BYTES = 10  # Western text has its curly quotes and dashes in the same range.


class _ForeignText(NamedTuple):
    lines: list[bytes]  # The first of those that are not ASCII.
    fits_cp1252: bool  # Of the whole file.


def first_bytes(path: str | Path) -> bytes:
    """The start of a file, unless it is one that no reader can use."""
    mode = Path(path).stat().st_mode
    # Opening a pipe would wait for ever; a folder gets the system's own error.
    require(
        stat.S_ISREG(mode) or stat.S_ISDIR(mode),
        "This is not an ordinary file.",
        "Save the data to a file first.",
    )
    with Path(path).open("rb") as stream:
        start = stream.read(_START_BYTES)
    require(start, "The file is empty.", "Export or copy it again.")
    return start


def is_binary(start: bytes) -> bool:
    """Judged from what `first_bytes` gives."""
    is_whole_file = len(start) < _START_BYTES
    if is_whole_file:
        start = start.rstrip(b"\0")
    if _evident_encoding(start):
        return False
    allowed = max(_STRAY_CONTROL_BYTES, _MOST_CONTROL_SHARE * len(start))
    return len(_CONTROL_BYTE.findall(start)) > allowed


def _evident_encoding(start: bytes) -> str | None:
    """The one that a byte-order mark shows, or the zeros of UTF-16."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    if _is_utf16(high=start[1::2], low=start[::2]):
        return "utf-16-le"
    if _is_utf16(high=start[::2], low=start[1::2]):
        return "utf-16-be"
    return None


def _is_utf16(high: bytes, low: bytes) -> bool:
    high_mostly_zero = high.count(0) > _LEAST_ZERO_HIGH_SHARE * len(high)
    low_seldom_zero = low.count(0) < _MOST_ZERO_LOW_SHARE * len(low)
    return high_mostly_zero and low_seldom_zero


def choose_encoding(path: str | Path, chosen: str | None, findings: Findings) -> str:
    """The chosen encoding; else the evident one, UTF-8 if that fits, or a guessed code page.

    Every reader of text begins here, so this is also where a file that is too large is refused.
    """
    start = first_bytes(path)
    if is_workbook(path):  # Its text is always Unicode.
        return "utf-8"
    require(
        chosen or not is_binary(start),
        "This is a binary file, not text.",
        "Export the data as LAS or as a text table.",
    )
    require(
        Path(path).stat().st_size <= LARGEST_FILE,
        f"The file is larger than the {LARGEST_FILE // _GIGABYTE} GB that a text file may be.",
        "Export a smaller area, or fewer columns.",
    )
    if chosen:
        _check_is_text_encoding(chosen)
    stated = chosen or _evident_encoding(start)
    check_value_count(path, stated or "utf-8")
    if stated and stated != "utf-8":
        return stated
    if _is_utf8(path):
        return "utf-8"
    foreign = _foreign_text(path)
    if stated or _is_mostly_utf8(foreign):
        findings.warn("Some bytes are not valid UTF-8, and are shown as \ufffd.")
        return "utf-8"
    return _guess_code_page(foreign, findings)


def _check_is_text_encoding(name: str) -> None:
    """Python also has codecs that are not for text, such as rot13."""
    try:
        "".encode(name).decode(name)
        "a".encode(name)
    except (LookupError, ValueError):
        raise LithocubeError(f"'{name}' is not a text encoding.", _SET_ENCODING) from None


def _is_utf8(path: str | Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    with Path(path).open("rb") as stream:
        try:
            while piece := stream.read(_BLOCK):
                decoder.decode(piece)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return False
    return True


def _foreign_text(path: str | Path) -> _ForeignText:
    lines: list[bytes] = []
    fits_cp1252 = True
    with Path(path).open("rb") as stream:
        while piece := stream.read(_BLOCK):
            if piece.isascii():
                continue
            if _UNDEFINED_IN_CP1252.search(piece):
                fits_cp1252 = False
            foreign = [line for line in piece.splitlines() if not line.isascii()]
            lines += [line[:_FOREIGN_LINE_BYTES] for line in foreign]
            del lines[_FOREIGN_LINES:]
    return _ForeignText(lines, fits_cp1252)


def _is_mostly_utf8(foreign: _ForeignText) -> bool:
    """Whether more of the letters beyond ASCII are valid UTF-8 than are damaged."""
    decoded = b"\n".join(foreign.lines).decode("utf-8", "replace")
    damaged = decoded.count("\ufffd")
    valid = len(_NOT_ASCII.findall(decoded)) - damaged
    return valid > damaged


def _guess_code_page(foreign: _ForeignText, findings: Findings) -> str:
    western = "cp1252" if foreign.fits_cp1252 else "latin-1"
    encoding = _other_script(b"\n".join(foreign.lines)) or western
    only_in_comments = all(line.lstrip().startswith(b"#") for line in foreign.lines)
    if not only_in_comments:
        findings.warn(
            f"The file is not Unicode and is read as {encoding}; "
            "if names look wrong, set its encoding."
        )
    return encoding


def _other_script(sample: bytes) -> str | None:
    """Western text has lone accents, on which statistics guess badly; other scripts have runs."""
    runs = _RUN_OF_HIGH_BYTES.findall(sample)
    letters = b"".join(runs)
    in_long_runs = sum(len(run) for run in runs if len(run) > _LONGEST_WESTERN_RUN)
    if in_long_runs > len(letters) / 2:
        # A few words are too little to tell Cyrillic, by far the commonest, from its look-alikes.
        if _CYRILLIC_BYTES.issuperset(letters):
            return "cp1251"
    elif not _is_like_shift_jis(letters):
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else None


def _is_like_shift_jis(letters: bytes) -> bool:
    """Its runs are short too, because the second byte of a letter may be ASCII."""
    lead_bytes = sum(byte in _SHIFT_JIS_LEAD_BYTES for byte in letters)
    return lead_bytes >= _STRAY_LEAD_BYTES + len(letters) / 2


def text_blocks(path: str | Path, encoding: str) -> Iterator[str]:
    """Whole lines, parted by line feeds whatever the file uses. A workbook has none."""
    if is_workbook(path):
        return
    errors = "replace" if encoding == "utf-8" else "strict"  # choose_encoding has warned.
    try:
        with Path(path).open(encoding=encoding, errors=errors) as stream:
            while block := stream.read(_BLOCK):
                rest_of_line = stream.readline(LONGEST_LINE)
                require(
                    len(rest_of_line) < LONGEST_LINE,
                    f"A line is longer than {LONGEST_LINE} characters.",
                    "Export the data with one row on each line.",
                )
                block += rest_of_line
                for litter in _LITTER:
                    block = block.replace(litter, "")
                # A Mac may write a letter and its accent apart, and then names would not match.
                yield unicodedata.normalize("NFC", block).removesuffix("\n")
    except UnicodeError:
        raise LithocubeError(f"The file is not valid {encoding} text.", _SET_ENCODING) from None
