"""The share of a zone that some classes fill, by the wells and the cube. No scheme has a say."""

from collections.abc import Sequence
from typing import NamedTuple

from lithocube.base.progress import Monitor
from lithocube.project.model import Project
from lithocube.workflows.fits.shares import IMPEDANCES, NoEstimateError, ShareRange, estimate_shares
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell


class TrueShare(NamedTuple):
    """Of the zone's samples at which both `axes` have data."""

    together: ShareRange
    by_class: dict[int, float]
    axes: tuple[str, str]
    wells: tuple[str, ...]
    beds: dict[int, int]
    warnings: tuple[str, ...]


def true_share(
    inputs: Inputs, project: Project, codes: Sequence[int], zone: str | None, monitor: Monitor
) -> TrueShare:
    """Raises NoEstimateError, with the reason, if the wells support none."""
    axes = share_axes(project, inputs.wells) or IMPEDANCES  # The estimate says what is lacking.
    estimate = estimate_shares(inputs, project, zone, axes, monitor)
    together = estimate.share_range(codes)
    if together is None:
        names = project.class_names()
        missing = [names.get(code, "Unclassified") for code in codes if code not in estimate.shares]
        where = "" if zone is None else f" in zone '{zone}'"
        raise NoEstimateError(
            f"No tied well has rock labelled {' or '.join(missing)}{where} "
            "(blind wells are left out)."
        )
    return TrueShare(
        together=together,
        by_class={code: estimate.shares[code] for code in codes},
        axes=axes,
        wells=estimate.wells,
        beds={code: estimate.beds[code] for code in codes},
        warnings=estimate.warnings_for(codes),
    )


def share_axes(project: Project, wells: Sequence[PreparedWell]) -> tuple[str, str] | None:
    """The impedances or, failing those, the first two volumes that a labelled well has logs of."""
    supplied = [volume.name for volume in project.volumes]
    labelled = [well.fine for well in wells if not well.entry.blind and well.labels.any()]
    volumes_give_impedances = set(IMPEDANCES) <= project.volume_catalogue().reachable(supplied)
    if volumes_give_impedances and any(all(map(well.has, IMPEDANCES)) for well in labelled):
        return IMPEDANCES
    for well in labelled:
        shared = [name for name in supplied if well.has(name)]
        if len(shared) >= len(IMPEDANCES):
            return shared[0], shared[1]
    return None
