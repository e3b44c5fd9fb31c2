"""Putting a well's samples, as its files index them, in their places."""

import dataclasses

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import replace
from lithocube.formats.wells.merge import merge_on_md
from lithocube.survey.log_index import INDEX_WORDS, IndexedSamples, LogIndex, locate_samples
from lithocube.survey.placement import Placement, Top
from lithocube.survey.well import Well


def placed(read: Well, placement: Placement, seismic_datum: float) -> Well:
    """Logs in vertical depth or time keep those, and get the measured depths that go with them."""
    if read.parts:
        return _merged_in_place(read, placement, seismic_datum)
    if read.index is None:
        return dataclasses.replace(read, place=placement.locate(read.md, seismic_datum))
    samples = locate_samples(read.index, read.md, placement, seismic_datum)
    notes = (*read.notes, *_notes(read.index, samples, placement))
    return dataclasses.replace(read, md=samples.position.md, place=samples.position, notes=notes)


def with_usable_tops(well: Well, placement: Placement, seismic_datum: float) -> Placement:
    """For a well whose measured depths are all estimates: only tops in the kind of its index."""
    index = well.index
    if (
        index is None
        or not locate_samples(index, well.md, placement, seismic_datum).estimated.all()
    ):
        return placement
    values = index.values + placement.time_shift if index.kind == "time" else index.values
    offsets = well.md - values
    tops = []
    for top in placement.tops:
        if (value := top.positions().get(index.kind)) is not None:
            tops.append(Top(top.name, md=value + float(np.interp(value, values, offsets))))
    return replace(placement, tops=tuple(tops))


def _merged_in_place(read: Well, placement: Placement, seismic_datum: float) -> Well:
    """Files with different kinds of index share only measured depth, so each must have it."""
    parts = []
    notes: list[str] = []
    for part in read.parts:
        if part.index is None:
            parts.append(part)
            continue
        samples = locate_samples(part.index, part.md, placement, seismic_datum)
        words = INDEX_WORDS[part.index.kind]
        known = ~samples.estimated
        if not known.all():
            notes.append(
                f"{samples.estimated.sum()} of the {known.size} samples that are indexed by "
                f"{words} cannot be joined to the well's other logs, and are left out. "
                f"{_remedy(part.index, placement)}"
            )
        if known.any():
            along_hole = dataclasses.replace(part, md=samples.position.md, index=None)
            parts.append(along_hole.at_samples(known))
    require(parts, "The well's files have different kinds of depth.", " ".join(notes))
    merged = merge_on_md(parts)
    position = placement.locate(merged.md, seismic_datum)
    return dataclasses.replace(merged, place=position, notes=tuple(notes))


def _notes(index: LogIndex, samples: IndexedSamples, placement: Placement) -> list[str]:
    estimated = samples.estimated
    if not estimated.any():
        return []
    which = "its samples" if estimated.all() else f"{estimated.sum()} of its samples"
    notes = [
        f"The well is indexed by {INDEX_WORDS[index.kind]}, and the measured depths of {which} "
        f"are only estimates. {_remedy(index, placement)}"
    ]
    if estimated.all() and any(top.md is not None for top in placement.tops):
        notes.append(
            "Until then, its tops in measured depth cannot be matched with its samples, so "
            "do not trust the zones that they bound."
        )
    return notes


def _remedy(index: LogIndex, placement: Placement) -> str:
    table = placement.time_depth
    if index.kind == "time":
        if table is None:
            return "Add a time-depth table."
        needs_datum = table.depth in ("tvdss", "tvdsrd")
    else:
        needs_datum = index.kind != "tvd"
    if needs_datum and placement.datum_height() is None:
        return "Give the well its datum elevation, in Data > Well position."
    table_name = "time-depth table" if index.kind == "time" else "deviation survey"
    return f"Add a {table_name} that reaches them."
