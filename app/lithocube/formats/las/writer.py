"""Class logs as LAS 2.0."""

import io
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, count

import numpy as np

from lithocube.schemes.legend import Legend
from lithocube.survey.placement import Placement

_HEAD = (("XCOORD", "x", "Well head X"), ("YCOORD", "y", "Well head Y"), ("EKB", "datum", "Datum"))
LAS_NULL = -999.25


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
