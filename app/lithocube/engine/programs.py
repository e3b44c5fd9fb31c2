"""A plan for the volumes, compiled with their units, gains and z axis."""

from collections.abc import Sequence

from lithocube.base.errors import LithocubeError
from lithocube.engine.planning import VolumePlan
from lithocube.engine.seismic import Seismic
from lithocube.formats.segy.volume import Volume
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import POSITION_IN, describe
from lithocube.rockphysics.formulas.formula import user_of
from lithocube.rockphysics.program import Conversion, Position, Program
from lithocube.rockphysics.units import AS_IN_FILE
from lithocube.survey.frame import Datums
from lithocube.survey.grid import Grid


def first_program(
    seismic: Seismic, plan: VolumePlan, names: Sequence[str], primary: Volume
) -> Program:
    """From the volumes to the attributes, or to the whole impedances of relative ones."""
    project = seismic.project
    conversions = {
        volume.name: Conversion(seismic.units[volume.name], volume.gain, volume.offset)
        for volume in project.volumes
        if volume.name in plan.volumes
    }
    position = sample_position(project, primary.grid)
    for name in plan.positions:
        if name != position.name:
            raise _other_domain(project, names, name, primary.grid)
    return Program(plan.plan, plan.made, conversions, position if plan.positions else None)


def last_program(plan: VolumePlan, names: Sequence[str]) -> Program | None:
    """From what the low cut leaves to the formulas that waited for it."""
    if plan.last_plan is None:
        return None
    unchanged = dict.fromkeys(plan.after_cut, Conversion(AS_IN_FILE))
    return Program(plan.last_plan, names, unchanged)


def sample_position(project: Project, grid: Grid) -> Position:
    """Time counts from the seismic datum in wells too. Depth there is below sea level."""
    start = float(grid.z.start)
    if grid.domain == "depth":
        start = Datums(seismic=project.settings.seismic_datum).convert(start, "tvdsrd", "tvdss")
    return Position(POSITION_IN[grid.domain], start, float(grid.z.step))


def _other_domain(
    project: Project, names: Sequence[str], lacking: str, grid: Grid
) -> LithocubeError:
    formula = user_of(project.formulas, names, lacking)
    assert formula is not None
    return formula.error_at(
        lacking,
        f"The volumes are in {grid.domain}, so their samples have no "
        f"{describe(lacking).label.lower()}.",
        f"Use {POSITION_IN[grid.domain]}, or add a volume that holds '{lacking}'.",
    )
