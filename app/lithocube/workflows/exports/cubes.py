"""Writing lithology cubes and attribute cubes."""

import textwrap
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Integers, Integers32
from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.base.version import VERSION
from lithocube.engine.cube_job import CubeJob, Output
from lithocube.engine.geometry import carried_fields, format_like
from lithocube.engine.sampler import Sampler
from lithocube.engine.writer import cube_task, write_cubes
from lithocube.formats.atomic import StagedFiles, check_targets
from lithocube.formats.segy.companions import ALUT_RANGE, colour_table, legend_csv
from lithocube.formats.segy.inverted_with import well_cards
from lithocube.formats.segy.layout import IEEE, INT8
from lithocube.formats.segy.volume import CLASS_CUBE_MARK
from lithocube.project.files import encode_project
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import USES_C, describe
from lithocube.rockphysics.constants import Constants
from lithocube.schemes.codes import NO_DATA, UNCLASSIFIED
from lithocube.schemes.legend import Legend, full_legend
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.exports.side_files import (
    FLOAT_CUBE_MARK,
    SCHEME_MARK,
    Leftovers,
    companions,
)
from lithocube.workflows.fits.training import load_to_classify, with_scheme_completed
from lithocube.workflows.loading.inputs import Inputs, load_inputs

_LOADING_SHARE = 0.1  # Of the progress.
_CARD_WIDTH = 76  # Of a line of the text header, after its number.
_SUSPECT_OUTSIDE_SHARE = 0.5
OUTSIDE_WARNING = (
    "{:.1%} of the seismic lies outside the polygons. Unless that is meant, check the volumes' "
    "units and their scaling to the wells."
)


@dataclass(frozen=True)
class CubeResult:
    """`counts` is samples by code; `files` is all that was written, the cube first."""

    counts: dict[int, int]
    seconds: float
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


class _Cube(NamedTuple):
    """One file to write."""

    path: Path
    output: Output
    header: bytes


def export_classes(
    project: Project,
    output: Path,
    monitor: Monitor = SILENT,
    *,
    scheme_name: str | None = None,
    products: Sequence[str] = (),
    overwrite: bool = False,
    scheduler: str | None = None,
    project_path: Path | None = None,
) -> CubeResult:
    """Classify the volumes into `output`, in the project's sample format and within its limits.

    `products` names the scheme's float cubes that are wanted too, or is ["all"].
    `scheduler` is the address of a Dask scheduler, or None for this machine's threads.
    """
    began = time.perf_counter()
    scheme = project.scheme(scheme_name)
    scheme.require_usable()
    product_labels = _chosen_products(scheme, project, products)
    beside = _checked_companions(output, product_labels, project, project_path, overwrite)
    legend_path, table_path, recipe_path, *product_paths = beside

    loading = monitor.part(0, _LOADING_SHARE)
    inputs = load_to_classify(project, scheme, loading)
    project = replace(inputs.project, active_scheme=scheme.name)
    project = with_scheme_completed(project, inputs, monitor.part(_LOADING_SHARE, _LOADING_SHARE))
    scheme = project.scheme()
    sampler = scheme_sampler(inputs, project, scheme)
    legend = full_legend(scheme.legend(project.classes))

    title = f"{SCHEME_MARK} {scheme.name} ({scheme.method})"
    cubes = [_class_cube(output, sampler, project, title, legend)]
    for path, (name, label) in zip(product_paths, product_labels.items(), strict=True):
        constants = _constants_applied(project, scheme.product_attributes(name))
        cubes.append(_float_cube(path, sampler, name, [label, title], constants))

    with StagedFiles() as files:
        counts = _write(cubes, sampler, project, scheme, files, scheduler, monitor)
        files.write(legend_path, legend_csv(legend, counts))
        files.write(table_path, colour_table(legend))
        files.write(recipe_path, encode_project(project, recipe_path))
        leftovers = Leftovers.beside(output, [output, *beside], protected(project, project_path))
        monitor.check()

    warnings = (
        *_input_warnings(inputs, sampler),
        *_count_warnings(scheme, counts),
        *leftovers.remove(),
    )
    found = {row.code: int(counts[row.code]) for row in legend if counts[row.code]}
    return CubeResult(found, time.perf_counter() - began, (output, *beside), warnings)


def export_attribute(
    project: Project,
    name: str,
    output: Path,
    monitor: Monitor = SILENT,
    *,
    overwrite: bool = False,
    project_path: Path | None = None,
) -> CubeResult:
    """Write a supplied or derived attribute as IEEE floats, in its internal unit."""
    began = time.perf_counter()
    check_targets([output], protected(project, project_path), overwrite)
    inputs = load_inputs(project, monitor.part(0, _LOADING_SHARE), wells=False, attributes=[name])
    sampler = Sampler(inputs.seismic, [name], [project.limits.zone], project.limits.z)

    label = project.volume_catalogue().label(name)
    unit = describe(name).unit or "none"
    title = [f"{name}: {label}", f"Unit: {unit}"]
    cube = _float_cube(output, sampler, name, title, _constants_applied(inputs.project, [name]))
    with StagedFiles() as files:
        _write([cube], sampler, project, scheme=None, files=files, scheduler=None, monitor=monitor)
        leftovers = Leftovers.beside(output, [output], protected(project, project_path))

    warnings = (*_input_warnings(inputs, sampler), *leftovers.remove())
    return CubeResult({}, time.perf_counter() - began, (output,), warnings)


# Before the work.


def protected(project: Project, project_path: Path | None) -> list[str | Path]:
    """The files that no output may replace."""
    paths: list[str | Path] = [source.path for source in project.sources()]
    if project_path is not None:
        paths.append(project_path)
    return paths


