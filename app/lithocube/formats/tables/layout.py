"""Which columns of a table mean what, and in which units."""

from typing import Literal

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.formats.text.table import DETECT, TextOptions

TableKind = Literal["tops", "deviation", "time-depth", "horizon"]

# In a deviation table, x and y are map coordinates, east and north are offsets from the
# well head, tvd is below the datum and z is from sea level, with either sign.
COLUMN_ROLES: dict[TableKind, tuple[str, ...]] = {
    "tops": ("name", "md", "tvd", "tvdss", "tvdsrd", "time", "well"),
    "deviation": ("md", "inclination", "azimuth", "x", "y", "z", "tvd", "east", "north", "well"),
    "time-depth": ("depth", "time", "well"),
    "horizon": ("inline", "crossline", "x", "y", "z"),
}

# The fields of TableLayout that each kind of table uses, with the values to offer.
_DEPTH_UNIT: dict[str, tuple[str, ...]] = {"depth_unit": ("m", "ft")}
_TIME: dict[str, tuple[str, ...]] = {"time_unit": ("ms", "s"), "time_kind": ("two-way", "one-way")}
CHOICES: dict[TableKind, dict[str, tuple[str, ...]]] = {
    "tops": {**_DEPTH_UNIT, "positive": ("down", "up"), **_TIME},
    "deviation": {**_DEPTH_UNIT, "xy_unit": ("m", "ft", "usft")},
    "time-depth": {"depth_kind": ("md", "tvd", "tvdss", "tvdsrd"), **_DEPTH_UNIT, **_TIME},
    "horizon": {"domain": ("time", "depth"), **_DEPTH_UNIT, **_TIME},
}


class TableLayout(Value, frozen=True):
    """`columns` maps a role to a column, counted from zero. None is detected."""

    text: TextOptions = DETECT
    columns: dict[str, int] | None = None
    depth_unit: str | None = None
    depth_kind: str | None = None
    time_unit: str | None = None
    time_kind: str | None = None
    domain: str | None = None
    xy_unit: str | None = None
    positive: str | None = None  # The way in which tops from sea level count.
    seismic_datum: float | None = None  # Metres above sea level, for tops measured from it.

    def __hash__(self) -> int:
        columns = frozenset((self.columns or {}).items())
        others = [getattr(self, name) for name in self.__struct_fields__ if name != "columns"]
        return hash((columns, *others))


DETECT_LAYOUT = TableLayout()


def check_layout(layout: TableLayout, kind: TableKind, width: int) -> None:
    """Refuse a layout that cannot apply to a table of this kind with `width` columns."""
    _check_choices(layout, kind)
    _check_columns(layout.columns or {}, kind, width)


def _check_choices(layout: TableLayout, kind: TableKind) -> None:
    for name, allowed in CHOICES[kind].items():
        if name.endswith("_unit"):  # Units have many spellings, and are checked where parsed.
            continue
        value = getattr(layout, name)
        require(
            value is None or value in allowed,
            f"'{value}' is not a choice for \"{name}\".",
            f"Use one of: {', '.join(allowed)}.",
        )


def _check_columns(columns: dict[str, int], kind: TableKind, width: int) -> None:
    for role, column in columns.items():
        require(
            role in COLUMN_ROLES[kind],
            f"A {kind} table has no role '{role}'.",
            f"Use: {', '.join(COLUMN_ROLES[kind])}.",
        )
        require(
            0 <= column < width,
            f"There is no column {column} for '{role}'.",
            f"Use 0 to {width - 1}: columns count from zero.",
        )
    require(
        len(set(columns.values())) == len(columns),
        "One column has two roles.",
        'Give each role in "columns" a column of its own.',
    )
