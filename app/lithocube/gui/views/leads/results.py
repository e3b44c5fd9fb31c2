"""What the Maps and leads panel computes on a worker, and each result as a table."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

from lithocube.base.progress import Monitor
from lithocube.project.model import Project
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.maps.bodies import Bodies, find_bodies
from lithocube.workflows.maps.figures import TABLE_TITLES, rounded, sources, summary, table_rows
from lithocube.workflows.maps.rock_volumes import RockVolumes, rock_volumes
from lithocube.workflows.maps.thickness import AS_DRAWN, NetMap, sensitivity, uncovered_warning

Cases = dict[str, NetMap]

_ONLY_A_WHAT_IF = (
    "This shows how much hangs on the drawing. It is no range of the true volume: Map gives that."
)


class Query(NamedTuple):
    """Which classes to look for, and where. It does not change, so a worker may call it."""

    inputs: Inputs
    project: Project
    codes: tuple[int, ...]
    zone: str | None
    margin: float  # For the what-if, as a share of each region's width and height.
    title: str  # The classes and the zone in words.

    def volumes(self, monitor: Monitor) -> RockVolumes:
        return rock_volumes(self.inputs, self.project, self.codes, self.zone, monitor)

    def what_if(self, monitor: Monitor) -> Cases:
        seismic = self.inputs.seismic
        scheme = self.project.scheme()
        return sensitivity(seismic, scheme, self.codes, self.zone, self.margin, self.title, monitor)

    def bodies(self, monitor: Monitor) -> Bodies:
        scheme = self.project.scheme()
        return find_bodies(
            self.inputs.seismic, scheme, self.codes, self.zone, monitor, title=self.title
        )


class Listing(NamedTuple):
    summary: str
    titles: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    uncovered: str = ""  # The warning that stands beside any total.
    cautions: Sequence[str] = ()
    notes: Sequence[str] = ()


def list_volumes(in_metres: RockVolumes, units: UnitSystem) -> Listing:
    volumes = in_metres.in_units(units)
    net = volumes.net
    return Listing(
        summary=summary(volumes),
        titles=TABLE_TITLES,
        rows=table_rows(volumes),
        uncovered=uncovered_warning(net.uncovered_traces, net.measure),
        cautions=volumes.cautions,
        notes=sources(volumes),
    )


def list_cases(in_metres: Cases, margin: float, units: UnitSystem) -> Listing:
    cases = {case: net.in_units(units) for case, net in in_metres.items()}
    drawn = cases[AS_DRAWN]
    titles = [
        "What if",
        f"Volume\n({drawn.measure.volume_unit})",
        f"Area\n({drawn.measure.area_unit})",
        f"Mean net\n({drawn.measure.thickness_unit})",
    ]
    rows = [
        [case, rounded(net.volume), rounded(net.area), rounded(net.mean_thickness)]
        for case, net in cases.items()
    ]
    question = f"{drawn.title}: what if the edges moved by {100 * margin:g}%?"
    uncovered = uncovered_warning(drawn.uncovered_traces, drawn.measure)
    notes = [f"Click a row to map it. {_ONLY_A_WHAT_IF}"]
    return Listing(question, titles, rows, uncovered, notes=notes)


def map_of_case(cases: Cases, case: str) -> NetMap:
    """A what-if says so in its title, which goes with it into pictures and files."""
    net = cases[case]
    if case == AS_DRAWN:
        return net
    return dataclasses.replace(net, title=f"{net.title}, what if: {case.lower()}")


def list_bodies(bodies: Bodies, units: UnitSystem) -> Listing:
    per_sample = bodies.measure.in_units(units)
    z_unit = Z_UNIT[bodies.grid.domain]
    titles = [
        f"Volume\n({per_sample.volume_unit})",
        f"Area\n({per_sample.area_unit})",
        f"Top\n({units.symbol(z_unit)})",
        f"Thickest\n({per_sample.thickness_unit})",
    ]
    rows = []
    for body in bodies.largest:
        volume = body.samples * per_sample.volume
        area = body.traces * per_sample.area
        thickest = body.thickest * per_sample.thickness
        rows.append(
            [
                rounded(volume),
                rounded(area),
                f"{units.shown(body.top, z_unit):g}",
                rounded(thickest),
            ]
        )
    found = f"{bodies.total:,} bodies of {bodies.net.title}"
    if bodies.total > len(rows):
        found += f", the largest {len(rows)} listed"
    warning = uncovered_warning(bodies.uncovered_traces, per_sample)
    return Listing(f"{found}. Click one to go there.", titles, rows, warning)
