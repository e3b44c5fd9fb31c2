"""Writing class logs and crossplot samples."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats, Mask
from lithocube.base.errors import about_file, require
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import unique_name
from lithocube.formats.atomic import StagedFiles, check_targets, safe_file_name, write_atomically
from lithocube.formats.kinds import PROJECT_MARK
from lithocube.formats.las.writer import las_bytes, las_mnemonic
from lithocube.formats.text.csv_writer import csv_bytes
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.schemes.legend import full_legend
from lithocube.schemes.scheme import Scheme
from lithocube.survey.position import WellPosition
from lithocube.survey.well import Well
from lithocube.workflows.exports.cubes import protected
from lithocube.workflows.loading.log_edits import ELASTIC
from lithocube.workflows.loading.wells import PreparedWell

_MARK = "Classified by Lithocube"
_MARK_WITHIN_BYTES = 1 << 20
_RESERVED_MNEMONICS = ("DEPT", "LITHO", "LABEL", "X", "Y", "TVD")
_ASCII_UNITS = str.maketrans({"·": "*", "³": "3"})
_GREEK_IN_WORDS = {"λρ": "lambda-rho", "μρ": "mu-rho", "λ": "lambda", "μ": "mu"}  # Longest first.


class WrittenLogs(NamedTuple):
    paths: list[Path]
    warnings: list[str]


class LasCurve(NamedTuple):
    values: Floats
    unit: str
    description: str


def log_paths(wells: Sequence[PreparedWell], folder: Path) -> list[Path]:
    """A file for each well, even for two whose names would make the same file name."""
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
) -> WrittenLogs:
    """Write one LAS file a well.

    Earlier class logs are replaced. Any other file of the same name needs `overwrite`.
    """
    require(wells, "The project has no wells.", "Add a LAS file first.")
    paths = log_paths(wells, folder)
    with about_file(folder, "create"):
        folder.mkdir(parents=True, exist_ok=True)
    check_targets(paths, protected(project, None), overwrite=True)
    _spare_projects(paths)
    check_targets(filter(_is_foreign, paths), [], overwrite)

    warnings = []
    with StagedFiles() as files:
        for done, (well, path) in enumerate(zip(wells, paths, strict=True)):
            monitor.step(done / len(wells))
            warnings += _what_it_lacks(well, scheme)
            files.write(path, _las(project, well, scheme))
    return WrittenLogs(paths, warnings)


def _spare_projects(paths: Sequence[Path]) -> None:
    """A project can have any name, and no log is worth one."""
    for path in paths:
        with about_file(path, "write"):
            require(
                not (path.is_file() and PROJECT_MARK.search(_start_of(path))),
                "This is a project, and is never replaced by an export.",
                "Choose another place for the export.",
            )


def _start_of(path: Path) -> bytes:
    with about_file(path), path.open("rb") as stream:
        return stream.read(_MARK_WITHIN_BYTES)


def _is_foreign(path: Path) -> bool:
    """Whether a file is there that we did not write: original logs are named after wells too."""
    return path.exists() and _MARK.encode() not in _start_of(path)


def _what_it_lacks(well: PreparedWell, scheme: Scheme) -> list[str]:
    warnings = []
    needed = well.logs.catalogue.ingredients(scheme.attributes())
    missing = [name for name in needed if not well.logs.has(name)]
    if missing:
        warnings.append(f"{well.name} lacks {', '.join(missing)}, so its LITHO is no data.")
    return warnings + well.zone_warnings(scheme.zones())


def _las(project: Project, well: PreparedWell, scheme: Scheme) -> bytes:
    units = UnitSystem(project.view.feet)
    curves = _attribute_curves(well.logs, scheme, units)
    curves |= _position_curves(well.logs.position, units)
    curves |= _modelled_curves(well, units)
    curves |= _class_curves(well, scheme)
    legend = full_legend(scheme.legend(project.classes))
    notes = [f"{_MARK} with scheme {scheme.name}", *map(units.reworded, well.warnings)]
    return las_bytes(well.name, well.logs.md, curves, legend, notes, well.placement, units)


def _attribute_curves(well: Well, scheme: Scheme, units: UnitSystem) -> dict[str, LasCurve]:
    """Every attribute of the well, and any other curve that the scheme uses."""
    used = [name for name in scheme.attributes() if well.has(name)]
    curves: dict[str, LasCurve] = {}
    for name in dict.fromkeys([*well.attributes(), *used]):
        if name == "md":
            continue
        mnemonic = las_mnemonic(name, (*_RESERVED_MNEMONICS, *curves))
        formula = well.catalogue.formula(name)
        description = formula.in_words() if formula else _in_words(well.catalogue.label(name))
        curves[mnemonic] = _curve(well, name, description, units)
    return curves


def _position_curves(position: WellPosition, units: UnitSystem) -> dict[str, LasCurve]:
    """With TVDSS and TWT, which are attributes, these put the file's samples back in place."""

    def length(metres: Floats, description: str) -> LasCurve:
        return LasCurve(units.shown(metres, LENGTH), units.symbol(LENGTH).upper(), description)

    curves = {}
    if np.isfinite(position.x).any():
        curves["X"] = length(position.x, "Easting")
        curves["Y"] = length(position.y, "Northing")
    has_no_tvdss = np.isnan(position.tvdss).all()
    if has_no_tvdss and not np.allclose(position.tvd, position.md):
        curves["TVD"] = length(position.tvd, "True vertical depth")
    return curves


