"""What the report leads with: a map of some classes, and their volume. Any thread may call."""

import re
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.report.markup import paragraph, table
from lithocube.project.model import Project
from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import Legend
from lithocube.workflows.fits.zone_filter import known_zone
from lithocube.workflows.loading.inputs import Inputs
from lithocube.workflows.maps.figures import rounded, summary, table_rows
from lithocube.workflows.maps.rock_volumes import RockVolumes, rock_volumes

_PAY = re.compile(r"\b(gas|oil|pay|hydrocarbons?|condensate)\b", re.IGNORECASE)
_NOT_PAY = re.compile(r"\b(non|no|not)\b", re.IGNORECASE)
_TITLES = ("", "Low (10%)", "The scheme's count", "High (90%)")
_HOW_TO_CHOOSE = "To map others, tick them in Maps and leads."


class Result(NamedTuple):
    volumes: RockVolumes | None
    note: str = ""  # Why there are none, or how the classes were chosen.


def map_for_report(inputs: Inputs, project: Project, monitor: Monitor) -> Result:
    """Of the classes and the zone that are chosen in Maps and leads, as its Map button gives."""
    if not project.volumes:
        return Result(None, "There is no map, since the project has no volumes.")
    try:
        scheme = project.scheme()
        legend = scheme.legend(project.classes)
        codes = [row.code for row in legend if row.code in project.view.leads.codes]
        note = ""
        if not codes:
            used = scheme.class_codes() or [row.code for row in legend if row.code != UNCLASSIFIED]
            codes, note = _likely_target(tuple(row for row in legend if row.code in used))
        zone = known_zone(project, project.view.leads.zone)
        return Result(rock_volumes(inputs, project, codes, zone, monitor), note)
    except LithocubeError as error:
        return Result(None, f"There is no map. {error}")


def _likely_target(legend: Legend) -> tuple[list[int], str]:
    pay = [row.code for row in legend if _PAY.search(row.name) and not _NOT_PAY.search(row.name)]
    if pay:
        return pay, f"No class was chosen, so those named as pay are mapped. {_HOW_TO_CHOOSE}"
    first = [row.code for row in legend[:1]]
    return first, f"No class was chosen, so the first is mapped. {_HOW_TO_CHOOSE}"


def volumes_html(volumes: RockVolumes) -> str:
    rock = volumes.rock
    net = volumes.net
    unit = net.measure.volume_unit
    what = "Rock volume" if net.measure.has_area else "Summed thickness"
    headline = f"{what} of {net.title}: {rounded(rock.base)} {unit} by the scheme"
    if rock.low is None or rock.high is None:
        headline += ", with no range."
    else:
        headline += f". The wells and the cube support {rounded(rock.low)} to {rounded(rock.high)}."
    return (
        paragraph(headline, "lead")
        + paragraph(summary(volumes))
        + table(_TITLES, table_rows(volumes))
    )
