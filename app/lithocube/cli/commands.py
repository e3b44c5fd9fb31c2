"""What each command does: call a workflow, and print its result."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lithocube.base.bundled import user_folder
from lithocube.base.errors import LithocubeError, about_file
from lithocube.base.progress import SILENT, Monitor
from lithocube.base.values import replace
from lithocube.formats.atomic import check_targets
from lithocube.formats.segy.companions import ALUT_RANGE
from lithocube.project.edits import add_scheme
from lithocube.project.files import load_project, save_project
from lithocube.project.model import Project
from lithocube.schemes.polygons.fit import SUGGESTED, suggest_polygons
from lithocube.schemes.polygons.shapes import Plane
from lithocube.workflows.exports import cubes as export_cube
from lithocube.workflows.exports.logs import export_logs
from lithocube.workflows.fits.scoring import left_out_warnings, score_scheme
from lithocube.workflows.fits.training import TrainingData, with_scheme_completed
from lithocube.workflows.loading.inputs import Inputs, load_inputs
from lithocube.workflows.loading.inspection import inspect_file

Facts = dict[str, Any]


def run(options: Namespace) -> int:
    if options.command == "window":
        return _open_window(options.files)
    action = {
        "demo": _demo,
        "inspect": _inspect,
        "classify": _classify,
        "attribute": _attribute,
        "logs": _logs,
        "score": _score,
        "suggest": _suggest,
    }[options.command]
    subject = getattr(options, "project", None) or getattr(options, "file", "")
    with about_file(subject), _progress_bar() as monitor:
        facts = action(options, monitor)
    if options.json:  # JSON has no NaN: it becomes null.
        print(json.dumps(json.loads(json.dumps(facts), parse_constant=lambda _: None), indent=2))
    else:
        for warning in facts.pop("warnings"):
            print(f"warning: {warning}", file=sys.stderr)
        _print(facts)
    if options.command == "demo" and not options.no_window:
        return _open_window([Path(facts["project"])])
    return 0


def _open_window(files: list[Path]) -> int:
    for path in files:
        if not path.exists():
            raise LithocubeError("There is no such file or command.", "See lithocube --help.", path)
    try:
        from lithocube.gui.application import run_window
    except ImportError as error:
        raise LithocubeError(
            f"Qt cannot be loaded ({error}).",
            "On Linux, run packaging/launch.py once to install its system libraries.",
        ) from None
    return run_window(files)


@contextmanager
def _progress_bar() -> Iterator[Monitor]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield SILENT
        return
    from tqdm import tqdm

    shape = "{percentage:3.0f}% {bar} {remaining} left"
    with tqdm(total=1.0, bar_format=shape, leave=False, delay=0.3) as bar:
        yield Monitor(lambda done: bar.update(max(0.0, min(done, 0.9999) - bar.n)))


def _print(facts: Facts, indent: str = "") -> None:
    def words(value: Any) -> str:
        if isinstance(value, dict):
            return ", ".join(
                f"{key} {words(item)}" for key, item in value.items() if item not in ("", None)
            )
        if isinstance(value, list | tuple):
            return ", ".join(map(words, value)) if len(value) <= 60 else f"{len(value)} rows"
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    for key, value in facts.items():
        if isinstance(value, dict) and any(isinstance(item, dict) for item in value.values()):
            print(f"{indent}{key}:")
            _print(value, indent + "  ")
        elif value not in (None, [], (), {}):
            print(f"{indent}{key}: {words(value)}")


def _demo(options: Namespace, monitor: Monitor) -> Facts:
    from lithocube.workflows.demo.field import make_demo

    path, made = make_demo(options.folder or user_folder("state") / "demo", monitor)
    return {
        "project": str(path),
        "warnings": [] if made else ["The demo is already there, and is left as it is."],
    }


def _inspect(options: Namespace, monitor: Monitor) -> Facts:
    return inspect_file(options.file, options.kind, monitor)


def _cube_facts(result: export_cube.CubeResult) -> Facts:
    return {
        "files": [str(path) for path in result.files],
        "counts": {str(code): count for code, count in result.counts.items()},
        "seconds": result.seconds,
        "warnings": list(result.warnings),
    }


def _classify(options: Namespace, monitor: Monitor) -> Facts:
    project = load_project(options.project)
    result = export_cube.export_classes(
        replace(project, sample_format=options.sample_format or project.sample_format),
        options.output,
        monitor,
        scheme_name=options.scheme,
        products=options.product,
        overwrite=options.overwrite,
        scheduler=options.scheduler,
        project_path=options.project,
    )
    return {**_cube_facts(result), "colour_table_range": list(ALUT_RANGE)}


def _attribute(options: Namespace, monitor: Monitor) -> Facts:
    result = export_cube.export_attribute(
        load_project(options.project),
        options.name,
        options.output,
        monitor,
        overwrite=options.overwrite,
        project_path=options.project,
    )
    return _cube_facts(result)


def _load_wells(options: Namespace, monitor: Monitor) -> tuple[Project, Inputs]:
    """The wells, with the volumes only if they are needed to place zones or to be scored."""
    project = load_project(options.project)
    extract = getattr(options, "on", "logs") == "seismic"
    volumes = extract or any(zone.horizons for zone in project.zones)
    if hasattr(options, "scheme"):
        project = replace(project, active_scheme=project.scheme(options.scheme).name)
        volumes = volumes or not project.scheme().is_complete
    inputs = load_inputs(project, monitor, attributes=None if volumes else (), extract=extract)
    project = (
        with_scheme_completed(inputs.project, inputs)
        if hasattr(options, "scheme")
        else inputs.project
    )
    return project, inputs


def _logs(options: Namespace, monitor: Monitor) -> Facts:
    project, inputs = _load_wells(options, monitor.part(0, 0.5))
    paths, warnings = export_logs(
        project,
        inputs.wells,
        project.scheme(),
        options.output,
        monitor.part(0.5, 1),
        options.overwrite,
    )
    return {"files": [str(path) for path in paths], "warnings": inputs.warnings + warnings}


def _score(options: Namespace, monitor: Monitor) -> Facts:
    project, inputs = _load_wells(options, monitor)
    scores = score_scheme(inputs.wells, project.scheme(), options.on)
    warnings = inputs.warnings + left_out_warnings(inputs.wells, scores)
    return {
        "scheme": project.scheme().name,
        "source": options.on,
        **scores.as_json(),
        "warnings": warnings,
    }


def _suggest(options: Namespace, monitor: Monitor) -> Facts:
    check_targets([options.output], [options.project], options.overwrite)
    project, inputs = _load_wells(options, monitor)
    zones = [zone.name for zone in project.zones] if options.by_zone else []
    scheme, warnings = suggest_polygons(
        TrainingData(inputs, project), Plane(*options.axes), zones, options.on
    )
    # The new scheme takes the name; an earlier one of that name is kept under another.
    earlier = [s for s in project.schemes if s.name == SUGGESTED]
    project = replace(
        project, schemes=tuple(s for s in project.schemes if s not in earlier), active_scheme=None
    )
    for old in earlier:
        project = add_scheme(project, replace(old, name=f"{SUGGESTED} (earlier)"))
    save_project(add_scheme(project, scheme), options.output)
    training = score_scheme(inputs.wells, scheme, options.on).training
    return {
        "project": str(options.output),
        "polygons": len(scheme.rules),
        "training_balanced_accuracy": training.balanced_accuracy,
        "warnings": inputs.warnings + warnings,
    }
