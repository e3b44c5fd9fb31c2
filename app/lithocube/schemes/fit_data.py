"""What a scheme may learn from. It asks for arrays, and never sees a file or a blind well."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import Arrays
from lithocube.survey.samples import Samples

# The conditioned logs, those logs at seismic scale, or the volumes along the wells.
SampleSource = Literal["logs", "upscaled", "seismic"]


class LabelledSamples(NamedTuple):
    """The training wells' samples, end to end."""

    samples: Samples
    labels: Codes  # 0 where a sample has no label.
    wells: tuple[str, ...]  # The names of the wells that have any label.
    wells_with_data: tuple[str, ...]  # Those that give any sample to a fit that needs no labels.


class NoEstimateError(LithocubeError):
    """No labelled well can say what the classes are like in the cube. The cause says why."""


class CubeClasses(NamedTuple):
    """The labelled classes, by code, on two attributes."""

    seen: Mapping[int, Arrays]  # Samples with the volumes' blur and noise.
    sharp: Mapping[int, Arrays]  # The logs as they are.
    shares: Mapping[int, float]  # Of the cube.
    cube: Arrays  # A fair draw of its samples.
    wells: tuple[str, ...]
    warnings: tuple[str, ...]


class FitData(Protocol):
    """Each method raises LithocubeError if the project has nothing to answer it from."""

    @property
    def class_names(self) -> Mapping[int, str]: ...

    @property
    def zone(self) -> str | None:
        """The zone filter: every method gives only the samples that are surely in it."""

    @property
    def has_volumes(self) -> bool: ...

    def within(self, zone: str | None) -> "FitData":
        """The same data under another zone filter."""

    def as_in_cube(self, axes: tuple[str, str], zone: str | None = None) -> CubeClasses:
        """`zone` narrows the filter. Raises NoEstimateError without volumes and tied wells."""

    def typical(self, names: Sequence[str]) -> Arrays:
        """Samples from all through the volumes or, if those lack an attribute, from the wells."""

    def extremes(self, names: Sequence[str]) -> Arrays:
        """Values that include each attribute's least and greatest. It may read whole volumes."""

    def labelled(
        self, names: Sequence[str], source: SampleSource = "logs", zones: Sequence[str] = ()
    ) -> LabelledSamples:
        """`zones` are those whose masks the fit depends on."""

    def porosity(self) -> Floats:
        """Porosity as a fraction, at the samples that `labelled` gives."""
