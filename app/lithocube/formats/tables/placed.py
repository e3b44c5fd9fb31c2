"""What a table of tops, deviation or time-depth gives."""

from typing import NamedTuple

from lithocube.formats.tables.levels import Levels
from lithocube.survey.placement import Placement

DEPTH_WORDS = {
    "md": "measured depth",
    "tvd": "vertical depth",
    "tvdss": "depth below sea level",
    "tvdsrd": "depth below the seismic datum",
}


class PlacedWells(NamedTuple):
    wells: dict[str, Placement]  # By the name in the file.
    summary: str
    levels: Levels = Levels()
