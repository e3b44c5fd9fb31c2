"""Writing lithology cubes and attribute cubes."""

import os
import shutil
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lithocube.base.errors import LithocubeError, about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.base.version import VERSION
from lithocube.engine.cube_job import CubeJob, CubeTask, Output
from lithocube.engine.runner import open_pool, run_in_order
from lithocube.engine.sampler import Sampler
from lithocube.formats.atomic import StagedFiles, check_targets, clear_abandoned
from lithocube.formats.segy.companions import ALUT_RANGE, colour_table, legend_csv
from lithocube.formats.segy.layout import IEEE, INT8
from lithocube.formats.segy.volume import CLASS_CUBE_MARK
from lithocube.formats.segy.writer import CubeFormat
from lithocube.project.files import encode_project
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import full_legend
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.fits.training import with_scheme_completed
from lithocube.workflows.loading.inputs import Inputs, load_inputs

_SYNC_BYTES = 24 << 20
_MOST_RESULT_BYTES = 10 << 20  # Of a block, however many product cubes go with the codes.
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


def companions(output: Path, products: Iterable[str] = ()) -> list[Path]:
    """The legend, colour table, recipe and product cubes that go beside a cube."""
    endings = (".legend.csv", ".alut", ".recipe.lithocube", *(f".{p}.sgy" for p in products))
    return [output.with_name(output.stem + ending) for ending in endings]


def outside_share(scheme: Scheme, counts: np.ndarray) -> float:
    """The share of seismic with data that no polygon holds."""
    with_data = counts.sum() - counts[NO_DATA]
    return float(counts[0] / with_data) if with_data and isinstance(scheme, PolygonScheme) else 0.0


def scheme_sampler(inputs: Inputs, project: Project, scheme: Scheme) -> Sampler:
    """Raises, before any work starts, if the scheme cannot be exported."""
    zones = (*scheme.zones(), project.limits.zone)
    return Sampler(inputs.seismic, scheme.attributes(), zones, project.limits.z)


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
    """Classify the volumes into `output`, in the project's sample format and within its limits."""
    began = time.perf_counter()
    scheme = project.scheme(scheme_name)
    offered = scheme.products(project.classes)
    products = list(offered) if "all" in products else list(dict.fromkeys(products))
    for name in products:
        require(
            name in offered,
            f"Scheme '{scheme.name}' has no product '{name}'.",
            f"It offers: {', '.join(offered) or 'none'}.",
        )
    check_targets([output], protected(project, project_path), overwrite)
    legend_path, table_path, recipe_path, *product_paths = side = companions(output, products)
    if output.suffix.lower() in (".alut", ".lithocube"):
        raise LithocubeError("A cube cannot take this ending.", "End it in .sgy.", output)
    check_targets(side, protected(project, project_path), overwrite)
    inputs = load_inputs(project, monitor.part(0, 0.1), wells=False, attributes=scheme.attributes())
    project = replace(inputs.project, active_scheme=scheme.name)
    project = with_scheme_completed(project, inputs, monitor.part(0.1, 0.1))
    scheme = project.scheme()
    sampler = scheme_sampler(inputs, project, scheme)
    legend = full_legend(scheme.legend(project.classes))
    codes = _format(sampler, INT8 if project.sample_format == "int8" else IEEE)
    floats = _format(sampler, IEEE)
    title = f"Scheme: {scheme.name} ({scheme.method})"
    headers = [
        codes.file_header(
            [f"{CLASS_CUBE_MARK}, written by Lithocube {VERSION}", title],
            [
                "Give the .alut colour table the range {} to {}.".format(*ALUT_RANGE),
                *(f"{row.code:4} = {row.name}" for row in legend),
            ],
        ),
        *(_float_header(floats, offered[name], title) for name in products),
    ]
    outputs = [Output(None, codes), *(Output(name, floats) for name in products)]
    with StagedFiles() as files:
        job = _job(sampler, project, scheme, outputs)
        targets = dict(zip([output, *product_paths], headers, strict=True))
        counts = _write(job, sampler, project, targets, files, scheduler, monitor.part(0.1, 1))
        files.write(legend_path, legend_csv(legend, counts))
        files.write(table_path, colour_table(legend))
        files.write(recipe_path, encode_project(project, recipe_path))
        monitor.check()
    warnings = [*inputs.warnings, *sampler.warnings, *sampler.zone_holes()]
    if (share := outside_share(scheme, counts)) > 0.5:
        warnings.append(OUTSIDE_WARNING.format(share))
    if counts[NO_DATA] == counts.sum():
        warnings.append("Every sample is no data. Check the zone, and the volumes' attributes.")
    found = {row.code: int(counts[row.code]) for row in legend if counts[row.code]}
    return CubeResult(found, time.perf_counter() - began, (output, *side), tuple(warnings))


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
    inputs = load_inputs(project, monitor.part(0, 0.1), wells=False, attributes=[name])
    sampler = Sampler(inputs.seismic, [name], [project.limits.zone], project.limits.z)
    floats = _format(sampler, IEEE)
    label = project.volume_catalogue().label(name)
    header = _float_header(floats, f"{name}: {label}", f"Unit: {describe(name).unit or 'none'}")
    with StagedFiles() as files:
        job = _job(sampler, project, None, [Output(name, floats)])
        _write(job, sampler, project, {output: header}, files, None, monitor.part(0.1, 1))
    warnings = (*inputs.warnings, *sampler.warnings, *sampler.zone_holes())
    return CubeResult({}, time.perf_counter() - began, (output,), warnings)


