"""Each class's share of a cube, with a range, from the labelled wells that are tied to it.

The method is in docs/uncertainty.md. It depends on no scheme.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import SILENT, Monitor
from lithocube.engine.planning import volumes_needed
from lithocube.engine.sampler import Sampler
from lithocube.project.model import Project
from lithocube.schemes.fit_data import NoEstimateError
from lithocube.schemes.shares.beds import WellRock, well_rock
from lithocube.schemes.shares.mixture import Mixture, unmix
from lithocube.schemes.shares.ranges import ShareRange, range_around
from lithocube.schemes.shares.response import FEWEST_PAIRS, correlation, is_band_limited
from lithocube.workflows.fits.cube_draw import Z, draw_with_z
from lithocube.workflows.fits.tied_wells import Basis, TiedWells, tie_wells
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.loading.wells import PreparedWell

__all__ = [
    "FEW_BEDS",
    "IMPEDANCES",
    "NoEstimateError",
    "ShareEstimate",
    "ShareRange",
    "estimate_shares",
]

FEW_BEDS = 5  # A class with fewer beds than this is warned of.
IMPEDANCES = Basis("ip", "is")
_LEAST_CORRELATION = 0.2  # Of the volumes with the blurred logs. Below it they show other rock.
_POOR_CORRELATION = 0.5
_MUCH_UNLIKE = 0.05  # Of the cube.
_MUCH_UNLABELLED = 0.2  # Of the logs in the zone.
_LOST = 0.05  # A class's share of the cube, over its share of the wells.
_LEAST_CLARITY = 0.2
_DRAWN = 0.7  # Of the progress.


@dataclass(frozen=True, eq=False)
class ShareEstimate:
    """The dictionaries are by class code, and hold the classes that the wells show in the zone."""

    shares: dict[int, float]  # Of the zone's samples with data. They sum to 1.
    beds: dict[int, int]
    wells: tuple[str, ...]
    blur: float  # The standard deviation of the volumes' blur, in ms or m.
    general_warnings: tuple[str, ...]  # Those that bear on every class.
    class_warnings: dict[int, tuple[str, ...]]
    mixture: Mixture
    is_doubtful: bool  # The wells may not show how the volumes treat the rock elsewhere.
    ties: tuple[TiedWells, ...]  # On the impedances, and on axes that do not follow from those.

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.warnings_for(self.shares)

    def warnings_for(self, codes: Iterable[int]) -> tuple[str, ...]:
        """Without the warnings that are about other classes."""
        of_classes = [line for code in codes for line in self.class_warnings.get(code, ())]
        return (*self.general_warnings, *of_classes)

    def share_range(self, codes: Iterable[int]) -> ShareRange | None:
        """Of these classes together. None if one is labelled in no tied well, within the zone."""
        chosen = sorted(set(codes))
        if not chosen or not set(chosen) <= self.shares.keys():
            return None
        share = sum(self.shares[code] for code in chosen)
        is_chosen = [code in chosen for code in self.shares]
        return range_around(
            share,
            float(self.mixture.covariance[np.ix_(is_chosen, is_chosen)].sum()),
            beds=sum(self.beds[code] for code in chosen),
            wells=sum(bool(well.usable.any()) for well in self.ties[0].wells),
            is_doubtful=self.is_doubtful,
        )

    def as_seen(self, well: PreparedWell, names: Iterable[str]) -> dict[str, Floats]:
        """Any well's attributes at its own samples, as the volumes would show them.

        They are blurred, with the volumes' bias and seeded noise. An attribute that the volumes
        were not compared on is only blurred, and a depth or time is left as it is.
        """
        logs = well.fine
        asked = tuple(names)
        formulas = logs.catalogue.formula_plan(asked, self.ties[-1].basis)
        wanted = ("md", *formulas.sources)
        seen = {name: logs.values(name) for name in wanted if name in ("md", "tvdss", "twt")}
        for tie in self.ties:
            reachable = logs.catalogue.reachable(tie.basis)
            derived = [name for name in wanted if name in reachable and name not in seen]
            if derived:
                seen |= logs.catalogue.derive(derived, tie.as_seen(logs))
        for name in wanted:
            if name not in seen:
                seen[name] = self.ties[0].blurred(logs, logs.values(name))
        seen |= formulas.run(seen)
        return {name: seen[name] for name in asked}


def estimate_shares(
    inputs: Inputs,
    project: Project,
    zone: str | None,
    axes: tuple[str, str],
    monitor: Monitor = SILENT,
) -> ShareEstimate:
    """From Ip and Is or, if the volumes or the wells cannot give those, from `axes`.

    `inputs` needs its wells, and its volumes open. `project` gives the classes' names.
    """
    return estimate_within(inputs, project, [] if zone is None else [zone], axes, monitor)


def estimate_within(
    inputs: Inputs,
    project: Project,
    zones: Sequence[str],
    axes: tuple[str, str],
    monitor: Monitor,
) -> ShareEstimate:
    """For what lies in all of the zones."""
    tie = _first_tie(inputs, zones, axes)
    _require_likeness(tie)
    rock = well_rock(tie.wells, tie.response)
    _require_two_classes(rock, zones)
    cube = cube_values(inputs, tie.basis, zones, monitor.part(0, _DRAWN))
    doubts = _response_warnings(inputs, tie)
    points = tie.basis.points(cube)
    mixture = unmix(points, cube[Z], tie.wells, tie.response, drifts=bool(doubts))
    monitor.step(1)

    return ShareEstimate(
        shares=dict(zip(rock.codes, mixture.shares.tolist(), strict=True)),
        beds=rock.bed_counts(),
        wells=tuple(well.name for well in tie.wells),
        blur=tie.response.blur,
        general_warnings=(
            *_well_warnings(tie, zones),
            *doubts,
            *_cube_warnings(mixture),
        ),
        class_warnings=_class_warnings(rock, mixture, project.class_names()),
        mixture=mixture,
        is_doubtful=bool(doubts),
        ties=(tie, *_ties_on_other_axes(inputs, tie, zones, axes)),
    )


def _first_tie(inputs: Inputs, zones: Sequence[str], axes: tuple[str, str]) -> TiedWells:
    if not inputs.seismic.volumes:
        raise NoEstimateError("No volume is open to compare the wells with.")
    if not _labelled_wells(inputs):
        raise NoEstimateError(
            "No well has labels (blind wells are left out).",
            "Set labels from a curve, from cut-offs or from picked intervals in Classify > Labels.",
        )
    for zone in zones:
        inputs.project.zone(zone)  # A wrong name is a fault of the request, not a lack of wells.
    with suppress(NoEstimateError):
        return _tie_on(IMPEDANCES, inputs, zones)
    return _tie_on(Basis(*axes), inputs, zones)


def _labelled_wells(inputs: Inputs) -> list[PreparedWell]:
    return [well for well in inputs.wells if not well.entry.blind and well.labels.any()]


def _tie_on(basis: Basis, inputs: Inputs, zones: Sequence[str]) -> TiedWells:
    try:
        return tie_wells(_labelled_wells(inputs), Sampler(inputs.seismic, basis), basis, zones)
    except LithocubeError as error:
        if error.path:  # A file that cannot be read is no reason to carry on without it.
            raise
        raise NoEstimateError(error.cause, error.remedy) from None


def _ties_on_other_axes(
    inputs: Inputs, first: TiedWells, zones: Sequence[str], axes: tuple[str, str]
) -> list[TiedWells]:
    """An axis such as density has a noise of its own, which the impedances do not tell."""
    if not set(axes) <= inputs.project.well_catalogue().reachable(first.basis):
        with suppress(NoEstimateError):
            return [_tie_on(Basis(*axes), inputs, zones)]
    return []


def _require_likeness(tie: TiedWells) -> None:
    likeness = correlation(tie.wells, tie.response.blur)
    if likeness < _LEAST_CORRELATION:
        raise NoEstimateError(
            f"Along the wells the volumes do not follow the logs (correlation {likeness:.2f}).",
            "Check the wells' positions and time-depth tables.",
        )


def _require_two_classes(rock: WellRock, zones: Sequence[str]) -> None:
    if len(rock.codes) < 2:
        raise NoEstimateError(
            f"The tied wells have fewer than two labelled classes{_within(zones)}.",
            "Label the background as well as the pay.",
        )


def _within(zones: Sequence[str]) -> str:
    return " and".join(f" in zone '{zone}'" for zone in zones)


def cube_values(
    inputs: Inputs, names: Iterable[str], zones: Sequence[str], monitor: Monitor
) -> dict[str, Floats]:
    """A fair draw of the samples that have data and lie in all of the zones, with their `Z`."""
    try:
        sampler = Sampler(inputs.seismic, names, zones)
    except LithocubeError as error:
        raise NoEstimateError(error.cause, error.remedy, error.path) from None
    values = draw_with_z(sampler, monitor)
    if min(map(len, values.values())) < FEWEST_PAIRS:
        raise NoEstimateError(f"The volumes have next to no data{_within(zones)}.")
    return values


def _well_warnings(tie: TiedWells, zones: Sequence[str]) -> list[str]:
    warnings = [
        f"{name} is left out of the classes' shares: {reason}."
        for name, reason in tie.left_out.items()
    ]
    for well in tie.wells:
        if np.count_nonzero(well.paired) < FEWEST_PAIRS:
            continue
        likeness = correlation([well], tie.response.blur)
        if likeness < _POOR_CORRELATION:
            warnings.append(
                f"Along {well.name} the volumes follow the logs poorly (correlation "
                f"{likeness:.2f}), which makes them look noisy. Check its tie."
            )
    unlabelled = _unlabelled_share(tie)
    if unlabelled > _MUCH_UNLABELLED:
        warnings.append(
            f"{unlabelled:.0%} of the tied wells' logs{_within(zones)} have no label. The shares "
            "hold only if that rock is like the labelled rock, in kind and in proportion."
        )
    return warnings


def _unlabelled_share(tie: TiedWells) -> float:
    labels: Sequence[int] = np.concatenate(
        [well.labels[well.inside & np.isfinite(well.logs).all(axis=1)] for well in tie.wells]
    ).tolist()
    return labels.count(0) / len(labels)


def _response_warnings(inputs: Inputs, tie: TiedWells) -> list[str]:
    needed = volumes_needed(inputs.project, tie.basis)
    volumes = [volume for volume in inputs.project.volumes if volume.name in needed]
    inverted_with = {name for volume in volumes for name in volume.inverted_with}
    if flattered := [well.name for well in tie.wells if well.name in inverted_with]:
        return [
            f"The volumes were inverted with {', '.join(flattered)}, so they are better there than "
            "elsewhere. The shares are less sure for it, and their range is widened."
        ]
    if is_band_limited(tie.wells, tie.response.blur):
        return [
            "Along the wells the volumes are not just blurred logs: their low frequencies differ. "
            "Thick layers may be misjudged, so the range of the shares is widened."
        ]
    return []


def _cube_warnings(mixture: Mixture) -> list[str]:
    if mixture.unlike <= _MUCH_UNLIKE:
        return []
    return [
        f"{mixture.unlike:.0%} of the volumes' samples are like no labelled rock, yet are shared "
        "out among the classes. Keep to a zone that the wells have logged, or label more."
    ]


def _class_warnings(
    rock: WellRock, mixture: Mixture, names: Mapping[int, str]
) -> dict[int, tuple[str, ...]]:
    by_class = {}
    for position, (code, beds) in enumerate(rock.bed_counts().items()):
        name = names.get(code, code)
        warnings = []
        if mixture.shares[position] < _LOST * np.mean(rock.labels == code):
            warnings.append(
                f"The wells have {name}, yet next to none is found in the cube. It may be too "
                "thin for the volumes to show, so do not take it to be absent."
            )
        elif mixture.clarity[position] < _LEAST_CLARITY:
            warnings.append(
                f"The volumes hardly tell {name} from other rock, so its share leans on the "
                "wells'. If they were drilled for it, even the low of its range may be too high."
            )
        if beds < FEW_BEDS:
            warnings.append(
                f"{name} rests on only {beds} bed{'' if beds == 1 else 's'} in the tied wells, so "
                "its share of the cube is uncertain, and its range may be too narrow."
            )
        by_class[code] = tuple(warnings)
    return by_class