def _modelled_curves(well: PreparedWell, units: UnitSystem) -> dict[str, LasCurve]:
    """Flags for predicted samples, and the elastic logs with each fluid."""
    curves = {}
    for name, predicted in well.logs.predicted.items():
        description = f"1 where {name} is predicted, not measured"
        flags = predicted.astype(np.float64)
        curves[f"{name.upper()}_PREDICTED"] = LasCurve(flags, "", description)
    for fluid, case in well.fluid_cases.items():
        for name in ELASTIC:
            curve = _curve(case, name, f"Modelled with {fluid}", units)
            curves[f"{name}_{fluid}".upper()] = curve
    return curves


def _class_curves(well: PreparedWell, scheme: Scheme) -> dict[str, LasCurve]:
    curves = {}
    if well.labels.any():
        labels = np.where(well.labels > 0, well.labels, np.nan)
        curves["LABEL"] = LasCurve(labels, "", "Known class")
    codes = well.classify(scheme).astype(np.float64)
    curves["LITHO"] = LasCurve(codes, "", "Class code; 0 unclassified, -1 no data")
    return curves


def _curve(well: Well, name: str, description: str, units: UnitSystem) -> LasCurve:
    unit = describe(name).unit
    values = units.shown(well.values(name), unit)
    return LasCurve(values, units.symbol(unit).translate(_ASCII_UNITS), description)


def _in_words(label: str) -> str:
    for greek, words in _GREEK_IN_WORDS.items():
        label = label.replace(greek, words)
    return label


def export_samples(
    project: Project,
    shown: Sequence[tuple[PreparedWell, Mask]],
    scheme: Scheme,
    names: tuple[str, ...],
    path: Path,
    monitor: Monitor = SILENT,
) -> None:
    """A CSV of the crossplot's samples; `shown` pairs each well with its mask."""
    check_targets([path], protected(project, None), overwrite=True)
    _spare_projects([path])
    class_names = {row.code: row.name for row in full_legend(scheme.legend(project.classes))}
    names = tuple(dict.fromkeys(("md", *names, *scheme.attributes(), *project.formula_names())))

    units = UnitSystem(project.view.feet)

    def title(name: str) -> str:
        """A bare name stands for the program's own unit."""
        unit = describe(name).unit
        return units.title(name, unit) if units.converts(unit) else name

    def column(well: PreparedWell, name: str, mask: Mask) -> Floats:
        return units.shown(well.logs.values(name)[mask], describe(name).unit)

    def rows() -> Iterator[Sequence[object]]:
        yield ("well", *map(title, names), "code", "class", "label", "predicted_logs")
        for done, (well, mask) in enumerate(shown):
            monitor.step(done / len(shown))
            columns = [column(well, name, mask).tolist() for name in names]
            codes = well.classify(scheme)[mask].tolist()
            labels = well.labels[mask].tolist()
            flags = well.logs.predicted_in(names)[mask].astype(int).tolist()
            for *values, code, label, flag in zip(*columns, codes, labels, flags, strict=True):
                yield (well.name, *values, code, class_names[code], label or "", flag)

    write_atomically(path, csv_bytes(rows()))
