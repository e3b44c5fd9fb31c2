"""The choices that are made in reading a volume, each with its reason."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from lithocube.base.errors import LithocubeError
from lithocube.formats.findings import Findings
from lithocube.formats.segy.source import VolumeFile

Value = TypeVar("Value", covariant=True)
Settled = TypeVar("Settled")


@dataclass(frozen=True)
class Choice(Generic[Value]):
    """What a file's evidence says of one thing. The reason is a sentence."""

    value: Value
    reason: str
    warning: str = ""
    is_firm: bool = True  # False for a default or a guess, which contradicts nothing.


class Decision(NamedTuple):
    """A choice as it was settled, for showing."""

    subject: str
    value: str
    reason: str


def warned(value: Settled, reason: str) -> Choice[Settled]:
    """A choice whose reason the user should hear without asking."""
    return Choice(value, reason, warning=reason)


def _in_words(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


class Ledger:
    """Settles each choice between the project and the file, and keeps the reasons."""

    def __init__(self, given: VolumeFile, fingerprint: str) -> None:
        self.decisions: list[Decision] = []
        self.findings = Findings()
        self.knows_map_unit = False  # There are coordinates, and their unit is not just assumed.
        self.file_has_changed = given.fingerprint not in (None, fingerprint)
        # Lithocube 1.0 saved no xy_unit, and took most headers at their face value.
        self.is_from_first_release = given.fingerprint == fingerprint and given.xy_unit is None

    def settle(
        self,
        subject: str,
        given: Settled | None,
        detect: Callable[[], Choice[Settled]],
        *,
        setting: str = "",
        face_value: Settled | None = None,
        words: Callable[[Settled], str] = _in_words,
        is_checked: bool = False,
    ) -> Settled:
        """The given value or, if there is none, the detected one.

        A choice with a `setting` must not outlive a change in the file's own headers.
        `face_value` is what the first release detected: if it saved that, no user chose it.
        With `is_checked`, what it saved is kept, but a contradiction is pointed out.
        """
        try:
            found = detect()
        except LithocubeError:
            if given is None:
                raise
            return self.record(subject, Choice(given, "Set in the project."), words)
        if given is None:
            return self.record(subject, found, words)
        if given == found.value:
            return self.record(subject, Choice(given, found.reason), words)
        if not found.is_firm:
            return self.record(subject, Choice(given, "Set in the project."), words)

        saved = words(given)
        stated = words(found.value)
        if self.file_has_changed and setting:
            raise LithocubeError(
                f"The file has changed, and gives {setting} {stated} where the project has "
                f"{saved}. {found.reason}",
                f"Remove {setting} from the project, or add the volume again. To keep the "
                "setting, remove the volume's fingerprint.",
            )
        if self.is_from_first_release and given == face_value:
            warning = (
                f"{subject} is read as {stated}, not as the {saved} that an earlier Lithocube "
                f"saved. {found.reason}"
            )
            return self.record(subject, Choice(found.value, found.reason, warning), words)
        reason = f"Set in the project. The file gives {stated}: {found.reason}"
        warning = ""
        if is_checked and (self.is_from_first_release or self.file_has_changed):
            warning = (
                f"{subject} are {saved} in the project, but the file gives {stated}: check them."
            )
        return self.record(subject, Choice(given, reason, warning), words)

    def record(
        self, subject: str, choice: Choice[Settled], words: Callable[[Settled], str] = _in_words
    ) -> Settled:
        self.decisions.append(Decision(subject, words(choice.value), choice.reason))
        if choice.warning:
            self.findings.warn(choice.warning)
        return choice.value
