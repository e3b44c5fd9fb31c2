"""What every classification scheme offers."""

from collections.abc import Mapping
from typing import ClassVar, Generic, NamedTuple, Self, TypeVar

from lithocube.base.arrays import AnyFloats, Codes
from lithocube.base.values import Value, replace
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.constant_change import CannotCarryError, ConstantChange
from lithocube.rockphysics.constants import Constants
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.fit_record import FitSource
from lithocube.schemes.legend import Legend
from lithocube.survey.zone_mask import ZoneMask

ZoneMasks = Mapping[str, ZoneMask]
Kind_co = TypeVar("Kind_co", covariant=True)


class Carried(NamedTuple, Generic[Kind_co]):
    scheme: Kind_co
    error: float = 0.0  # The most that an outline strays, as a share of its width and height.


class _Recorded(Value, frozen=True, kw_only=True):
    """A base of its own, so that this field comes after those of every kind of scheme."""

    made_with: Constants = Constants()  # Those that its attributes depend on. A project fills it.


class Scheme(_Recorded, frozen=True, tag_field="method"):
    """Turns attributes into codes. Every view, score and export goes through `classify`.

    A subclass gives a `tag` and a `title`, and its fields are its saved settings. It must write
    `attributes` and `classify`; every other method has a default.
    """

    title: ClassVar[str]  # The method's name in menus.
    completes_from_wells: ClassVar[bool] = False  # Whether `completed` looks at them, if any.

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

    def product_attributes(self, name: str) -> tuple[str, ...]:
        """Those of its attributes that a product's values depend on."""
        return self.attributes()

    def require_usable(self) -> None:
        """Raises, before any work is done, if no data could make it classify."""

    # The constants that give its coordinates their meaning.

    def recorded(self, constants: Constants) -> Self:
        """This scheme, taken to be made with `constants` wherever it does not say otherwise."""
        made_with = self.made_with.filled_from(constants).bearing_on(self.attributes())
        return self if made_with == self.made_with else replace(self, made_with=made_with)

    def suits(self, constants: Constants) -> bool:
        return self.made_with.differing_from(constants).is_empty

    def carried_over(self, change: ConstantChange) -> Carried[Self]:
        """A scheme that gives the same rocks the same codes under the new constants.

        The caller renews `made_with`. Raises CannotCarryError, with the reason, if there is none.
        """
        for name in self.attributes():
            change.shift(name)  # It knows the reason, for most attributes.
        raise CannotCarryError("Its settings cannot follow the rocks.")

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

    @property
    def was_fitted(self) -> bool:
        """Whether wells gave it any setting, so that `refitted` has something to do again."""
        return False

    @property
    def fit_source(self) -> FitSource | None:
        """What it was fitted to the labels on, if it keeps a record of that."""
        return None

    def refitted(self, data: FitData) -> Self:
        """This scheme with what wells gave it fitted again, in the same way, to other data."""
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
