"""The names in formulas, against the curves that only the wells' files can tell."""

from collections.abc import Iterator, Sequence

from lithocube.project.formulas import users_of
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.rockphysics.formulas.formula import Formula, behind, unknown_name
from lithocube.rockphysics.formulas.tokens import FormulaError
from lithocube.survey.well import Well


def check_formula_names(project: Project, wells: Sequence[Well], strict: bool) -> list[str]:
    """Warnings. If `strict`, a fault that would spoil a result is raised instead."""
    names = project.formula_names()
    in_use = behind(project.formulas, [name for name in names if users_of(project, name)])
    warnings = []
    for formula in project.formulas:
        for error in unknown_names(formula, project, wells):
            if strict and formula in in_use:
                raise error
            warnings.append(str(error))
        if error_in_name := clash_with_curve(formula, wells):
            if strict and any(formula.name in well.curves for well in wells):
                raise error_in_name
            warnings.append(f"{error_in_name} Until then, '{formula.name}' is the formula.")
    return warnings


def unknown_names(
    formula: Formula, project: Project, wells: Sequence[Well]
) -> Iterator[FormulaError]:
    known = [*ATTRIBUTES, *project.formula_names(), *(volume.name for volume in project.volumes)]
    curves = [name for well in wells for name in well.curves]
    for name in formula.inputs:
        if name not in known and not any(well.has(name) for well in wells):
            yield unknown_name(formula, name, [*curves, *known])


def clash_with_curve(formula: Formula, wells: Sequence[Well]) -> FormulaError | None:
    """A curve answers to its name in any case."""
    for well in wells:
        if well.curve(formula.name) is not None:
            problem = f"Well '{well.name}' has a curve of that name."
            return formula.name_error(problem, "Rename the formula.")
    return None
