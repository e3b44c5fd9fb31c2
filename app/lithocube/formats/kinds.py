"""What kind of data a file holds."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.formats.findings import Findings
from lithocube.formats.las.reader import is_las
from lithocube.formats.tables.columns import (
    guessed_columns,
    has_known_names,
    is_complete,
    named_columns,
)
from lithocube.formats.tables.layout import TableKind
from lithocube.formats.text.encoding import choose_encoding, first_bytes, is_binary
from lithocube.formats.text.mnemonics import columns_named, curves_named
from lithocube.formats.text.table import Table, TextOptions, read_table
from lithocube.formats.wells.roles import ROLES

Kind = Literal["well", "volume", "tops", "deviation", "time-depth", "horizon", "project"]

_NAME_HINTS: dict[TableKind, str] = {
    "tops": r"tops|marker|picks",
    "deviation": r"dev|survey|track|path|traj",
    "time-depth": r"check.?shot|time.?depth|(^|[^a-z])(td|tdr|tz|d2t|cs)([^a-z]|$)",
    "horizon": r"horizon|surface|hor$|hrz",
}
_SAMPLE_FORMATS = range(1, 17)
_DENSE_ROWS = 500  # A table with more rows than this for one well is a log.


def detect_kind(path: str | Path) -> Kind:
    suffix = Path(path).suffix.lower()
    with about_file(path), np.errstate(all="ignore"):
        start = first_bytes(path)
        if suffix == ".lithocube" or re.search(rb'"format"\s*:\s*"lithocube-project"', start):
            return "project"
        if suffix in (".sgy", ".segy") or _is_segy(start):
            return "volume"
        require(
            not is_binary(start),
            "This binary file is not SEG-Y.",
            "Export volumes as SEG-Y, logs as LAS, and other data as text tables.",
        )
        encoding = choose_encoding(path, None, Findings())
        if is_las(path, encoding):
            return "well"
        table = read_table(path, TextOptions(encoding), ask=True, whole=False)
        by_names = has_known_names(table)
        kind = _kind_by_names(table) if by_names else _kind_by_values(table, Path(path).name)
        if kind is None:
            raise LithocubeError(
                "The file is not recognised as logs, tops, a deviation survey, a time-depth table "
                "or a horizon.",
                "If it is one, name its columns in a header row, or say which kind it is.",
            )
        return kind


def _is_segy(start: bytes) -> bool:
    code = start[3224:3226]
    return (
        len(start) >= 3600
        and is_binary(start)
        and any(int.from_bytes(code, order) in _SAMPLE_FORMATS for order in ("big", "little"))
    )


def _kind_by_names(table: Table) -> Kind | None:
    found = {kind: named_columns(table, kind) for kind in _NAME_HINTS}
    fits = {kind for kind, columns in found.items() if is_complete(columns, kind)}
    numeric = [
        n for n, column in zip(table.names, table.columns, strict=True) if column.has_numbers
    ]
    has_depth = any(columns_named(role, numeric) for role in ("md", "depth", "tvd", "tvdss"))
    mapped = "horizon" in fits and not columns_named("md", numeric)
    if has_depth and any(any(curves_named(role, numeric)) for role in ROLES if role != "vs"):
        return "well"
    if mapped and "inline" in found["horizon"]:
        return "horizon"
    if "tops" in fits and _names_vary(table, found["tops"]["name"]):
        return "tops"
    if {"md", "inclination", "azimuth"} <= found["deviation"].keys():
        return "deviation"
    if "time-depth" in fits and not (mapped and _covers_an_area(table, found["horizon"])):
        return "time-depth"
    if mapped:
        return "horizon"
    if "deviation" in fits and (len(numeric) <= 3 or len(found["deviation"]) > 3):
        return "deviation"
    if columns_named("name", table.names) and has_depth and table.row_count < _DENSE_ROWS:
        return "tops"  # Its reader says what it lacks.
    return "well" if has_depth and len(table.names) > 1 else None


def _covers_an_area(table: Table, columns: dict[str, int]) -> bool:
    """Picks spread farther sideways than down, unlike the checkshots of a well."""
    if table.row_count > _DENSE_ROWS:
        return True
    x, y, z = (np.ptp(table.columns[columns[role]].values) for role in "xyz")
    return bool(np.hypot(x, y) > z) and not columns_named("well", table.names)


def _names_vary(table: Table, column: int) -> bool:
    """Tops change from row to row; a log of zones, or a survey's name, repeats."""
    names = [row[column] for row in table.preview(_DENSE_ROWS)]
    changes = sum(a != b for a, b in pairwise(names))
    return (
        len(names) == 1
        or changes > 0.4 * len(names)
        or bool(columns_named("well", table.names) and len(table.names) == 3)
    )


def _kind_by_values(table: Table, file_name: str) -> Kind | None:
    found = {kind: guessed_columns(table, kind) for kind in _NAME_HINTS}
    fits = [kind for kind, columns in found.items() if is_complete(columns, kind)]
    for kind in fits:
        if re.search(_NAME_HINTS[kind], file_name.lower()):
            return kind
    if "tops" in fits:  # Prose has words and numbers too, but not in order of depth.
        depths = table.columns[found["tops"]["md"]].values
        in_order = depths.size > 1 and np.mean(np.diff(depths) >= 0) > 0.7 and depths.max() > 50
        if not (in_order and _names_vary(table, found["tops"]["name"])):
            fits.remove("tops")
    if "horizon" in fits:  # Picks cover an area; three logs, or a survey, run one way.
        first, second = (table.columns[at].values for at in list(found["horizon"].values())[:2])
        repeats = np.unique(first).size < first.size or np.unique(second).size < second.size
        scattered = (np.diff(first) < 0).any() or np.abs(first).min() > 20_000
        if not (scattered or (repeats and "inline" in found["horizon"])):
            fits.remove("horizon")
    return fits[0] if fits else None
