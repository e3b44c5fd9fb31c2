"""The functions behind `lithocube.__all__`. docs/api.md lists what of their results is public."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lithocube.base.arrays import AnyFloats, Codes, Floats
from lithocube.base.errors import CancelledError, LithocubeError, require, within_memory
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file
from lithocube.formats.source import require_unchanged
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.project.files import load_project
from lithocube.project.model import Project
from lithocube.survey.log_index import INDEX_WORDS
from lithocube.survey.well import Well
from lithocube.survey.zone_mask import ZoneMask
from lithocube.workflows.exports.cubes import CubeResult, export_classes

PathName = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class WellLogs:
    """What `read_well` gives."""

    name: str
    depth: Floats  # Measured depth, in metres. A warning says if it is only an estimate.
    attributes: tuple[str, ...]
    curves: tuple[str, ...]
    warnings: tuple[str, ...]
    _well: Well = field(repr=False)

    def __getitem__(self, name: str) -> Floats:
        """An attribute in its internal unit, or a curve as in the file. NaN is no data."""
        require(
            self._well.has(name),
            f"Well '{self.name}' has no '{name}'.",
            f"It has: {', '.join(self.attributes + self.curves)}.",
        )
        return self._well.values(name).copy()


@dataclass(frozen=True, eq=False)
class SeismicVolume:
    """What `open_volume` gives."""

    inlines: Floats
    crosslines: Floats
    z: Floats  # Two-way time in ms, or depth in metres.
    warnings: tuple[str, ...]
    _volume: Volume = field(repr=False)

    @within_memory()
    def inline(self, number: int) -> AnyFloats:
        """[crossline, z] values as in the file; NaN for dead and missing traces."""
        require(number in self.inlines, f"There is no inline {number}.")
        cells = self._volume.grid.cells_at(np.array([number]), self.crosslines)
        traces = self._volume.index.trace_of_cell[cells]
        self._check_unchanged()
        with TraceReader(self._volume.encoding) as reader:
            values = reader.read(traces)
        self._check_unchanged()
        return values

    def _check_unchanged(self) -> None:
        """The index holds only for the file that it was made from."""
        self._volume.check_unchanged()
        require_unchanged(self._volume.source)


def read_well(path: PathName) -> WellLogs:
    """Read the logs of one well, from LAS, DLIS, RMS or a table, detecting curves and units."""
    reading = read_well_file(WellFile(os.fspath(path)))
    well = reading.well
    return WellLogs(
        name=well.name,
        depth=well.md.copy(),
        attributes=tuple(well.attributes()),
        curves=tuple(well.curves),
        warnings=(*reading.warnings, *_depth_warnings(reading)),
        _well=well,
    )


def _depth_warnings(reading: WellReading) -> list[str]:
    """A project can place such logs in full, but a script has only what the file states."""
    index = reading.well.index
    if index is None:
        return []
    if index.kind == "time":
        meaning = "an estimate from the times and the sonic, good only for thicknesses"
    elif index.kind != "tvd" and reading.placement.datum is None:
        meaning = "counted from the same level, since the file gives no datum"
    elif reading.placement.track:
        meaning = "estimated along the file's positions, from the well's datum"
    else:
        meaning = "that of a vertical well, from the well's datum"
    return [f"The logs are indexed by {INDEX_WORDS[index.kind]}, so `depth` is {meaning}."]


def open_volume(path: PathName) -> SeismicVolume:
    """Index a SEG-Y file, detecting its layout. Samples are read on request."""
    volume = open_volume_file(VolumeFile(str(Path(path).absolute())))
    return SeismicVolume(
        inlines=volume.grid.inlines.values,
        crosslines=volume.grid.crosslines.values,
        z=volume.grid.z.values,
        warnings=volume.warnings,
        _volume=volume,
    )


@within_memory()
def classify_arrays(
    project: Project,
    arrays: Mapping[str, ArrayLike],
    *,
    scheme: str | None = None,
    zones: Mapping[str, ArrayLike] | None = None,
) -> Codes:
    """int8 codes for arrays of attributes in internal units; `zones` are masks by zone name."""
    chosen = project.scheme(scheme)
    zones = zones or {}
    require(chosen.attributes(), f"Scheme '{chosen.name}' has no rules.")
    for name in chosen.zones():
        require(name in zones, f"The scheme uses zone '{name}'.", "Pass its mask in `zones`.")

    given = {name: _masked_as_nan(array) for name, array in arrays.items()}
    _common_shape(*given.values(), *zones.values())  # Refuse them before any are combined.
    values = project.volume_catalogue().derive(chosen.attributes(), given)
    shape = _common_shape(*values.values(), *zones.values())

    flat_values = {
        name: np.broadcast_to(np.asarray(array, np.float64), shape).flatten()
        for name, array in values.items()
    }
    flat_masks = {
        name: ZoneMask.known(np.broadcast_to(np.asarray(mask, bool), shape).flatten())
        for name, mask in zones.items()
    }
    return chosen.classify(flat_values, flat_masks).reshape(shape)


def _masked_as_nan(array: ArrayLike) -> Floats:
    return np.ma.filled(np.ma.asarray(array, np.float64), np.nan)


def _common_shape(*arrays: ArrayLike) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(np.shape(array) for array in arrays))
    except ValueError:
        raise LithocubeError("The arrays differ in shape.", "Pass arrays of one shape.") from None


@within_memory()
def classify_volume(
    project: Project | PathName,
    output: PathName,
    *,
    scheme: str | None = None,
    sample_format: Literal["int8", "float32"] | None = None,
    overwrite: bool = False,
    progress: Callable[[float], object] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> CubeResult:
    """Write the lithology cube and its companions, as `lithocube classify` does."""
    project_path = None
    if not isinstance(project, Project):
        project_path = Path(project)
        project = load_project(project)
    require(sample_format in (None, "int8", "float32"), "The sample format is int8 or float32.")
    if sample_format:
        project = replace(project, sample_format=sample_format)
    try:
        return export_classes(
            project,
            Path(output),
            Monitor(progress, cancelled),
            scheme_name=scheme,
            overwrite=overwrite,
            project_path=project_path,
        )
    except CancelledError:
        cause = "The export was cancelled, and nothing was written."
        raise LithocubeError(cause, path=output) from None
