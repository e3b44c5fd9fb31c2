"""Which volumes give some attributes, and by what steps. No file is opened."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lithocube.base.errors import LithocubeError
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import POSITION_IN, RELATIVE_OF
from lithocube.rockphysics.catalogue import Plan
from lithocube.rockphysics.formulas.formula import user_of
from lithocube.rockphysics.formulas.tokens import FormulaError


@dataclass(frozen=True)
class VolumePlan:
    """`plan` makes a row for each of `made`, and a low cut turns those into `after_cut`.

    The two differ where a relative impedance is cut from the whole one. A formula on such an
    impedance has to wait for the cut: then `last_plan` makes what is wanted from `after_cut`.
    """

    plan: Plan
    made: tuple[str, ...]
    after_cut: tuple[str, ...]
    last_plan: Plan | None
    volumes: tuple[str, ...]  # Those to read. The plan's other sources are `positions`.
    positions: tuple[str, ...]


def plan_volumes(project: Project, wanted: Iterable[str]) -> VolumePlan:
    """Or an error that says which volumes could supply what is lacking."""
    names = tuple(wanted)
    catalogue = project.volume_catalogue()
    held = [volume.name for volume in project.volumes]
    positions = _positions_in_formulas(project, names, held)
    known = catalogue.reachable(held)

    def before_cut(name: str) -> str:
        is_cut_from_whole = name not in known and RELATIVE_OF.get(name) in known
        return RELATIVE_OF[name] if is_cut_from_whole else name

    in_formulas = catalogue.ingredients(filter(catalogue.formula, names))
    formulas_wait = any(before_cut(name) != name for name in in_formulas)
    last_plan = catalogue.formula_plan(names) if formulas_wait else None
    after_cut = tuple(last_plan.sources) if last_plan else names
    made = tuple(map(before_cut, after_cut))
    try:
        plan = catalogue.plan(made, [*held, *positions])
    except LithocubeError as error:
        raise _about_volumes(error) from None

    volumes = tuple(name for name in plan.sources.values() if name in held)
    if names and not volumes:  # Formulas of the position alone still need traces to lie on.
        if not held:
            raise LithocubeError("The project has no volume.", "Add a SEG-Y file first.")
        volumes = (held[0],)
        plan = Plan({held[0]: held[0], **plan.sources}, plan.steps)
    return VolumePlan(plan, made, after_cut, last_plan, volumes, positions)


def volumes_needed(project: Project, wanted: Iterable[str]) -> set[str]:
    """The volumes that supply these attributes, or an error saying which could."""
    return set(plan_volumes(project, wanted).volumes)


def _positions_in_formulas(
    project: Project, names: Sequence[str], held: Sequence[str]
) -> tuple[str, ...]:
    """A volume that holds times or depths outranks the samples' own."""
    positions = [name for name in POSITION_IN.values() if name not in held]
    return tuple(name for name in positions if user_of(project.formulas, names, name))


def _about_volumes(error: LithocubeError) -> LithocubeError:
    advice = "Add such volumes, or say which attribute a loaded one holds."
    if isinstance(error, FormulaError):
        problem = error.fault.problem.replace("Nothing", "No volume", 1)
        remedy = f"Check its spelling. {error.fault.remedy} {advice}"
        return FormulaError.of(error.fault._replace(problem=problem, remedy=remedy))
    return LithocubeError(
        error.cause.replace("Nothing", "No volume", 1), f"{error.remedy} {advice}"
    )
