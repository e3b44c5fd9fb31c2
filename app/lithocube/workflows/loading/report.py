"""What one load has to tell the user: notes, problems, and files that have changed."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from lithocube.base.errors import LithocubeError, about_file
from lithocube.base.values import replace
from lithocube.formats.source import FileStamp, Source, current_fingerprint, fingerprint
from lithocube.workflows.loading.cache import FileKey
from lithocube.workflows.loading.changes.choices import AnySource
from lithocube.workflows.loading.changes.comparison import Comparison
from lithocube.workflows.loading.changes.contradictions import Contradiction

_CHANGED = "The file has changed since the project was saved, so results may differ."


class LoadReport:
    """Everything is by file path. If `strict`, a bad well or volume stops the load."""

    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.notes: dict[str, list[str]] = {}
        self.problems: dict[str, LithocubeError] = {}
        self.stamps: dict[str, FileStamp | None] = {}  # None for a file that was not there.
        self.changed: dict[str, list[str]] = {}  # With what of the project may be stale.
        self.contradictions: list[Contradiction] = []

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

    def key_of(self, source: Source) -> FileKey:
        """A load knows one version of each file: the one that it first looked at."""
        stamp = self.stamps.setdefault(source.path, None) or FileStamp.of(source.path)
        self.stamps[source.path] = stamp
        return FileKey(replace(source, fingerprint=None), stamp)

    def vetted(self, saved: AnySource, compare: Callable[[], Comparison]) -> AnySource:
        """The source to read. Raises if its file has changed and contradicts the saved choices.

        A source without a fingerprint states its choices on purpose, and is left alone.
        """
        self.key_of(saved)
        if saved.fingerprint is None:
            return saved
        # The window loads after every edit, and cannot read each file every time.
        found = fingerprint(saved.path) if self.strict else current_fingerprint(saved.path)
        if found == saved.fingerprint:
            return saved

        differences, cautions = compare()
        if differences:
            contradiction = Contradiction(saved, found, tuple(differences), tuple(cautions))
            self.contradictions.append(contradiction)
            raise contradiction.error()
        self.changed[saved.path] = list(cautions)
        self.note(saved, [_CHANGED, *cautions])
        return replace(saved, fingerprint=found)
