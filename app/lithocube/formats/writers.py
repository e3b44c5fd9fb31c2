"""Text outputs. Users' names stay text in every one."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, count

import numpy as np

from lithocube.schemes.scheme import NO_DATA, Legend
from lithocube.survey.placement import Placement

_HEAD = (("XCOORD", "x", "Well head X"), ("YCOORD", "y", "Well head Y"), ("EKB", "datum", "Datum"))
LAS_NULL = -999.25
ALUT_RANGE = (-1, 254)


def spreadsheet_text(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    return f"'{text}" if re.match(r"\s*[=+\-@]|[\t\r]", text) else text


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8; with a byte-order mark when not ASCII, which Excel needs. NaN is an empty cell."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return spreadsheet_text(value)
        return "" if value != value else value

    stream = io.StringIO()
    csv.writer(stream).writerows([cell(value) for value in row] for row in rows)
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def legend_csv(legend: Legend, counts: np.ndarray) -> bytes:
    rows = ((row.code, row.name, row.color, int(counts[row.code])) for row in legend)
    return csv_bytes([("code", "name", "colour", "count"), *rows])


def colour_table(legend: Legend) -> bytes:
    """256 lines of R,G,B,A for the values in ALUT_RANGE."""
    table = np.zeros((256, 4), np.uint8)
    for row in legend:
        table[row.code - ALUT_RANGE[0]] = (*row.rgb, 0 if row.code == NO_DATA else 255)
    return "".join(",".join(map(str, row)) + "\n" for row in table.tolist()).encode()


def _las_text(text: str) -> str:
    """One line, with no colon to end a header field early."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).replace(":", ";").split())


def las_mnemonic(name: str, taken: Collection[str] = ()) -> str:
    plain = re.sub(r"\W", "_", name.upper())
    numbered = (f"{plain}_{number}" for number in count(2))
    return next(choice for choice in chain([plain], numbered) if choice not in taken)


def las_bytes(
    name: str,
    md: np.ndarray,
    curves: Mapping[str, tuple[np.ndarray, str, str]],
    legend: Legend,
    notes: Sequence[str],
    placement: Placement | None = None,
) -> bytes:
    """LAS 2.0. `curves` maps a mnemonic to its values, unit and description."""
    import lasio

    las = lasio.LASFile()
    las.well["WELL"].value, las.well["NULL"].value = _las_text(name), LAS_NULL
    for key, field, words in _HEAD:
        if (value := getattr(placement, field, None)) is not None:
            las.well[key] = lasio.HeaderItem(key, "M", value, words)
    las.append_curve("DEPT", md, unit="M", descr="Measured depth")
    for mnemonic, (values, unit, description) in curves.items():
        las.append_curve(mnemonic, values, unit=unit, descr=_las_text(description))
    for row in legend:
        key = f"LITHO_{row.code}".replace("-", "MINUS_")
        las.params[key] = lasio.HeaderItem(key, "", row.code, _las_text(row.name))
    las.other = "\n".join(f"- {_las_text(note)}" for note in notes)
    steps = np.diff(md)
    regular = steps.size and np.ptp(steps) < 1e-6
    stream = io.StringIO()
    las.write(
        stream,
        version=2.0,
        fmt="%.10g",
        len_numeric_field=13,
        STEP=round(steps[0], 8) if regular else 0,
    )
    text = stream.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def xyz_bytes(columns: Mapping[str, np.ndarray], comment: str) -> bytes:
    """Space-separated columns under # comments; rows with no data are left out."""
    table = np.column_stack([values.ravel() for values in columns.values()])
    stream = io.BytesIO()
    stream.write(f"# {_las_text(comment)}\n# {' '.join(columns)}\n".encode(errors="replace"))
    np.savetxt(stream, table[np.isfinite(table).all(axis=1)], fmt="%.10g")
    return stream.getvalue()
