"""Putting a well's samples, as its file indexes them, in their places."""

import dataclasses

from lithocube.survey.placement import Placement
from lithocube.survey.well import Well


def placed(read: Well, placement: Placement, seismic_datum: float) -> Well:
    return dataclasses.replace(read, place=placement.locate(read.md, seismic_datum))
