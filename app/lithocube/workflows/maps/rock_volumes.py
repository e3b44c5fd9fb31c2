"""A net thickness map, with the rock and pore volumes and their ranges. See docs/maps.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.base.progress import SILENT, Monitor
from lithocube.project.model import Project
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.rockphysics.units import TWO_WAY_MS_PER_SECOND
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import full_legend
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.shares import NoEstimateError
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.maps.census import Census, take_census
from lithocube.workflows.maps.share import TrueShare, true_share
from lithocube.workflows.maps.thickness import NetMap, uncovered_warning
from lithocube.workflows.maps.well_rock import Average, WellRock, well_rocks

_ESTIMATE_SHARE = 0.3  # Of the progress.
_NOTABLE_DIFFERENCE = 0.01  # Between the volume that the scheme sees and the one the range covers.


class Volume(NamedTuple):
    """`base` is the scheme's count. The rest are of the true volume, and None without a range."""

    low: float | None  # At 10%.
    base: float
    high: float | None  # At 90%.
    estimate: float | None

    def times(self, factor: float) -> "Volume":
        low, high, estimate = (
            each and each * factor for each in (self.low, self.high, self.estimate)
        )
        return Volume(low, self.base * factor, high, estimate)


@dataclass(frozen=True, eq=False)
class RockVolumes:
    net: NetMap
    names: dict[int, str]  # Of the mapped classes, by code.
    rock: Volume  # In the unit of the map's measure.
    by_wells: Volume | None  # With the ms of that unit made metres by the wells' velocities.
    pores: Volume | None  # In area × metres, as `by_wells` is.
    rocks: dict[int, WellRock]
    share: TrueShare | None
    bodies: int
    cautions: tuple[str, ...]
    volume_with_data: float  # What the range is a share of, in the unit of `rock`.

    def in_units(self, units: UnitSystem) -> "RockVolumes":
        """Of metric ones, for showing. The wells' velocities stay in m/s."""
        net = self.net.in_units(units)
        as_mapped = net.measure.volume / self.net.measure.volume
        as_solid = units.shown(net.measure.area / self.net.measure.area, LENGTH)
        shown = replace(
            self,
            net=net,
            rock=self.rock.times(as_mapped),
            by_wells=self.by_wells and self.by_wells.times(as_solid),
            pores=self.pores and self.pores.times(as_solid),
            volume_with_data=self.volume_with_data * as_mapped,
        )
        reworded = dict(zip(self._range_warnings(), shown._range_warnings(), strict=False))
        cautions = (reworded.get(each) or units.reworded(each) for each in self.cautions)
        return replace(shown, cautions=tuple(cautions))

    def _range_warnings(self) -> list[str]:
        return _range_warnings(self.rock, self.net, self.volume_with_data) if self.share else []

    @property
    def warnings(self) -> tuple[str, ...]:
        uncovered = uncovered_warning(self.net.uncovered_traces, self.net.measure)
        return (uncovered, *self.cautions) if uncovered else self.cautions


def rock_volumes(
    inputs: Inputs,
    project: Project,
    codes: Sequence[int],
    zone: str | None,
    monitor: Monitor = SILENT,
) -> RockVolumes:
    """By the project's active scheme. `inputs` needs its wells, and its volumes open."""
    scheme = project.scheme()
    scheme.require_usable()
    names = class_names(project, codes)
    chosen = list(names)
    if zone is not None:
        project.zone(zone)

    share = None
    cautions = []
    try:
        _require_classes(scheme)
        share = true_share(inputs, project, chosen, zone, monitor.part(0, _ESTIMATE_SHARE))
    except NoEstimateError as error:
        cautions.append(f"There is no low or high. {error}")

    axes = share.axes if share else ()
    counting = monitor.part(_ESTIMATE_SHARE, 1)
    title = map_title(names, zone)
    census = take_census(inputs.seismic, scheme, chosen, zone, axes, title, counting)

    rocks = well_rocks(inputs.wells, scheme, chosen, zone)
    in_time = census.net.measure.thickness_unit == "ms"
    as_counted = dict.fromkeys(chosen, 1.0)
    in_metres = _metres_per_ms(rocks) if in_time else as_counted
    of_pores = {
        code: in_metres[code] * rock.porosity.value
        for code, rock in rocks.items()
        if rock.porosity and code in in_metres
    }
    rock = _volume(census, share, as_counted)
    if share:
        cautions += [*_range_warnings(rock, census.net, census.volume_with_data), *share.warnings]
    if inputs.wells:
        cautions += _log_warnings(rocks, names, in_time)
    return RockVolumes(
        net=census.net,
        names=names,
        rock=rock,
        by_wells=_volume(census, share, in_metres) if in_time and _all(in_metres, names) else None,
        pores=_volume(census, share, of_pores) if _all(of_pores, names) else None,
        rocks=rocks,
        share=share,
        bodies=census.bodies,
        cautions=(*_count_warnings(census), *cautions, *census.warnings),
        volume_with_data=census.volume_with_data,
    )


