"""Reading a changed file as if it were new, to compare what it says with the saved choices.

Every field of a source is compared, unless its kind's module names it as the user's own.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.workflows.loading.changes.choices import (
    AnySource,
    left_to_detection,
    made_choices,
    with_choice,
)
from lithocube.workflows.loading.changes.contradictions import (
    Difference,
)

Reading = TypeVar("Reading")


class Comparison(NamedTuple):
    differences: Sequence[Difference]
    cautions: Sequence[str] = ()  # What of the project may be stale, though nothing proves it.


def read_afresh(
    saved: AnySource, own: Collection[str], read: Callable[[AnySource], Reading]
) -> Reading:
    """With only the `own` choices or, if the file needs more, with as few as it can be read by."""
    try:
        return read(left_to_detection(saved, own))
    except LithocubeError as error:
        failure = error

    source = replace(saved, fingerprint=None)
    reading = None
    for choice in made_choices(saved, own):
        fewer = with_choice(source, choice.key, choice.default)
        with suppress(LithocubeError):
            reading = read(fewer)
            source = fewer
    if reading is None:
        raise failure
    return reading


def unconfirmed(guessed: Sequence[Difference], unstated: Collection[str]) -> list[str]:
    return [
        f"The file does not state its {each.subject}, so the saved one ({each.saved}) is used."
        for each in guessed
        if each.key[-1] in unstated
    ]
