"""A formula as it is saved, and what several of them rest on."""

import difflib
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from functools import lru_cache

from lithocube.base.errors import require
from lithocube.base.values import Value
from lithocube.rockphysics.attributes import ATTRIBUTES
from lithocube.rockphysics.formulas.evaluation import evaluate
from lithocube.rockphysics.formulas.functions import Values
from lithocube.rockphysics.formulas.parser import FUNCTIONS, Name, Step, parse
from lithocube.rockphysics.formulas.tokens import Fault, FormulaError, Place, as_typed
from lithocube.rockphysics.recipes import AS_SUPPLIED, Recipe

MOST_FORMULAS = 100
_LONGEST_NAME = 40
_MOST_STEPS = 1000  # Of a formula with all that it uses, which are compiled as one loop.


class Formula(Value, frozen=True):
    name: str
    expression: str

    def __post_init__(self) -> None:
        if problem := _problem_with_name(self.name):
            raise self.name_error(problem)
        parse(self.name, self.expression)

    @property
    def steps(self) -> tuple[Step, ...]:
        """Equal for two expressions that differ only in spaces or in needless brackets."""
        return parse(self.name, self.expression)

    @property
    def mentions(self) -> list[Name]:
        return [step for step in self.steps if isinstance(step, Name)]

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(mention.text for mention in self.mentions))

    def recipe(self) -> Recipe:
        return Recipe(self.name, self.inputs, self._compute)

    def _compute(self, *ingredients: Values) -> Values | float:
        return evaluate(self.steps, dict(zip(self.inputs, ingredients, strict=True)))

    def in_words(self) -> str:
        return f"{self.name} = {' '.join(self.expression.split())}"

    def renamed(self, new_names: Mapping[str, str]) -> "Formula":
        """Under its new name, and with the new names of the formulas that it uses."""
        text = self.expression
        for mention in reversed(self.mentions):  # From the end, so that the places hold.
            if mention.text in new_names:
                start, end = mention.place
                text = text[:start] + as_typed(new_names[mention.text]) + text[end:]
        return Formula(new_names.get(self.name, self.name), text)

    def name_error(self, problem: str, remedy: str = "Choose another name.") -> FormulaError:
        return FormulaError.of(Fault(self.name, self.expression, None, problem, remedy))

    def error_at(self, used: str, problem: str, remedy: str = "") -> FormulaError:
        """Points at where it first uses a name."""
        place = next(mention.place for mention in self.mentions if mention.text == used)
        return FormulaError.of(Fault(self.name, self.expression, place, problem, remedy))


def _problem_with_name(name: str) -> str:
    if not name.strip():
        return "It has no name."
    if len(name) > _LONGEST_NAME:
        return f"Its name is longer than {_LONGEST_NAME} characters."
    has_quotes = any(mark in name for mark in '"“”')
    if name != name.strip() or not name.isprintable() or has_quotes:
        return "A name has no quotation mark or line break, and no space at either end."
    if name.casefold() in ATTRIBUTES or name.endswith(AS_SUPPLIED):
        return "That is the name of a built-in attribute."
    if name.casefold() in FUNCTIONS:
        return "That is the name of a function."
    return ""


def behind(
    formulas: Iterable[Formula], names: Iterable[str], given: Container[str] = ()
) -> list[Formula]:
    """The formulas that make these names, each after those that it uses.

    What is `given` is not made, even if a formula has its name.
    """
    waiting = {formula.name: formula for formula in formulas if formula.name not in given}
    ordered: list[Formula] = []

    def visit(name: str) -> None:
        formula = waiting.pop(name, None)
        if formula is not None:
            for used in formula.inputs:
                visit(used)
            ordered.append(formula)

    for name in names:
        visit(name)
    return ordered


def ingredients(
    formulas: Iterable[Formula], names: Iterable[str], given: Container[str] = ()
) -> tuple[str, ...]:
    """These names, with each formula replaced by the attributes and curves that it rests on."""
    wanted = list(names)
    used = behind(formulas, wanted, given)
    made = {formula.name for formula in used}
    mentioned = [name for formula in used for name in formula.inputs]
    return tuple(name for name in dict.fromkeys([*wanted, *mentioned]) if name not in made)


def user_of(formulas: Sequence[Formula], names: Iterable[str], used: str) -> Formula | None:
    """The first formula behind these names that itself mentions `used`."""
    return next((each for each in behind(formulas, names) if used in each.inputs), None)


@lru_cache(maxsize=16)  # A project is checked at every move of a drag.
def check_together(formulas: tuple[Formula, ...]) -> None:
    """Raises unless they have names of their own, and each can be worked out from the others."""
    require(len(formulas) <= MOST_FORMULAS, f"A project has at most {MOST_FORMULAS} formulas.")
    taken: set[str] = set()
    for formula in formulas:
        if formula.name.casefold() in taken:
            raise formula.name_error("Another formula has that name.")
        taken.add(formula.name.casefold())
    for formula in formulas:
        used = behind(formulas, [formula.name])
        _require_no_circle(formula, used)
        if sum(len(each.steps) for each in used) > _MOST_STEPS:
            problem = f"With the formulas that it uses, it has more than {_MOST_STEPS} terms."
            whole = Place(0, len(formula.expression))
            raise FormulaError.of(
                Fault(formula.name, formula.expression, whole, problem, "Simplify it.")
            )


def _require_no_circle(formula: Formula, used: Sequence[Formula]) -> None:
    if not any(formula.name in each.inputs for each in used):
        return
    for name in formula.inputs:
        if formula in behind(used, [name]):
            problem = f"'{name}' is made from '{formula.name}', so they go round in a circle."
            if name == formula.name:
                problem = "It uses itself, which goes round in a circle."
            raise formula.error_at(name, problem, "Make it from other attributes.")


def unknown_name(formula: Formula, name: str, known: Collection[str]) -> FormulaError:
    by_lower_case = {each.casefold(): each for each in known if each != formula.name}
    close = difflib.get_close_matches(name.casefold(), by_lower_case, n=1)
    remedy = "Check its spelling, or add the data that holds it."
    if close:
        remedy = f"Did you mean {as_typed(by_lower_case[close[0]])}?"
    problem = f"'{name}' is not an attribute, a curve, a volume or a formula."
    return formula.error_at(name, problem, remedy)