def class_names(project: Project, codes: Sequence[int]) -> dict[int, str]:
    """By code, in order. Raises if the active scheme has no such code."""
    scheme = project.scheme()
    legend = full_legend(scheme.legend(project.classes))
    known = {item.code: item.name for item in legend if item.code != NO_DATA}
    require(codes, "No class is chosen.", "Tick at least one class.")
    for code in codes:
        require(
            code in known,
            f"Scheme '{scheme.name}' has no class {code}.",
            f"Choose from {', '.join(map(str, sorted(known)))}.",
        )
    return {code: known[code] for code in sorted(set(codes))}


def map_title(names: Mapping[int, str], zone: str | None) -> str:
    classes = " + ".join(names.values())
    return f"{classes} in {zone}" if zone else classes


def _require_classes(scheme: Scheme) -> None:
    if not scheme.gives_classes:
        raise NoEstimateError(
            f"Scheme '{scheme.name}' has codes of its own, which no well's labels can check.",
            "Map a scheme that gives the project's classes.",
        )


def _all(factors: Mapping[int, float], names: Mapping[int, str]) -> bool:
    return factors.keys() == names.keys()


def _metres_per_ms(rocks: Mapping[int, WellRock]) -> dict[int, float]:
    return {
        code: rock.velocity.value / TWO_WAY_MS_PER_SECOND
        for code, rock in rocks.items()
        if rock.velocity
    }


def _volume(census: Census, share: TrueShare | None, factors: Mapping[int, float]) -> Volume:
    """Each class times its own factor. The range mixes them as the wells and the cube do."""
    samples = sum(int(census.counts[code]) * factor for code, factor in factors.items())
    base = samples * census.net.measure.volume
    if share is None:
        return Volume(None, base, None, None)
    total = sum(share.by_class.values())
    weighted = sum(share.by_class[code] * factor for code, factor in factors.items())
    whole = census.volume_with_data * (weighted / total if total else 0.0)
    low, estimate, high = share.together
    return Volume(low * whole, base, high * whole, estimate * whole)


# The warnings.


def _count_warnings(census: Census) -> list[str]:
    warnings = []
    net = census.net
    if not net.gross.any():
        warnings.append("Every sample is no data. Check the zone, and the volumes' attributes.")
    if not net.measure.has_area:
        cause = "The volume has no coordinates in metres or feet"
        if 1 in net.grid.shape or net.grid.line_xy is not None:
            cause = "A 2D line has no area"
        warnings.append(f"{cause}, so there is no rock volume. Traces are counted in its place.")
    return warnings


def _range_warnings(rock: Volume, net: NetMap, volume_with_data: float) -> list[str]:
    assert rock.low is not None and rock.high is not None
    measure = net.measure
    unit = measure.volume_unit
    warnings = []
    if not rock.low <= rock.base <= rock.high:
        is_above = rock.base > rock.high
        warnings.append(
            f"The scheme's count of {rock.base:.4g} {unit} lies outside the range that the wells "
            f"and the cube support, {rock.low:.4g} to {rock.high:.4g}: the map probably shows too "
            f"{'much' if is_above else 'little'}. Check the scheme against the seismic."
        )
    coded = int(net.gross.sum()) * measure.volume
    if abs(coded - volume_with_data) > _NOTABLE_DIFFERENCE * volume_with_data:
        warnings.append(
            f"Low and high are of all the rock with data, {volume_with_data:.4g} {unit}, "
            f"but the scheme has data for {coded:.4g}."
        )
    return warnings


def _log_warnings(
    rocks: Mapping[int, WellRock], names: Mapping[int, str], in_time: bool
) -> list[str]:
    def lacking(averages: Mapping[int, Average | None]) -> str:
        return " or ".join(names[code] for code, average in averages.items() if average is None)

    warnings = []
    no_velocity = lacking({code: rock.velocity for code, rock in rocks.items()})
    if in_time and no_velocity:
        warnings.append(
            f"No well gives a velocity for {no_velocity} here (blind wells are left out), "
            "so time cannot be turned into metres."
        )
    no_porosity = lacking({code: rock.porosity for code, rock in rocks.items()})
    if no_porosity and any(rock.porosity for rock in rocks.values()):
        warnings.append(f"No well gives a porosity for {no_porosity}, so there is no pore volume.")
    return warnings