def _checked_companions(
    output: Path,
    products: Iterable[str],
    project: Project,
    project_path: Path | None,
    overwrite: bool,
) -> list[Path]:
    """The companions' paths, once it is known that they and the cube may be written."""
    inputs = protected(project, project_path)
    check_targets([output], inputs, overwrite)
    if output.suffix.lower() in (".alut", ".lithocube"):
        raise LithocubeError("A cube cannot take this ending.", "End it in .sgy.", output)
    paths = companions(output, products)
    check_targets(paths, inputs, overwrite)
    return paths


def _chosen_products(scheme: Scheme, project: Project, wanted: Sequence[str]) -> dict[str, str]:
    """The label of each wanted product, by its name."""
    offered = scheme.products(project.classes)
    if "all" in wanted:
        return offered
    for name in wanted:
        require(
            name in offered,
            f"Scheme '{scheme.name}' has no product '{name}'.",
            f"It offers: {', '.join(offered) or 'none'}.",
        )
    return {name: offered[name] for name in wanted}


def scheme_sampler(inputs: Inputs, project: Project, scheme: Scheme) -> Sampler:
    """Raises, before any work starts, if the scheme cannot be exported."""
    scheme.require_usable()
    zones = (*scheme.zones(), project.limits.zone)
    return Sampler(inputs.seismic, scheme.attributes(), zones, project.limits.z)


def cells_within_limits(sampler: Sampler, project: Project) -> Integers32:
    """The cells of the first volume's traces that are exported, in its order."""
    cells = sampler.primary.index.cell_of_trace
    limits = project.limits
    if limits.inlines or limits.crosslines:
        rows = sampler.grid.inlines.between(limits.inlines)
        columns = sampler.grid.crosslines.between(limits.crosslines)
        is_kept = np.zeros(sampler.grid.shape, bool)
        is_kept[rows, columns] = True
        cells = cells[is_kept.ravel()[cells]]
    require(cells.size, "No trace lies within the inline and crossline ranges.", "Widen them.")
    return cells


# The work.


def _class_cube(
    path: Path, sampler: Sampler, project: Project, title: str, legend: Legend
) -> _Cube:
    cube_format = format_like(sampler, INT8 if project.sample_format == "int8" else IEEE)
    lowest, highest = ALUT_RANGE
    details = [f"Give the .alut colour table the range {lowest} to {highest}."]
    details += [f"{row.code:4} = {row.name}" for row in legend]
    mark = f"{CLASS_CUBE_MARK}, written by Lithocube {VERSION}"
    header = cube_format.file_header([mark, title], details)
    return _Cube(path, Output(None, cube_format), header)


def _constants_applied(project: Project, attributes: Iterable[str]) -> Constants:
    """A supplied volume is converted to the project's c, but to no other constant."""
    supplied = {volume.name for volume in project.volumes}
    names = tuple(attributes)
    used = project.volume_catalogue().ingredients(names)
    made_here = [name for name in used if name in USES_C or name not in supplied]
    formulas = project.constants.bearing_on(names).formulas
    return replace(project.constants.bearing_on(made_here), formulas=formulas)


def _float_cube(
    path: Path, sampler: Sampler, content: str, title: list[str], constants: Constants
) -> _Cube:
    """`content` is the name of an attribute, or of one of the scheme's products."""
    cube_format = format_like(sampler, IEEE)
    details = ["No data is 1e30."]
    if constants.stated():
        details.append(f"Constants: {constants.numbers_in_words()}")
    for formula in reversed(constants.formulas):
        details += textwrap.wrap(f"Formula: {formula.in_words()}", _CARD_WIDTH)
    details += well_cards(_wells_behind(sampler))
    header = cube_format.file_header([f"{FLOAT_CUBE_MARK} {VERSION}", *title], details)
    return _Cube(path, Output(content, cube_format), header)


def _wells_behind(sampler: Sampler) -> list[str]:
    """Those that went into the inversion of any volume that is read."""
    read = {volume.source.path for volume in sampler.volumes}
    sources = [source for source in sampler.seismic.project.volumes if source.path in read]
    return list(dict.fromkeys(name for source in sources for name in source.inverted_with))


def _write(
    cubes: Sequence[_Cube],
    sampler: Sampler,
    project: Project,
    scheme: Scheme | None,
    files: StagedFiles,
    scheduler: str | None,
    monitor: Monitor,
) -> Integers:
    """Stage the cubes in one pass over the volumes, and count the samples of each code."""
    outputs = tuple(cube.output for cube in cubes)
    carried = carried_fields(sampler.primary)
    job = CubeJob(sampler.derivation, scheme, project.limits.zone, carried, outputs)

    cells = cells_within_limits(sampler, project)
    headers = {cube.path: cube.header for cube in cubes}
    writing = monitor.part(_LOADING_SHARE, 1)
    return write_cubes(job, cube_task, sampler, cells, headers, files, scheduler, writing)


# After the work.


def outside_share(scheme: Scheme, counts: Integers) -> float:
    """The share of seismic with data that no polygon holds; 0 for a scheme without polygons."""
    with_data = counts.sum() - counts[NO_DATA]
    if not with_data or as_polygons(scheme) is None:
        return 0.0
    return float(counts[UNCLASSIFIED] / with_data)


def _input_warnings(inputs: Inputs, sampler: Sampler) -> tuple[str, ...]:
    return (*inputs.warnings, *sampler.warnings, *sampler.zone_holes())


def _count_warnings(scheme: Scheme, counts: Integers) -> list[str]:
    warnings = []
    outside = outside_share(scheme, counts)
    if outside > _SUSPECT_OUTSIDE_SHARE:
        warnings.append(OUTSIDE_WARNING.format(outside))
    if counts[NO_DATA] == counts.sum():
        warnings.append("Every sample is no data. Check the zone, and the volumes' attributes.")
    return warnings
