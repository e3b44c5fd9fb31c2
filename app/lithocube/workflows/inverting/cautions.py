"""What an interpreter should know about an inversion's ties and its low-frequency model."""

from lithocube.project.model import Project
from lithocube.survey.grid import Axis
from lithocube.workflows.inverting.solution import Problem, Solution
from lithocube.workflows.ties.results import SurveyTie
from lithocube.workflows.ties.verdicts import tie_warnings

_NOTABLY_BEYOND_LOGS = 100.0  # ms


def tie_cautions(survey: SurveyTie) -> list[str]:
    """This is slow, since it works out each well's chance level."""
    cautions = tie_warnings(survey)
    if not any(survey.wells[name].reliable for name in survey.fitted_to):
        cautions.append(
            "No well that the wavelets come from has a reliable tie, so the inversion may be "
            "wrong even in the sign of a bed. Mend the ties before you classify it."
        )
    return cautions


def model_cautions(project: Project, problem: Problem, solution: Solution, z: Axis) -> list[str]:
    """`z` is that of the output."""
    cautions = [
        *_unknown_horizons(project),
        _no_horizon(problem),
        _beyond_logs(solution, z),
        *_guessed_densities(problem, solution),
    ]
    return [caution for caution in cautions if caution]


def _unknown_horizons(project: Project) -> list[str]:
    known = {horizon.name for horizon in project.horizons}
    return [
        f"The inversion is to ignore a horizon '{name}', and the project has none of that name."
        for name in project.inversion.ignored_horizons
        if name not in known
    ]


def _no_horizon(problem: Problem) -> str:
    layering = problem.layering
    if layering.names or layering.grid.cell_count == 1:
        return ""
    return (
        "No horizon guides the low-frequency model, so it is flat in time, and wrong wherever "
        "the beds dip. Add a horizon."
    )


def _beyond_logs(solution: Solution, z: Axis) -> str:
    top, base = solution.logged
    sides = []
    if z.start < top - _NOTABLY_BEYOND_LOGS:
        sides.append(f"above {top:.0f} ms")
    if z.stop > base + _NOTABLY_BEYOND_LOGS:
        sides.append(f"below {base:.0f} ms")
    if not sides:
        return ""
    return (
        f"No well has the logs {' or '.join(sides)}. There the low-frequency model keeps its last "
        "value, so trust only the changes of impedance, or limit the inversion's window."
    )


def _guessed_densities(problem: Problem, solution: Solution) -> list[str]:
    cautions = []
    for name, tie in solution.survey.wells.items():
        if problem.wells[name].guesses_density and not tie.blind:
            is_used = name in solution.model_wells
            outcome = "the level of Ip is a guess" if is_used else "it is left out"
            cautions.append(f"{name} has no density for the low-frequency model, so {outcome}.")
    return cautions
