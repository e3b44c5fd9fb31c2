"""Class logs as LAS 2.0, written by lasio."""

import io
import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from lithocube.base.arrays import AnyFloats, Floats
from lithocube.formats.text.plain import one_line, text_bytes
from lithocube.rockphysics.unit_system import LENGTH, METRIC, UnitSystem
from lithocube.schemes.legend import Legend
from lithocube.survey.placement import Placement

LAS_NULL = -999.25

_NUMBER_FORMAT = "%.10g"
_NUMBER_WIDTH = 13
_SAME_STEP = 1e-6  # Metres or feet.
_STEP_DECIMALS = 8
_NOT_IN_MNEMONIC = re.compile(r"\W")


def las_mnemonic(name: str, taken: Collection[str] = ()) -> str:
    """A name as a valid mnemonic, with _2, _3 and so on after one that is taken."""
    plain = _NOT_IN_MNEMONIC.sub("_", name.upper())
    mnemonic = plain
    number = 1
    while mnemonic in taken:
        number += 1
        mnemonic = f"{plain}_{number}"
    return mnemonic


def las_bytes(
    name: str,
    md: Floats,
    curves: Mapping[str, tuple[AnyFloats, str, str]],
    legend: Legend,
    notes: Sequence[str],
    placement: Placement | None = None,
    units: UnitSystem = METRIC,
) -> bytes:
    """LAS 2.0. `curves` maps a mnemonic to its values, unit and description.

    The depths and the placement are given in metres, and written in `units`.
    """
    import lasio

    length_unit = units.symbol(LENGTH).upper()
    md = units.shown(md, LENGTH)
    las = lasio.LASFile()
    las.well["WELL"].value = one_line(name)
    las.well["NULL"].value = LAS_NULL
    if placement is not None:
        for mnemonic, metres, descr in (
            ("XCOORD", placement.x, "Well head X"),
            ("YCOORD", placement.y, "Well head Y"),
            ("EKB", placement.datum, "Datum"),
        ):
            if metres is not None:
                length = units.shown(metres, LENGTH)
                las.well[mnemonic] = lasio.HeaderItem(mnemonic, length_unit, length, descr)

    las.append_curve("DEPT", md, unit=length_unit, descr="Measured depth")
    for mnemonic, (values, unit, descr) in curves.items():
        las.append_curve(mnemonic, values, unit=unit, descr=one_line(descr))
    for entry in legend:
        mnemonic = f"LITHO_{entry.code}".replace("-", "MINUS_")
        las.params[mnemonic] = lasio.HeaderItem(mnemonic, "", entry.code, one_line(entry.name))
    las.other = "\n".join(f"- {one_line(note)}" for note in notes)

    stream = io.StringIO()
    las.write(
        stream, version=2.0, fmt=_NUMBER_FORMAT, len_numeric_field=_NUMBER_WIDTH, STEP=_step(md)
    )
    return text_bytes(stream.getvalue())


def _step(md: Floats) -> float:
    """The STEP item, which is 0 for depths that are not evenly spaced."""
    steps = np.diff(md)
    if steps.size and np.ptp(steps) < _SAME_STEP:
        return float(round(steps[0], _STEP_DECIMALS))
    return 0
