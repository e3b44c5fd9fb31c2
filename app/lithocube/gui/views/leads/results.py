"""What the Maps and leads panel computes on a worker, and each result as a table."""

import dataclasses
from typing import NamedTuple

from lithocube.base.progress import Monitor
from lithocube.engine.seismic import Seismic
from lithocube.schemes.scheme import Scheme
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.maps.bodies import Bodies, find_bodies
from lithocube.workflows.maps.thickness import NetMap, net_maps, sensitivity, uncovered_warning

BASE_CASE = "Base"  # The polygons as they are drawn.
Cases = dict[str, NetMap]


class Query(NamedTuple):
    """Which classes to look for, and where. It does not change, so a worker may call it."""

    seismic: Seismic
    scheme: Scheme
    codes: tuple[int, ...]
    zone: str | None
    margin: float  # For sensitivity, as a share of each polygon's width and height.
    title: str  # The classes and the zone in words.

    def base_case(self, monitor: Monitor) -> Cases:
        (net,) = net_maps(self.seismic, [self.scheme], self.codes, self.zone, self.title, monitor)
        return {BASE_CASE: net}

    def low_base_and_high(self, monitor: Monitor) -> Cases:
        return sensitivity(
            self.seismic, self.scheme, self.codes, self.zone, self.margin, self.title, monitor
        )

    def bodies(self, monitor: Monitor) -> Bodies:
        return find_bodies(self.seismic, self.scheme, self.codes, self.zone, monitor)


class Listing(NamedTuple):
    summary: str
    titles: list[str]
    rows: list[list[str]]
    warning: str = ""


def list_cases(cases: Cases) -> Listing:
    base = cases[BASE_CASE]
    titles = [
        "Case",
        f"Volume\n({base.measure.volume_unit})",
        f"Area\n({base.measure.area_unit})",
        f"Mean net\n({base.measure.thickness_unit})",
    ]
    rows = [
        [case, f"{net.volume:.4g}", f"{net.area:.4g}", f"{net.mean_thickness:.4g}"]
        for case, net in cases.items()
    ]
    summary = base.title
    if len(cases) > 1:
        summary += ". Click a case to map it."
    return Listing(summary, titles, rows, uncovered_warning(base.uncovered_traces, base.measure))


def map_of_case(cases: Cases, case: str) -> NetMap:
    """Any but the base case says which it is in its title."""
    net = cases[case]
    if case == BASE_CASE:
        return net
    return dataclasses.replace(net, title=f"{net.title}, {case.lower()} case")


def list_bodies(bodies: Bodies, title: str) -> Listing:
    per_sample = bodies.measure
    titles = [
        f"Volume\n({per_sample.volume_unit})",
        f"Area\n({per_sample.area_unit})",
        f"Top\n({Z_UNIT[bodies.grid.domain]})",
        f"Thickest\n({per_sample.thickness_unit})",
    ]
    rows = []
    for body in bodies.largest:
        volume = body.samples * per_sample.volume
        area = body.traces * per_sample.area
        thickest = body.thickest * per_sample.thickness
        rows.append([f"{volume:.4g}", f"{area:.4g}", f"{body.top:g}", f"{thickest:.4g}"])
    found = f"{bodies.total:,} bodies of {title}"
    if bodies.total > len(rows):
        found += f", the largest {len(rows)} listed"
    warning = uncovered_warning(bodies.uncovered_traces, per_sample)
    return Listing(f"{found}. Click one to go there.", titles, rows, warning)
