"""Writing class logs and crossplot samples."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from lithocube.base.errors import about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import unique_name
from lithocube.formats.atomic import StagedFiles, check_targets, safe_file_name, write_atomically
from lithocube.formats.las.writer import las_bytes, las_mnemonic
from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.schemes.legend import full_legend
from lithocube.schemes.scheme import Scheme
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.loading.wells import PreparedWell

_MARK = "Classified by Lithocube"
_LAS_UNITS = str.maketrans({"·": "*", "³": "3"})


def log_paths(wells: Sequence[PreparedWell], folder: Path) -> list[Path]:
    names: list[str] = []
    for well in wells:
        names.append(unique_name(safe_file_name(well.name), names))
    return [folder / f"{name}.las" for name in names]


def export_logs(
    project: Project,
    wells: Sequence[PreparedWell],
    scheme: Scheme,
    folder: Path,
    monitor: Monitor = SILENT,
    overwrite: bool = False,
) -> tuple[list[Path], list[str]]:
    """One LAS file a well; returns the files and warnings.

    Earlier class logs are replaced. Any other file of the same name needs `overwrite`.
    """
    require(wells, "The project has no wells.", "Add a LAS file first.")
    paths, warnings = log_paths(wells, folder), []
    with about_file(folder, "create"):
        folder.mkdir(parents=True, exist_ok=True)
    check_targets(paths, protected(project, None), overwrite=True)
    check_targets(filter(_is_foreign, paths), [], overwrite)
    with StagedFiles() as files:
        for done, (well, path) in enumerate(zip(wells, paths, strict=True)):
            monitor.step(done / len(wells))
            if missing := [name for name in scheme.attributes() if not well.logs.has(name)]:
                warnings.append(f"{well.name} lacks {', '.join(missing)}, so its LITHO is no data.")
            warnings += [
                f"{well.name} has no sample in zone '{z}'."
                for z in scheme.zones()
                if not well.zones[z].any()
            ]
            files.write(path, _las(project, well, scheme))
    return paths, warnings


def _is_foreign(path: Path) -> bool:
    """Original logs are often named after their well too."""
    if not path.exists():
        return False
    with about_file(path), path.open("rb") as stream:
        return _MARK.encode() not in stream.read(1 << 20)


def _las(project: Project, prepared: PreparedWell, scheme: Scheme) -> bytes:
    well, curves = prepared.logs, dict[str, tuple[np.ndarray, str, str]]()
    for name in dict.fromkeys((*well.attributes(), *filter(well.has, scheme.attributes()))):
        if name != "md":
            unit = describe(name).unit.translate(_LAS_UNITS)
            label = well.catalogue.label(name).replace("λρ", "lambda-rho").replace("μρ", "mu-rho")
            label = label.replace("λ", "lambda").replace("μ", "mu")
            curves[las_mnemonic(name, ("DEPT", "LITHO", "LABEL", *curves))] = (
                well.values(name),
                unit,
                label,
            )
    for name, mask in well.predicted.items():
        curves[f"{name.upper()}_PREDICTED"] = (
            mask * 1.0,
            "",
            f"1 where {name} is predicted, not measured",
        )
    for fluid, case in prepared.fluid_cases.items():
        for name in ("vp", "vs", "rho"):
            unit = describe(name).unit.translate(_LAS_UNITS)
            curves[f"{name}_{fluid}".upper()] = (case.values(name), unit, f"Modelled with {fluid}")
    if prepared.labels.any():
        curves["LABEL"] = (
            np.where(prepared.labels > 0, prepared.labels, np.nan),
            "",
            "Known class",
        )
    curves["LITHO"] = (
        prepared.classify(scheme) * 1.0,
        "",
        "Class code; 0 unclassified, -1 no data",
    )
    notes = [f"{_MARK} with scheme {scheme.name}", *prepared.warnings]
    return las_bytes(
        well.name,
        well.md,
        curves,
        full_legend(scheme.legend(project.classes)),
        notes,
        prepared.placement,
    )


def export_samples(
    project: Project,
    shown: Sequence[tuple[PreparedWell, np.ndarray]],
    scheme: Scheme,
    names: tuple[str, ...],
    path: Path,
    monitor: Monitor = SILENT,
) -> None:
    """A CSV of the crossplot's samples; `shown` pairs each well with its mask."""
    check_targets([path], protected(project, None), overwrite=True)
    legend = {row.code: row.name for row in full_legend(scheme.legend(project.classes))}
    names = tuple(dict.fromkeys(("md", *names, *scheme.attributes())))

    def rows() -> Iterator[Sequence[object]]:
        yield ("well", *names, "code", "class", "label", "predicted_logs")
        for done, (well, mask) in enumerate(shown):
            monitor.step(done / len(shown))
            columns = [well.logs.values(name) for name in names]
            columns += [well.classify(scheme), well.labels, well.logs.predicted_in(names) * 1]
            for *values, code, label, predicted in zip(
                *(c[mask].tolist() for c in columns), strict=True
            ):
                yield (well.name, *values, code, legend[code], label or "", predicted)

    write_atomically(path, csv_bytes(rows()))
