"""What every classification scheme offers."""

import numpy as np

from lithocube.base.values import Value
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.legend import Legend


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
