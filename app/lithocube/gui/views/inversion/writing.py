"""Inverting the whole survey in the background, and taking the cubes into the open project."""

from functools import partial
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.docks import Dock
from lithocube.gui.exports.lane import inputs_to_export, start_export
from lithocube.gui.exports.targets import may_replace
from lithocube.gui.state.preferences import remember_folder
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_folder
from lithocube.gui.widgets.messages import tell
from lithocube.project.model import Project
from lithocube.workflows.inverting.cubes import PROJECT_NAME, check_outputs, cube_paths
from lithocube.workflows.inverting.volumes import with_impedances
from lithocube.workflows.inverting.whole import InversionResult, invert_project


def write_cubes(parent: QWidget, session: Session, project_path: Path | None) -> None:
    inputs_to_export(session)
    project = session.snapshot()
    folder = choose_folder(parent, "Folder for the inverted cubes")
    if folder is None:
        return
    check_outputs(project, folder, overwrite=True, project_path=project_path)
    if not may_replace(parent, [*cube_paths(project, folder).values(), folder / PROJECT_NAME]):
        return
    remember_folder(folder)

    def invert(monitor: Monitor) -> InversionResult:
        return invert_project(project, folder, monitor, overwrite=True, project_path=project_path)

    done = partial(_take_cubes, parent, session, session.projects_opened, project)
    start_export(session, "Inverting", invert, done, opens_its_inputs=True)


def _take_cubes(
    parent: QWidget, session: Session, opening: int, before: Project, result: InversionResult
) -> None:
    """`opening` is the session's `projects_opened` when the work began."""
    *cubes, recipe = result.files
    names = ", ".join(cube.name for cube in cubes)
    paragraphs = [
        f"Wrote {names} in {recipe.parent}, in {result.seconds:.1f} s. "
        f"{recipe.name} makes them again."
    ]
    join = partial(_joined, before=before, result=result)
    has_joined = opening == session.projects_opened and session.edit("Add inverted volumes", join)
    if has_joined:
        paragraphs.append("They are now the project's impedances, ready to classify.")
        session.set_part("section", attribute="ip")
    box = tell(parent, "\n\n".join([*paragraphs, *result.warnings]), warning=bool(result.warnings))
    if has_joined:
        go_on = box.addButton("Classify", box.ButtonRole.ActionRole)
        assert go_on is not None
        go_on.clicked.connect(lambda: session.dock_wanted.emit(Dock.CROSSPLOT))


def _joined(project: Project, before: Project, result: InversionResult) -> Project:
    """Whatever the user has edited meanwhile stays."""
    made = result.project
    if (project.wells, project.tie) == (before.wells, before.tie):
        project = replace(project, wells=made.wells, tie=made.tie)  # It may have tied them.
    written = {path.resolve() for path in result.files}
    cubes = [volume for volume in made.volumes if Path(volume.path).resolve() in written]
    return with_impedances(project, cubes).project
