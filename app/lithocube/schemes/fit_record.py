"""How a scheme was fitted to the labels: enough to say so, and to do it again."""

from collections.abc import Sequence
from typing import Literal, Self

from lithocube.base.values import Value, replace
from lithocube.schemes.fit_data import SampleSource

# "cube" is the logs as the volumes would show them, with each class as common as it is there.
FitSource = Literal["cube"] | SampleSource
_SOURCE_WORDS: dict[FitSource, str] = {
    "cube": "the logs as the volumes would show them",
    "logs": "the logs",
    "upscaled": "the upscaled logs",
    "seismic": "the seismic at the wells",
}
OVERSTATES = "Every class was taken to be equally common, which overstates a rare one in a cube."


class FitRecord(Value, frozen=True):
    source: FitSource = "logs"
    zone: str | None = None  # Only the samples in it were used.

    def with_zone_renamed(self, old: str, new: str) -> Self:
        return replace(self, zone=new) if self.zone == old else self

    def in_words(self, wells: Sequence[str], equal_priors: bool = True) -> str:
        where = "at all depths" if self.zone is None else f"in zone '{self.zone}' only"
        samples = f"Fitted to {_SOURCE_WORDS[self.source]}, {where}, from {', '.join(wells)}."
        if self.source == "cube":
            return f"{samples} It allows for their blur and noise, and for how rare each class is."
        return f"{samples} {OVERSTATES}" if equal_priors else samples
