"""The names and colours of codes."""

import re
from collections.abc import Sequence

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED

BLACK = "#000000"
WHITE = "#ffffff"
UNCLASSIFIED_COLOR = "#d9d9d9"
_HEX_COLOR = re.compile(r"#[0-9a-fA-F]{6}")


class LithoClass(Value, frozen=True):
    """A row of a legend. Hiding a class changes the views, never a result."""

    code: int
    name: str
    color: str = "#7f7f7f"
    visible: bool = True

    def __post_init__(self) -> None:
        require(
            _HEX_COLOR.fullmatch(self.color),
            f"The colour of class '{self.name}' must be written like #d55e00.",
        )

    @property
    def rgb(self) -> tuple[int, ...]:
        return tuple(channels(self.color))


Legend = tuple[LithoClass, ...]


def channels(color: str) -> bytes:
    return bytes.fromhex(color.removeprefix("#"))


def blend(first: str, second: str, share: float) -> str:
    """The colour `share` of the way from `first` to `second`."""
    pairs = zip(channels(first), channels(second), strict=True)
    mixed = bytes(round(start + (end - start) * share) for start, end in pairs)
    return f"#{mixed.hex()}"


def full_legend(legend: Sequence[LithoClass]) -> Legend:
    """A legend with its rows for no data and unclassified, in order of code."""
    rows = {
        NO_DATA: LithoClass(NO_DATA, "No data", BLACK),
        UNCLASSIFIED: LithoClass(UNCLASSIFIED, "Unclassified", UNCLASSIFIED_COLOR),
    }
    for row in legend:
        rows[row.code] = row
    return tuple(rows[code] for code in sorted(rows))
