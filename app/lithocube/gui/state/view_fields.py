"""The fields of the saved view as keywords, so that mypy checks calls that change a few of them.

Each class repeats a struct of `project/view.py`, and a test holds the two alike.
"""

from typing import TypedDict

from lithocube.base.values import Range
from lithocube.project.conditioning import Cut
from lithocube.project.view import (
    ClassStyle,
    ColorRange,
    CrossplotView,
    InversionView,
    LeadsView,
    LogDomain,
    LogView,
    ModellingView,
    Orientation,
    SectionView,
    TieView,
    TrackScale,
    Window,
    WorkspaceName,
)
from lithocube.schemes.fit_data import SampleSource


class ViewFields(TypedDict, total=False):
    crossplots: tuple[CrossplotView, ...]
    logs: LogView
    section: SectionView
    leads: LeadsView
    zone: str | None
    filters: tuple[Cut, ...]
    score_source: SampleSource
    feet: bool
    tie: TieView
    modelling: ModellingView
    workspace: WorkspaceName
    inversion: InversionView


class LogFields(TypedDict, total=False):
    well: str | None
    tracks: tuple[tuple[str, ...], ...]
    depths: Range | None
    interval: Range | None
    interval_filters: bool
    seismic: bool
    wells: tuple[str, ...] | None
    domain: LogDomain
    flatten_on: str | None
    scales: tuple[TrackScale, ...]


class SectionFields(TypedDict, total=False):
    orientation: Orientation
    inline: float | None
    crossline: float | None
    z: float | None
    horizon: str | None
    offset: float
    attribute: str | None
    color_map: str
    clip: float
    opacity: float
    window: Window | None
    line: str | None
    flatten: str | None
    reverse_colors: bool
    color_ranges: tuple[ColorRange, ...]
    style: ClassStyle
    clear: tuple[str, ...] | None
    log: str | None


class ModellingFields(TypedDict, total=False):
    time: float | None
    times: Range | None
    widest_angle: int
    ricker_hz: float | None
    hidden_fluids: tuple[str, ...]


class TieFields(TypedDict, total=False):
    well: str | None
    angle: float | None


class InversionFields(TypedDict, total=False):
    picture: str | None
    classes: bool
    well: str | None
    left_out: bool
    in_band: bool


class LeadsFields(TypedDict, total=False):
    codes: tuple[int, ...]
    zone: str | None
    margin: float
    contours: bool
    horizon: str | None
