"""Where a changed file no longer says what the project has saved about it, and the two ways on."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.segy.layout import SAMPLE_FORMATS
from lithocube.formats.source import Source
from lithocube.project.model import Project, WellEntry
from lithocube.workflows.loading.changes.choices import AnySource, Key, choices_of, with_choice

_UNSPOKEN = ("roles", "layout", "text")  # They group fields, and add nothing to their names.


class Difference(NamedTuple):
    key: Key
    saved: object
    now: object  # None if the saved choice cannot be right, and no one other is.

    @property
    def subject(self) -> str:
        """Such as "vp unit"."""
        words = [part for part in self.key if part not in _UNSPOKEN]
        return " ".join(words).replace("_", " ")

    def in_words(self, value: object) -> str:
        if value is None:
            return "something else"
        if self.key == ("sample_format",) and isinstance(value, int):
            return SAMPLE_FORMATS[value].description
        if isinstance(value, dict):
            return ", ".join(f"{name} {item}" for name, item in value.items())
        if isinstance(value, float):
            return f"{value:.10g}"
        return str(value) if str(value).strip() else json.dumps(value)

    def __str__(self) -> str:
        now = self.in_words(self.now)
        return f"{self.subject} now {now}, saved as {self.in_words(self.saved)}"

    def as_setting(self) -> str:
        """What to write in the project file, such as `depth.unit to "ft"`."""
        return f"{'.'.join(self.key)} to {json.dumps(self.now, ensure_ascii=False)}"


def differences(saved: Source, detected: Source) -> list[Difference]:
    """A choice that either leaves open is no difference."""
    found = []
    detected_choices = choices_of(detected)
    for key, choice in choices_of(saved).items():
        now = detected_choices.get(key)
        if choice.value is None or now is None or not now.is_made:
            continue
        if not _agrees(choice.value, now.value):
            found.append(Difference(key, choice.value, now.value))
    return found


def with_differences(source: AnySource, taken: Iterable[Difference]) -> AnySource:
    """The source with what the file now says in place of these saved choices."""
    for difference in taken:
        source = with_choice(source, difference.key, difference.now)
    return source


def _agrees(saved: object, now: object) -> bool:
    if isinstance(saved, dict) and isinstance(now, dict):
        return saved.items() <= now.items()  # Columns that the project does not use may be added.
    return saved == now


@dataclass(frozen=True)
class Contradiction:
    """An open question about one source. Until it is answered, the file is not read."""

    saved: Source
    fingerprint: str  # Of the file that was compared.
    differences: tuple[Difference, ...]
    cautions: tuple[str, ...] = ()  # They hold whatever the answer.

    @property
    def summary(self) -> str:
        return "; ".join(str(difference) for difference in self.differences)

    def error(self) -> LithocubeError:
        cause = f"The file has changed, and contradicts the saved choices: {self.summary}."
        settings = ", ".join(difference.as_setting() for difference in self.differences)
        remedy = (
            "Double-click it in the window's Data panel, or edit its entry in the project file: "
            f"to read it as it now says, set {settings}; to keep the saved choices, delete its "
            '"fingerprint".'
        )
        return LithocubeError(" ".join([cause, *self.cautions]), remedy, self.saved.path)


def read_as_files_say(project: Project, contradictions: Sequence[Contradiction]) -> Project:
    """Only the choices that are contradicted are replaced."""
    return _answered(project, contradictions, lambda each: each.differences)


def keep_saved_choices(project: Project, contradictions: Sequence[Contradiction]) -> Project:
    return _answered(project, contradictions, lambda _: ())


def _answered(
    project: Project,
    contradictions: Sequence[Contradiction],
    taken: Callable[[Contradiction], Iterable[Difference]],
) -> Project:
    """The new fingerprint is what records that the question has been answered."""

    def answer(source: AnySource) -> AnySource:
        asked = next((each for each in contradictions if each.saved == source), None)
        if asked is None:
            return source
        return replace(with_differences(source, taken(asked)), fingerprint=asked.fingerprint)

    def answer_well(entry: WellEntry) -> WellEntry:
        first, *others = (answer(source) for source in entry.files)
        return replace(entry.with_first_file(first), more_files=tuple(others))

    return replace(
        project,
        wells=tuple(answer_well(entry) for entry in project.wells),
        volumes=tuple(answer(source) for source in project.volumes),
        horizons=tuple(answer(source) for source in project.horizons),
    )
