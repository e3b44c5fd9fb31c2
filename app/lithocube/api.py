"""The functions behind `lithocube.__all__`. docs/api.md lists what of their results is public."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lithocube.base.errors import CancelledError, LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.formats.segy.traces import TraceReader
from lithocube.formats.segy.volume import Volume, VolumeFile, open_volume_file
from lithocube.formats.wells.reader import WellFile, read_well_file
from lithocube.project.files import load_project
from lithocube.project.model import Project
from lithocube.survey.well import Well
from lithocube.workflows.exports.cubes import CubeResult, export_classes

__all__ = [
    "LithocubeError",
    "classify_arrays",
    "classify_volume",
    "load_project",
    "open_volume",
    "read_well",
]
PathName = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class WellLogs:
    name: str
    depth: np.ndarray
    attributes: tuple[str, ...]
    curves: tuple[str, ...]
    warnings: tuple[str, ...]
    _well: Well = field(repr=False)

    def __getitem__(self, name: str) -> np.ndarray:
        """An attribute in its internal unit, or a curve as in the file. NaN is no data."""
        require(
            self._well.has(name),
            f"Well '{self.name}' has no '{name}'.",
            f"It has: {', '.join(self.attributes + self.curves)}.",
        )
        return self._well.values(name).copy()


@dataclass(frozen=True, eq=False)
class SeismicVolume:
    inlines: np.ndarray
    crosslines: np.ndarray
    z: np.ndarray
    warnings: tuple[str, ...]
    _volume: Volume = field(repr=False)

    def inline(self, number: int) -> np.ndarray:
        """[crossline, z] values as in the file; NaN for dead and missing traces."""
        require(number in self.inlines, f"There is no inline {number}.")
        cells = self._volume.grid.cells_at(np.array([number]), self.crosslines)
        with TraceReader(self._volume.encoding) as reader:
            return reader.read(self._volume.index.trace_of_cell[cells])


def read_well(path: PathName) -> WellLogs:
    """Read a LAS file or a table of logs, detecting its curves and units."""
    reading = read_well_file(WellFile(os.fspath(path)))
    well = reading.well
    return WellLogs(
        well.name,
        well.md.copy(),
        tuple(well.attributes()),
        tuple(well.curves),
        tuple(reading.warnings),
        well,
    )


def open_volume(path: PathName) -> SeismicVolume:
    """Index a SEG-Y file, detecting its layout. Samples are read on request."""
    volume = open_volume_file(VolumeFile(str(Path(path).absolute())))
    grid = volume.grid
    return SeismicVolume(
        grid.inlines.values, grid.crosslines.values, grid.z.values, volume.warnings, volume
    )


def classify_arrays(
    project: Project,
    arrays: Mapping[str, ArrayLike],
    *,
    scheme: str | None = None,
    zones: Mapping[str, ArrayLike] | None = None,
) -> np.ndarray:
    """int8 codes for arrays of attributes in internal units; `zones` are masks by zone name."""
    chosen, zones = project.scheme(scheme), zones or {}
    require(chosen.attributes(), f"Scheme '{chosen.name}' has no rules.")
    for name in chosen.zones():
        require(name in zones, f"The scheme uses zone '{name}'.", "Pass its mask in `zones`.")
    given = {name: np.ma.filled(np.ma.asarray(v, np.float64), np.nan) for name, v in arrays.items()}
    try:
        np.broadcast_shapes(*(np.shape(v) for v in (*given.values(), *zones.values())))
    except ValueError:
        raise LithocubeError("The arrays differ in shape.", "Pass arrays of one shape.") from None
    values = project.volume_catalogue().derive(chosen.attributes(), given)
    shape = np.broadcast_shapes(*(np.shape(v) for v in (*values.values(), *zones.values())))

    def flat(items: Mapping[str, ArrayLike], kind: type) -> dict[str, np.ndarray]:
        return {n: np.broadcast_to(np.asarray(v, kind), shape).flatten() for n, v in items.items()}

    return chosen.classify(flat(values, np.float64), flat(zones, bool)).reshape(shape)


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
    path = None if isinstance(project, Project) else Path(project)
    loaded = project if isinstance(project, Project) else load_project(project)
    require(sample_format in (None, "int8", "float32"), "The sample format is int8 or float32.")
    loaded = replace(loaded, sample_format=sample_format or loaded.sample_format)
    try:
        return export_classes(
            loaded,
            Path(output),
            Monitor(progress, cancelled),
            scheme_name=scheme,
            overwrite=overwrite,
            project_path=path,
        )
    except CancelledError:
        raise LithocubeError(
            "The export was cancelled, and nothing was written.", "", output
        ) from None
