"""Which samples of which wells gave a fitted setting."""

from collections.abc import Mapping
from typing import Self

from lithocube.base.values import Value, replace

# It labels no sample. To drop the code instead could leave none, which means every sample.
_DELETED_CLASS = -1


class FitOrigin(Value, frozen=True):
    """It keeps the `values` that came out, so that it lapses when others are typed over them."""

    wells: tuple[str, ...]
    values: tuple[float, ...]
    zone: str | None = None
    classes: tuple[int, ...] = ()  # Those whose labelled samples were used. Empty means all..

    def if_it_gave(self, *values: float) -> Self | None:
        return self if values == self.values else None

    def with_wells_renamed(self, new_names: Mapping[str, str]) -> Self:
        return replace(self, wells=tuple(new_names.get(name, name) for name in self.wells))

    def with_zone_renamed(self, old: str, new: str) -> Self:
        return replace(self, zone=new) if self.zone == old else self

    def recoded(self, old: int, new: int | None) -> Self:
        """After a class has changed its code, or (for None) been deleted."""
        new = _DELETED_CLASS if new is None else new
        return replace(self, classes=tuple(new if code == old else code for code in self.classes))

    def samples_in_words(self) -> str:
        where = "at all depths" if self.zone is None else f"in zone '{self.zone}'"
        return f"{', '.join(self.wells)}, {where}"
