"""The frames of a DLIS file as one table of logs for each well.

A service company writes each rate of sampling as a frame, and each run or pass as a logical file.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.formats.dlis.reader import read_dlis
from lithocube.formats.dlis.records import Channel, Frame, LogicalFile
from lithocube.formats.findings import Findings, listed
from lithocube.formats.las.items import HeaderItem
from lithocube.formats.las.reader import LasFile
from lithocube.formats.text.columns import Column, distinct_names
from lithocube.formats.text.log_table import LogTable
from lithocube.formats.text.mnemonics import curves_named, dimension_of, roles_described
from lithocube.formats.text.table import DETECT
from lithocube.formats.wells.contents import Contents
from lithocube.formats.wells.curves import curves_of
from lithocube.formats.wells.meanings import Meaning, meaning_of
from lithocube.formats.wells.merge import merge_on_md
from lithocube.formats.wells.roles import MEASURED
from lithocube.rockphysics.attributes import NO_DATA_SIZE
from lithocube.rockphysics.units import Unit, find_unit
from lithocube.survey.path import DEEPEST
from lithocube.survey.well import Well

_NULL = -999.25  # The format defines none, but every writer uses this.
_SCALED_UNIT = re.compile(r"(?P<factor>\d*\.?\d+(?:[eE][-+]?\d{1,2})?) ?(?P<unit>[^\d/].*)")
_TENTHS_IN_AN_INCH = 10.0
_INDEX_DESCRIPTIONS = {"BOREHOLE-DEPTH": "Measured depth", "VERTICAL-DEPTH": "True vertical depth"}
_AS_COARSE = 0.9  # A step that is at least this share of another is no finer.


@dataclass(frozen=True)
class _Logs:
    """A frame that has depths, with those as its first column."""

    name: str
    table: LogTable
    is_indexed_by_depth: bool  # Otherwise it was recorded against the clock.

    @property
    def unit(self) -> Unit | None:
        return find_unit(self.table.units[0], "length")

    @property
    def metres(self) -> Floats:
        """NaN where a row has no possible depth."""
        depths = self.table.columns[0].values
        metres = self.unit.convert(depths) if self.unit else depths
        return np.where((depths != _NULL) & (np.abs(metres) <= DEEPEST), metres, np.nan)

    @property
    def steps(self) -> Floats:
        depths = self.metres
        return np.diff(np.unique(depths[np.isfinite(depths)]))

    @property
    def meaning(self) -> Meaning:
        meaning = meaning_of(self.table.names[0], self.table.units[0], self.table.description(0))
        return "md" if meaning in (None, "depth") else meaning

    @property
    def elastic_count(self) -> int:
        descriptions = self.table.descriptions.values()
        described = {role for text in descriptions for role in roles_described(text)}
        return sum(
            role in described or any(curves_named(role, self.table.names)) for role in MEASURED
        )

    def merit(self) -> tuple[bool, int, float, int]:
        """A main pass is longer than its repeat section."""
        length = round(float(self.steps.sum()))
        return self.is_indexed_by_depth, self.elastic_count, length, len(self.table.names)


def dlis_wells(path: str) -> dict[str, Callable[[Findings], Contents]]:
    files = [file for file in read_dlis(path) if any(frame.channels for frame in file.frames)]
    require(files, "The DLIS file holds no logs.", "Choose the file that has the log data.")
    names = [_well_name(file) for file in files]
    first_name = next(filter(None, names), "")
    by_well: dict[str, list[LogicalFile]] = {}
    for name, file in zip(names, files, strict=True):
        by_well.setdefault(name or first_name, []).append(file)
    return {name: partial(_contents, name, own) for name, own in by_well.items()}


def _well_name(file: LogicalFile) -> str:
    return file.well_name or _header([file]).well_name


def _header(files: list[LogicalFile]) -> LasFile:
    """Parameters have the mnemonics of LAS. One that is not set holds the null."""
    items: dict[str, HeaderItem] = {}
    for file in files:
        for parameter in file.parameters:
            item = HeaderItem(parameter.name.upper(), parameter.unit, parameter.value, decimal=".")
            if item.value and item.number != _NULL and item.mnemonic != "STOP":
                items.setdefault(item.mnemonic, item)
    return LasFile(items, data_sets=[])


def _contents(name: str, files: list[LogicalFile], findings: Findings) -> Contents:
    frames = [frame for file in files for frame in file.frames]
    with_depths = [logs for logs in map(_logs_of, frames) if logs]
    require(
        with_depths,
        "No frame of the DLIS file has logs against depth.",
        "Export the logs against depth.",
    )
    lead, *others = sorted(with_depths, key=_Logs.merit, reverse=True)
    joining = [logs for logs in others if _joins(logs, lead)]

    if arrays := dict.fromkeys(name for frame in frames for name in frame.left_out):
        findings.warn(f"Left out {listed(arrays)}, with other than one number at each depth.")
    if not lead.is_indexed_by_depth:
        depth_name = lead.table.names[0]
        findings.warn(f"The frame {lead.name} is not indexed by depth, so {depth_name} is used.")
    if left_out := len(frames) - len(joining) - 1:
        findings.warn(
            f"Left out {left_out} of the {len(frames)} frames, which have no logs against the "
            f"depths of {lead.name}, or finer ones that are not elastic."
        )
    table = _joined([lead, *joining], findings) if joining else lead.table
    return Contents(table, name, null=_NULL, las=_header(files), is_indexed=True)


def _logs_of(frame: Frame) -> _Logs | None:
    is_indexed_by_depth = frame.index_type in _INDEX_DESCRIPTIONS
    depth_channels = frame.channels[:1]
    if not is_indexed_by_depth:
        depth_channels = [channel for channel in frame.channels if _is_depth(channel)]
    if not depth_channels or len(frame.channels) < 2 or not depth_channels[0].values:
        return None
    depth = depth_channels[0]
    channels = [depth, *(channel for channel in frame.channels if channel is not depth)]
    scaled = [_in_a_plain_unit(channel, is_depth=channel is depth) for channel in channels]
    descriptions = {at: channel.description for at, channel in enumerate(channels)}
    if frame.index_type == "VERTICAL-DEPTH":
        descriptions[0] = f"{_INDEX_DESCRIPTIONS[frame.index_type]} {depth.description}"
    table = LogTable(
        names=distinct_names((channel.name for channel in channels), "Channel"),
        units=[unit for _, unit in scaled],
        columns=[Column(values) for values, _ in scaled],
        texts={},
        options=DETECT,
        descriptions=descriptions,
    )
    return _Logs(frame.name, table, is_indexed_by_depth)


def _is_depth(channel: Channel) -> bool:
    return meaning_of(channel.name, channel.unit) in ("md", "depth", "tvd", "tvdss")


def _in_a_plain_unit(channel: Channel, is_depth: bool) -> tuple[Floats, str]:
    """The format lets any unit have a factor, as in "0.5 mm"."""
    values = np.frombuffer(channel.values, np.float64)
    values = np.where(np.abs(values) < NO_DATA_SIZE, values, np.nan)
    unit = channel.unit
    factor = 1.0
    if not dimension_of(unit) and (scaled := _SCALED_UNIT.fullmatch(unit)):
        factor = float(scaled["factor"])
        unit = scaled["unit"]
    if is_depth and unit.lower() == "in":
        factor *= _TENTHS_IN_AN_INCH
        unit = "0.1in"
    return np.where(values == _NULL, _NULL, values * factor), unit


def _joins(logs: _Logs, lead: _Logs) -> bool:
    """Frames of pad tools would multiply the samples, for nothing that is used here."""
    if not (logs.is_indexed_by_depth and logs.unit and lead.unit and logs.meaning == lead.meaning):
        return False
    if not logs.steps.size or not lead.steps.size:
        return False
    is_finer = np.median(logs.steps) < _AS_COARSE * np.median(lead.steps)
    return bool(logs.elastic_count or not is_finer)


def _joined(frames: list[_Logs], findings: Findings) -> LogTable:
    """As the files of one well are joined. The depths keep the first frame's name and unit."""
    lead = frames[0]
    assert lead.unit is not None
    findings.warn(
        f"{len(frames)} frames are joined by depth. Where several have a curve, the values are "
        f"those of the one with the most elastic logs, or else the longest."
    )
    merged = merge_on_md([_as_well(logs, findings) for logs in frames])
    curves = list(merged.curves.values())
    depths = merged.md / lead.unit.convert(1.0)
    descriptions = [lead.table.description(0), *(curve.description for curve in curves)]
    return replace(
        lead.table,
        names=distinct_names([lead.table.names[0], *merged.curves], "Channel"),
        units=[lead.table.units[0], *(curve.unit for curve in curves)],
        columns=[Column(depths), *(Column(curve.values) for curve in curves)],
        descriptions=dict(enumerate(descriptions)),
    )


def _as_well(logs: _Logs, findings: Findings) -> Well:
    depth_name = logs.table.names[0]
    metres = logs.metres
    known = np.flatnonzero(np.isfinite(metres))
    md, first_uses = np.unique(metres[known], return_index=True)
    curves = curves_of(logs.table.at_rows(known[first_uses]), _NULL, depth_name, findings)
    del curves[depth_name]
    return Well(logs.name, md, curves, logs={})
