"""What every classification scheme offers."""

from collections.abc import Mapping
from typing import ClassVar, Self

from lithocube.base.arrays import AnyFloats, Codes
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import Arrays
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.legend import Legend
from lithocube.survey.zone_mask import ZoneMask

ZoneMasks = Mapping[str, ZoneMask]


class Scheme(Value, frozen=True, tag_field="method"):
    """Turns attributes into codes. Every view, score and export goes through `classify`.

    A subclass gives a `tag` and a `title`, and its fields are its saved settings. It must write
    `attributes` and `classify`; every other method has a default.
    """

    title: ClassVar[str]  # The method's name in menus.

    name: str

    @property
    def method(self) -> str:
        """The tag that stands for this kind of scheme in a project file."""
        return method_of(type(self))

    @classmethod
    def example(cls) -> Self:
        """One that can classify. The window runs it early, so that its kernels are ready."""
        return cls("")

    # Classifying.

    def attributes(self) -> tuple[str, ...]:
        """The attributes that `classify` needs; none while there is nothing to classify with."""
        raise NotImplementedError

    def zones(self) -> tuple[str, ...]:
        """The zones whose masks `classify` needs."""
        return ()

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        """Codes from flat attributes (NaN is no data) and flat zone masks.

        `bulk` says that millions of samples will follow, so larger tables pay. Codes are the same.
        """
        raise NotImplementedError

    def products(self, classes: Legend) -> dict[str, str]:
        """The float cubes that it can also give: id to label."""
        return {}

    def product(self, name: str, values: Arrays, codes: Codes) -> AnyFloats:
        """One of `products`, at the samples that were classified as `codes`."""
        raise NotImplementedError

    # What its codes mean.

    @property
    def gives_classes(self) -> bool:
        """Whether its codes are the project's classes, rather than codes of its own."""
        return False

    def class_codes(self) -> tuple[int, ...]:
        """The project's classes that this scheme refers to."""
        return ()

    def legend(self, classes: Legend) -> Legend:
        """The names and colours of its codes, given the project's classes."""
        return classes

    # Fitting.

    def fitted(self, data: FitData) -> Self:
        """This scheme with first settings taken from the data, as when it is added."""
        return self

    @property
    def is_complete(self) -> bool:
        """False while it leaves out a setting that `completed` must take from the data."""
        return True

    def completed(self, data: FitData) -> Self:
        """This scheme with what it left out filled in, and the rest as it was."""
        return self

    def saw(self, well: str) -> bool:
        """Whether it was fitted to a well, which then cannot give a blind score."""
        return False

    # Following the project's edits.

    def recoded(self, old: int, new: int | None) -> Self:
        """This scheme after a class has changed its code, or (for None) been deleted."""
        return self

    def with_zone_renamed(self, old: str, new: str) -> Self:
        return self

    def with_wells_renamed(self, new_names: Mapping[str, str]) -> Self:
        return self


def method_of(kind: type[Scheme]) -> str:
    return str(kind.__struct_config__.tag)