def protected(project: Project, project_path: Path | None) -> list[str | Path]:
    """The files that no output may replace."""
    return [*(source.path for source in project.sources()), *filter(None, [project_path])]


def _format(sampler: Sampler, sample_format: int) -> CubeFormat:
    in_feet = sampler.primary.source.length_unit == "ft"
    return CubeFormat(sampler.grid.z, sampler.grid.domain, in_feet, sample_format)


def _float_header(floats: CubeFormat, label: str, detail: str) -> bytes:
    return floats.file_header(
        [f"Written by Lithocube {VERSION}", label, detail], ["No data is 1e30."]
    )


def _job(
    sampler: Sampler, project: Project, scheme: Scheme | None, outputs: list[Output]
) -> CubeJob:
    source = sampler.primary.source
    xy_bytes = (source.x_byte or 0, source.y_byte or 0)
    return CubeJob(sampler.derivation, scheme, project.limits.zone, xy_bytes, tuple(outputs))


def cells_within_limits(sampler: Sampler, project: Project) -> np.ndarray:
    """The cells of the first volume's traces, in its order."""
    cells, grid, limits = sampler.primary.index.cell_of_trace, sampler.grid, project.limits
    if limits.inlines or limits.crosslines:
        kept = np.zeros(grid.shape, bool)
        kept[grid.inlines.between(limits.inlines), grid.crosslines.between(limits.crosslines)] = (
            True
        )
        cells = cells[kept.ravel()[cells]]
    require(cells.size, "No trace lies within the inline and crossline ranges.", "Widen them.")
    return cells


def _write(
    job: CubeJob,
    sampler: Sampler,
    project: Project,
    headers: dict[Path, bytes],
    files: StagedFiles,
    scheduler: str | None,
    monitor: Monitor,
) -> np.ndarray:
    cells, target = cells_within_limits(sampler, project), next(iter(headers))
    trace_bytes = sum(output.format.trace_bytes for output in job.outputs)
    groups = sampler.split(
        cells, min(sampler.block_traces(), _MOST_RESULT_BYTES // trace_bytes + 1)
    )
    tasks = (
        CubeTask(
            n * groups[0].size,
            np.array(sampler.grid.lines_of(group), np.int32),
            sampler.block(group),
        )
        for n, group in enumerate(groups)
    )
    counts = np.zeros(256, np.int64)
    with about_file(target, "write"), ExitStack() as stack:
        size = cells.size * trace_bytes
        clear_abandoned(target.parent)  # A killed run may hold the space that this one needs.
        free = shutil.disk_usage(target.parent).free
        require(
            size <= free,
            f"It needs {size / 1e6:,.0f} MB and the drive has {free / 1e6:,.0f} MB free.",
            "Free some space, or choose another drive.",
        )
        streams = [stack.enter_context(files.stage(path).open("wb")) for path in headers]
        for stream, header in zip(streams, headers.values(), strict=True):
            stream.write(header)
        # Flushing as we go overlaps the disk with the work, and keeps Cancel quick at the end.
        flusher = stack.enter_context(ThreadPoolExecutor(1, "lithocube-flush"))
        flushing: list[Future[None]] = []
        unflushed = 0
        pool = stack.enter_context(open_pool(scheduler))
        results = stack.enter_context(closing(run_in_order(job, tasks, len(groups), pool, monitor)))
        for blocks, block_counts in results:
            counts += block_counts
            for stream, block in zip(streams, blocks, strict=True):
                unflushed += stream.write(block.data)
            if unflushed >= _SYNC_BYTES:
                for flush in flushing:
                    flush.result()
                flushing, unflushed = [flusher.submit(os.fsync, s.fileno()) for s in streams], 0
        for flush in flushing:
            flush.result()
    for volume in sampler.volumes:
        volume.check_unchanged()
    return counts
