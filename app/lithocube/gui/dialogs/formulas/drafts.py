"""Formulas while they are being typed, when any of them may be wrong."""

from contextlib import suppress
from dataclasses import dataclass

from lithocube.base.values import replace, unique_name
from lithocube.project.model import Project
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.rockphysics.formulas.tokens import FormulaError
from lithocube.workflows.loading.formula_names import clash_with_curve, unknown_names
from lithocube.workflows.loading.inputs import Inputs

_ANY_EXPRESSION = "0"  # To try a name alone.


@dataclass(eq=False)
class Draft:
    name: str
    expression: str
    known_as: str  # What the other drafts call it, until they have followed a new name.
    saved: Formula | None = None  # None if it is new.


class Drafts:
    def __init__(self, project: Project) -> None:
        self.rows = [
            Draft(each.name, each.expression, each.name, each) for each in project.formulas
        ]

    def add(self) -> None:
        name = unique_name("formula", (row.name.replace("_", " ") for row in self.rows))
        plain = name.replace(" ", "_")
        self.rows.append(Draft(plain, "", plain))

    def follow_name(self, renamed: Draft) -> None:
        """Write its new name into the expressions that use it, if it is one that it may have."""
        taken = {
            name for row in self.rows if row is not renamed for name in (row.name, row.known_as)
        }
        if renamed.name in taken or not _is_valid_name(renamed.name):
            return
        for row in self.rows:
            with suppress(FormulaError):  # A half-typed expression is left for the user to mend.
                formula = Formula(row.known_as, row.expression)
                row.expression = formula.renamed({renamed.known_as: renamed.name}).expression
        renamed.known_as = renamed.name

    def users_of(self, used: Draft) -> list[str]:
        users = []
        for row in self.rows:
            with suppress(FormulaError):
                if row is not used and used.known_as in Formula(row.name, row.expression).inputs:
                    users.append(f"formula '{row.name}'")
        return users

    def new_names(self) -> dict[str, str]:
        """By old name, for every formula that is kept."""
        return {row.saved.name: row.name for row in self.rows if row.saved}

    def checked(self, inputs: Inputs, first: Draft | None = None) -> list[Formula]:
        """Raises for the first fault, looking at one draft before the others."""
        if first is not None:
            Formula(first.name, first.expression)
        following = {row.known_as: row.name for row in self.rows}
        formulas = [Formula(row.name, row.expression) for row in self.rows]
        if first is not None and first.known_as != first.name:  # Its name is being typed.
            formulas = [
                replace(each, expression=each.renamed(following).expression) for each in formulas
            ]
        project = replace(inputs.project, formulas=tuple(formulas))

        wells = [well.raw for well in inputs.wells]
        for row, formula in zip(self.rows, formulas, strict=True):
            if formula == row.saved:  # Its curve may be in a well that is not loaded today.
                continue
            if clash := clash_with_curve(formula, wells):
                raise clash
            for error in unknown_names(formula, project, wells):
                raise error
        return formulas


def _is_valid_name(name: str) -> bool:
    try:
        Formula(name, _ANY_EXPRESSION)
    except FormulaError:
        return False
    return True
