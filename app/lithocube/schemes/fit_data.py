"""What a scheme may learn from. It asks for arrays, and never sees a file or a blind well."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, Protocol

from lithocube.base.arrays import Codes, Floats
from lithocube.rockphysics.attributes import Arrays
from lithocube.survey.samples import Samples

# The conditioned logs, those logs at seismic scale, or the volumes along the wells.
SampleSource = Literal["logs", "upscaled", "seismic"]


class LabelledSamples(NamedTuple):
    """The training wells' samples, end to end."""

    samples: Samples
    labels: Codes  # 0 where a sample has no label.
    wells: tuple[str, ...]  # The names of the wells that have any label.


class FitData(Protocol):
    """Each method raises LithocubeError if the project has nothing to answer it from."""

    @property
    def class_names(self) -> Mapping[int, str]: ...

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
