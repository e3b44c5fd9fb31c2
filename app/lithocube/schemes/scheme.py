"""What every classification scheme offers."""

import re
from collections.abc import Sequence

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import Arrays

NO_DATA, UNCLASSIFIED, HIGHEST_CODE = -1, 0, 127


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


class Scheme(Value, frozen=True, tag_field="method"):
    """Turns attributes into codes. Every view, score and export goes through `classify`."""

    name: str

    def saw(self, well: str) -> bool:
        """Whether it was fitted to a well, which then cannot give a blind score."""
        return well in getattr(self, "fitted_to", ())

    @property
    def method(self) -> str:
        return str(self.__struct_config__.tag)

    def attributes(self) -> tuple[str, ...]:
        raise NotImplementedError

    def zones(self) -> tuple[str, ...]:
        return ()

    def class_codes(self) -> tuple[int, ...]:
        """The project's classes that this scheme refers to."""
        return ()

    def recoded(self, old: int, new: int | None) -> "Scheme":
        """This scheme after a class has changed its code, or been deleted."""
        return self

    @property
    def gives_classes(self) -> bool:
        """Whether its codes are the project's classes, rather than codes of its own."""
        return False

    def legend(self, classes: Legend) -> Legend:
        return classes

    def classify(self, values: Arrays, zones: Arrays, bulk: bool = False) -> np.ndarray:
        """int8 codes from flat float64 attributes (NaN is no data) and flat zone masks.

        `bulk` says that millions of samples will follow, so larger tables pay. Codes are the same.
        """
        raise NotImplementedError

    def products(self, classes: Legend) -> dict[str, str]:
        """The float cubes that it can also give: id to label."""
        return {}

    def product(self, name: str, values: Arrays, codes: np.ndarray) -> np.ndarray:
        raise NotImplementedError


def new_codes(like: np.ndarray) -> np.ndarray:
    return np.empty(like.shape, np.int8)


def full_legend(legend: Sequence[LithoClass]) -> Legend:
    """A legend with its rows for no data and unclassified, in order of code."""
    rows = {
        NO_DATA: LithoClass(NO_DATA, "No data", "#000000"),
        UNCLASSIFIED: LithoClass(UNCLASSIFIED, "Unclassified", "#d9d9d9"),
        **{row.code: row for row in legend},
    }
    return tuple(rows[code] for code in sorted(rows))


def count_codes(codes: np.ndarray) -> np.ndarray:
    """256 counts, indexed by code; no data is last, so that index -1 finds it."""
    from lithocube.schemes.kernels import tally

    return tally(np.ascontiguousarray(codes).reshape(-1).view(np.uint8))
