"""Which of a project's stacks are inverted, and to what."""

from typing import NamedTuple

from lithocube.base.errors import require
from lithocube.project.model import Project
from lithocube.workflows.ties.stacks import FULL_STACK, required_angles

LEAST_SPREAD = 8.0  # Degrees. Over less, amplitude changes far less than the noise.
WIDEST_ANGLE = 35.0  # Beyond it the linear reflectivity fails.
_WIDEST_FOR_IP_ALONE = 15.0


class StackChoice(NamedTuple):
    angles: tuple[float, ...]  # Rising.
    warnings: tuple[str, ...]

    @property
    def impedances(self) -> tuple[str, ...]:
        return ("ip", "is") if len(self.angles) > 1 else ("ip",)


def chosen_stacks(project: Project) -> StackChoice:
    """It reads no file. It raises if the stacks cannot be inverted together."""
    present = required_angles(project)
    wanted = tuple(sorted(set(project.inversion.angles)))
    for angle in wanted:
        require(
            angle in present,
            f"The inversion is to use a stack at {angle:g}°, and the project has none.",
            f"Choose from: {_in_words(present)}.",
        )
    angles, note = (wanted, _mixing_note(wanted)) if wanted else _usual_choice(present)
    require(
        len(angles) == 1 or angles[-1] - angles[0] >= LEAST_SPREAD,
        f"The stacks' angles, {_in_words(angles)}, are too close together to give Is: they must "
        f"span at least {LEAST_SPREAD:g}°.",
        "Correct the angles, add a nearer or a farther stack, or invert one stack to Ip alone.",
    )
    warnings = (note, _too_wide(angles), _lone_far_stack(angles))
    return StackChoice(angles, tuple(warning for warning in warnings if warning))


def _usual_choice(present: tuple[float, ...]) -> tuple[tuple[float, ...], str]:
    """A full stack is the sum of the angle stacks: it adds nothing to them, and is not at 0°."""
    if FULL_STACK not in present or len(present) == 1:
        return present, ""
    partial = present[1:]
    if len(partial) > 1:
        return partial, (
            "The full stack is left out, since the angle stacks hold all that it does. If it is "
            "really a stack at 0°, list it among the angles to invert."
        )
    return (FULL_STACK,), (
        f"Only the full stack is inverted, to Ip: one angle stack, at {partial[0]:g}°, cannot give "
        "Is. If the full stack is really a near stack, give it its angle."
    )


def _mixing_note(angles: tuple[float, ...]) -> str:
    if FULL_STACK not in angles or len(angles) == 1:
        return ""
    return "The stack at 0° is taken to be at normal incidence. For a full stack that spoils Is."


def _too_wide(angles: tuple[float, ...]) -> str:
    wide = tuple(angle for angle in angles if angle > WIDEST_ANGLE)
    if not wide:
        return ""
    return (
        f"The linear reflectivity holds to about {WIDEST_ANGLE:g}°, so at {_in_words(wide)} strong "
        "contrasts are misread. Compare the scores of an inversion of the nearer stacks alone."
    )


def _lone_far_stack(angles: tuple[float, ...]) -> str:
    if len(angles) > 1 or angles[0] <= _WIDEST_FOR_IP_ALONE:
        return ""
    return (
        f"One stack at {angles[0]:g}° cannot tell Ip from Is, so its Ip is right only where the "
        "two change together as they do in the wells. Add a near stack."
    )


def _in_words(angles: tuple[float, ...]) -> str:
    return ", ".join(f"{angle:g}°" for angle in angles)
