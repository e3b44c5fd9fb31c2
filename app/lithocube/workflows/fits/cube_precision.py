"""How often a sample of the cube that is called a class will be that class.

The wells flatter this twice over: their logs are sharper than the volumes, and they were drilled
where the pay is. So the scheme is tried on the logs as the volumes would show them, and each
label's row of that confusion matrix is weighted by the class's share of the cube.
"""

from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.planning import volumes_needed
from lithocube.project.model import Project
from lithocube.schemes.scheme import Scheme
from lithocube.schemes.scores import Score
from lithocube.survey.samples import Samples
from lithocube.workflows.fits.scoring import ScoreBasis
from lithocube.workflows.fits.shares import ShareEstimate, estimate_shares
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import classify_samples


class CubePrecision(NamedTuple):
    precision: dict[int, float | None]  # By class. None if the scheme gives it to no sample.
    estimate: ShareEstimate

    def as_json(self) -> dict[str, object]:
        estimate = self.estimate
        classes = {
            str(code): {
                "precision": precision,
                "share": estimate.shares[code],
                "beds": estimate.beds[code],
            }
            for code, precision in self.precision.items()
        }
        return {"classes": classes, "wells": list(estimate.wells), "cautions": estimate.warnings}


class WellsAsSeen(NamedTuple):
    """The slow part, which depends on a scheme's attributes and not on its outlines."""

    estimate: ShareEstimate
    samples: dict[str, Samples]  # By well.

    def precision(self, scheme: Scheme, basis: ScoreBasis) -> CubePrecision:
        score = Score.total(
            Score.of(labels, classify_samples(scheme, self.samples[name], labels.size))
            for name, labels in basis.labels.items()
        )
        shares = self.estimate.shares
        precision = {code: score.precision_among(shares, code) for code in shares}
        return CubePrecision(precision, self.estimate)


def wells_as_seen(
    inputs: Inputs,
    project: Project,
    attributes: tuple[str, ...],
    zone: str | None,
    monitor: Monitor = SILENT,
) -> WellsAsSeen:
    """It raises, with the reason, if the attributes make no cube or no well is tied to it."""
    require(attributes, "The scheme classifies nothing yet.")
    require(project.volumes, "The project has no volumes.")
    volumes_needed(inputs.project, attributes)
    axes = (attributes[0], attributes[min(1, len(attributes) - 1)])
    estimate = estimate_shares(inputs, project, zone, axes, monitor)
    samples = {
        well.name: Samples(estimate.as_seen(well, attributes), well.zones)
        for well in inputs.wells
        if well.labels.any()
    }
    return WellsAsSeen(estimate, samples)
