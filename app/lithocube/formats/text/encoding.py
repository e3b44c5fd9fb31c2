"""Text in any usual encoding, read in blocks of whole lines."""

import codecs
import re
import stat
from collections.abc import Iterator
from pathlib import Path

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import Findings

LARGEST_FILE = 1 << 30
LONGEST_LINE = 1 << 18
_BLOCK = 1 << 18  # Small enough that no one call on a block holds the GIL for long.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_OFFICE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CODE_PAGES = ["gb18030", "cp932", "cp1251", "cp1253", "cp1256", "cp866"]
_FOREIGN_LINES = 200
_SET_ENCODING = 'Set "text": {"encoding": ...} to the one it was saved in, such as "cp1252".'


def first_bytes(path: str | Path) -> bytes:
    status = Path(path).stat()
    # Opening a pipe would wait for ever; a folder gets the system's own error.
    require(
        stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode),
        "This is not an ordinary file.",
        "Save the data to a file first.",
    )
    with Path(path).open("rb") as stream:
        start = stream.read(4096)
    require(start, "The file is empty.", "Export or copy it again.")
    require(
        not start.startswith(_OFFICE),
        "This is a spreadsheet or an archive, not a text file.",
        "Save the sheet as CSV, or unpack the archive.",
    )
    return start


def _marked_encoding(start: bytes) -> str | None:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    for name, high, low in (("le", start[1::2], start[::2]), ("be", start[::2], start[1::2])):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.02 * len(low):
            return f"utf-16-{name}"
    return None


def is_binary(start: bytes) -> bool:
    start = start.rstrip(b"\0") if len(start) < 4096 else start
    return not _marked_encoding(start) and len(_CONTROL.findall(start)) > 0.01 * len(start)


def choose_encoding(path: str | Path, chosen: str | None, findings: Findings) -> str:
    start = first_bytes(path)
    require(
        chosen or not is_binary(start),
        "This is a binary file, not text.",
        "Export the data as LAS or as a text table.",
    )
    require(
        Path(path).stat().st_size <= LARGEST_FILE,
        f"The file is larger than the {LARGEST_FILE >> 30} GB that a text file may be.",
        "Export a smaller area, or fewer columns.",
    )
    if chosen:
        try:
            "".encode(chosen).decode(chosen)
            "a".encode(chosen)
        except (LookupError, ValueError):
            raise LithocubeError(f"'{chosen}' is not a text encoding.", _SET_ENCODING) from None
    encoding = chosen or _marked_encoding(start)
    if encoding not in (None, "utf-8") or _is_utf8(path):
        return encoding or "utf-8"
    foreign, western = _foreign_lines(path)
    sample = b"\n".join(foreign)
    decoded = sample.decode("utf-8", "replace")
    if encoding or len(re.findall(r"[^\0-\x7f]", decoded)) > 2 * decoded.count("\ufffd"):
        findings.warn("Some bytes are not valid UTF-8, and are shown as \ufffd.")
        return "utf-8"
    encoding = _other_script(sample) or ("cp1252" if western else "latin-1")
    if any(not line.lstrip().startswith(b"#") for line in foreign):
        findings.warn(
            f"The file is not Unicode and is read as {encoding}; "
            "if names look wrong, set its encoding."
        )
    return encoding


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


def _foreign_lines(path: str | Path) -> tuple[list[bytes], bool]:
    """The first lines that are not ASCII, and whether cp1252 can decode the whole file."""
    foreign: list[bytes] = []
    western = True
    with Path(path).open("rb") as stream:
        while piece := stream.read(_BLOCK):
            if not piece.isascii():
                western = western and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", piece)
                foreign += [line[:1000] for line in piece.splitlines() if not line.isascii()]
                del foreign[_FOREIGN_LINES:]
    return foreign, western


def _other_script(sample: bytes) -> str | None:
    """Western text has lone accents, on which statistics guess badly; other scripts have runs."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    letters = b"".join(runs)
    if sum(len(run) for run in runs if len(run) > 2) > len(letters) / 2:
        # A few words are too little to tell Cyrillic, by far the commonest, from its look-alikes.
        if all(byte >= 0xC0 or byte in b"\xa8\xb8\xb9\xb0" for byte in letters):
            return "cp1251"
    elif sum(0x81 <= byte <= 0x9F for byte in letters) < 10 + len(letters) / 2:  # Not Shift JIS.
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else None


def text_blocks(path: str | Path, encoding: str) -> Iterator[str]:
    """Whole lines, parted by line feeds whatever the file uses."""
    try:
        errors = "replace" if encoding == "utf-8" else "strict"  # choose_encoding has warned.
        with Path(path).open(encoding=encoding, errors=errors) as stream:
            while block := stream.read(_BLOCK):
                rest = stream.readline(LONGEST_LINE)
                require(
                    len(rest) < LONGEST_LINE,
                    f"A line is longer than {LONGEST_LINE} characters.",
                    "Export the data with one row on each line.",
                )
                block += rest
                for litter in "\ufeff\x1a\0":
                    block = block.replace(litter, "")
                yield block.removesuffix("\n")
    except UnicodeError:
        raise LithocubeError(f"The file is not valid {encoding} text.", _SET_ENCODING) from None
