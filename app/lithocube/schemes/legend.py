"""The names and colours of codes."""

import re
from collections.abc import Sequence

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED


class LithoClass(Value, frozen=True):
    """A row of a legend. Hiding a class changes the views, never a result."""

    code: int
    name: str
    color: str = "#7f7f7f"
    visible: bool = True

    def __post_init__(self) -> None:
        require(
            re.fullmatch(r"#[0-9a-fA-F]{6}", self.color),
            f"The colour of class '{self.name}' must be written like #d55e00.",
        )

    @property
    def rgb(self) -> tuple[int, ...]:
        return tuple(bytes.fromhex(self.color[1:]))


Legend = tuple[LithoClass, ...]


def blend(first: str, second: str, share: float) -> str:
    """The colour `share` of the way from `first` to `second`."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def full_legend(legend: Sequence[LithoClass]) -> Legend:
    """A legend with its rows for no data and unclassified, in order of code."""
    rows = {
        NO_DATA: LithoClass(NO_DATA, "No data", "#000000"),
        UNCLASSIFIED: LithoClass(UNCLASSIFIED, "Unclassified", "#d9d9d9"),
        **{row.code: row for row in legend},
    }
    return tuple(rows[code] for code in sorted(rows))
