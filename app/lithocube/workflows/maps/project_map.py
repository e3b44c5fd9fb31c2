"""From a project to a map file and its volumes, opening only the volumes that are needed."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.engine.planning import volumes_needed
from lithocube.engine.sampler import Sampler
from lithocube.formats.atomic import check_targets
from lithocube.project.model import Project
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.fits.training import with_scheme_completed
from lithocube.workflows.loading.inputs import Inputs, load_inputs
from lithocube.workflows.maps.map_files import export_map, require_writable
from lithocube.workflows.maps.rock_volumes import RockVolumes, class_names, rock_volumes
from lithocube.workflows.maps.share import share_axes

_LOADING_SHARE = 0.1  # Of the progress.


class MapResult(NamedTuple):
    volumes: RockVolumes
    warnings: tuple[str, ...]  # With those about the input files.


def map_project(
    project: Project,
    codes: Sequence[int],
    zone: str | None,
    output: Path,
    monitor: Monitor = SILENT,
    *,
    scheme_name: str | None = None,
    overwrite: bool = False,
    project_path: Path | None = None,
) -> MapResult:
    scheme = project.scheme(scheme_name)
    scheme.require_usable()
    project = replace(project, active_scheme=scheme.name)
    check_targets([output], protected(project, project_path), overwrite)
    if zone is not None:
        project.zone(zone)
    if scheme.is_complete:  # A wrong code is then refused before any file is read.
        class_names(project, codes)

    inputs = _load(project, monitor.part(0, _LOADING_SHARE))
    completing = monitor.part(_LOADING_SHARE, _LOADING_SHARE)
    project = with_scheme_completed(inputs.project, inputs, completing)
    require_writable(Sampler(inputs.seismic, project.scheme().attributes()).grid, output)
    volumes = rock_volumes(inputs, project, codes, zone, monitor.part(_LOADING_SHARE, 1))
    inputs.check_unchanged()
    export_map(volumes.net, ratio=False, path=output)
    return MapResult(volumes, tuple(dict.fromkeys([*volumes.warnings, *inputs.warnings])))


def _load(project: Project, monitor: Monitor) -> Inputs:
    """Only the loaded wells can tell whether the range needs volumes that the scheme does not."""
    scheme = project.scheme()
    inputs = load_inputs(project, monitor, attributes=scheme.attributes())
    axes = share_axes(inputs.project, inputs.wells) if scheme.gives_classes else None
    if axes is None or volumes_needed(inputs.project, axes) <= inputs.seismic.volumes.keys():
        return inputs
    return load_inputs(project, monitor.part(1, 1), attributes=(*scheme.attributes(), *axes))
