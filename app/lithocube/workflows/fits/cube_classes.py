"""The labelled classes as they are in the cube, for a scheme to be fitted to."""

from collections.abc import Sequence

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.progress import Monitor
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.schemes.fit_data import CubeClasses, NoEstimateError
from lithocube.schemes.shares.beds import well_rock
from lithocube.workflows.fits.shares import FEW_BEDS, ShareEstimate, cube_values, estimate_within
from lithocube.workflows.fits.tied_wells import TiedWells
from lithocube.workflows.loading.inputs import Inputs

_SAMPLES_PER_CLASS = 4000
_SEED = 0
_ESTIMATED = 0.7  # Of the progress.


def cube_classes(
    inputs: Inputs, project: Project, zones: Sequence[str], axes: tuple[str, str], monitor: Monitor
) -> CubeClasses:
    """Within all of the zones."""
    estimate = estimate_within(inputs, project, zones, axes, monitor.part(0, _ESTIMATED))
    catalogue = inputs.project.well_catalogue()
    tie = estimate.ties[-1]
    if not set(axes) <= catalogue.reachable(tie.basis):
        labels = " and ".join(describe(name).label for name in axes)
        raise NoEstimateError(f"The volumes and the tied wells do not both give {labels}.")

    rock = well_rock(tie.wells, tie.response)
    # The weights are of the first tie's nodes. Another has its own, where other logs have gaps.
    weights = estimate.mixture.weights if tie is estimate.ties[0] else np.ones(rock.labels.size)
    random = np.random.default_rng(_SEED)
    seen = {}
    sharp = {}
    for code in sorted(estimate.shares.keys() & rock.codes):
        nodes = np.flatnonzero(rock.labels == code)
        drawn = random.choice(nodes, _SAMPLES_PER_CLASS, p=weights[nodes] / weights[nodes].sum())
        seen[code] = catalogue.derive(axes, tie.noisy_values(rock.points[drawn], random))
        sharp[code] = catalogue.derive(axes, tie.basis.values(_sharp_points(tie, code)))
    drawn_cube = cube_values(inputs, axes, zones, monitor.part(_ESTIMATED, 1))
    return CubeClasses(
        seen=seen,
        sharp=sharp,
        shares=estimate.shares,
        cube={name: drawn_cube[name] for name in axes},
        wells=estimate.wells,
        warnings=(*estimate.general_warnings, *_class_warnings(inputs, project, zones, estimate)),
    )


def _sharp_points(tie: TiedWells, code: int) -> Floats:
    return np.vstack([well.logs[well.usable & (well.labels == code)] for well in tie.wells])


def _class_warnings(
    inputs: Inputs, project: Project, zones: Sequence[str], estimate: ShareEstimate
) -> list[str]:
    names = project.class_names()
    labelled: set[int] = set()
    for well in inputs.wells:
        if not well.entry.blind:
            masks = [well.labels > 0, *(well.zones[zone].inside for zone in zones)]
            labelled.update(np.unique(well.labels[np.logical_and.reduce(masks)]).tolist())
    warnings = [
        f"{names[code]} is labelled only where no well's logs are tied to the volumes, so it is "
        "left out. Tie its wells, or fit to the logs."
        for code in sorted(labelled - estimate.shares.keys())
    ]
    few = [f"{names[code]} ({beds})" for code, beds in estimate.beds.items() if beds < FEW_BEDS]
    if few:
        warnings.append(
            f"Only a few beds in the tied wells stand behind {', '.join(few)}. Other wells might "
            "give quite another share of the cube."
        )
    return warnings
