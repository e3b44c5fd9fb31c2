"""What one load has to tell the user: notes, problems, and files that have changed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from lithocube.base.errors import LithocubeError, about_file
from lithocube.formats.source import Source

_CHANGED = "The file has changed since the project was saved, so results may differ."


class LoadReport:
    """Everything is by file path. If `strict`, a bad well or volume stops the load."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.notes: dict[str, list[str]] = {}
        self.problems: dict[str, LithocubeError] = {}
        self.changed: list[str] = []

    @contextmanager
    def attempt(self, source: Source, *, essential: bool = True) -> Iterator[None]:
        """An error inside ends the block, and becomes this file's problem.

        A strict load raises it instead, if the file is `essential`.
        """
        try:
            with about_file(source.path):
                yield
        except LithocubeError as error:
            if self.strict and essential:
                raise
            self.problems[source.path] = error

    def note(self, source: Source, notes: Iterable[str]) -> None:
        """Add the notes that this file does not have yet. An empty note is none."""
        known = self.notes.setdefault(source.path, [])
        fresh = [note for note in notes if note and note not in known]
        known.extend(fresh)

    def check_fingerprint(self, saved: Source, found: Source) -> None:
        """Report a file that is not the one that the project was saved with."""
        if saved.fingerprint is None or saved.fingerprint == found.fingerprint:
            return
        self.changed.append(saved.path)
        self.notes.setdefault(saved.path, []).append(_CHANGED)
