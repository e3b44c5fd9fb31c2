"""The inversion of the project as it stands, its scores, and the section inverted by it.

GUI thread only. Each is None until it is current, so that nothing stale is ever shown.
"""

from dataclasses import dataclass
from functools import partial

from PyQt6.QtCore import QObject

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.state.answer import Answer, Question
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.signals import signal
from lithocube.workflows.browsing.slices import Slice
from lithocube.workflows.inverting.cautions import tie_cautions
from lithocube.workflows.inverting.preparing import PreparedInversion, prepare_inversion
from lithocube.workflows.inverting.preview import Preview, preview
from lithocube.workflows.inverting.validation import Validation, validate


@dataclass(frozen=True, eq=False)
class Checks:
    validation: Validation
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class InvertedSection:
    inversion: PreparedInversion
    section: Slice
    traces: Preview


def _check(inversion: PreparedInversion, monitor: Monitor) -> Checks:
    validation = validate(inversion, monitor)
    warnings = (*validation.warnings, *tie_cautions(inversion.survey), *inversion.warnings)
    return Checks(validation, tuple(dict.fromkeys(warnings)))


def _invert(
    inversion: PreparedInversion, section: Slice, zones: tuple[str, ...], monitor: Monitor
) -> InvertedSection:
    cells = section.cells_on(inversion.grid)
    return InvertedSection(inversion, section, preview(inversion, cells, zones, monitor))


class InversionFeed(QObject):
    """It works only while it is awake, which is while the view can be seen."""

    changed = signal()

    def __init__(self, seismic: SeismicFeed) -> None:
        QObject.__init__(self, seismic)
        self.seismic = seismic
        self.session = seismic.session
        self._awake = False
        self._last_section: InvertedSection | None = None
        jobs = self.session.jobs
        self._inversion = Answer[PreparedInversion](jobs, "Preparing the inversion", self._follow)
        self._checks = Answer[Checks](jobs, "Leaving each well out", self._follow)
        self._section = Answer[InvertedSection](jobs, "", self._follow)
        self.session.changed.connect(self._follow)
        seismic.changed.connect(self._follow)

    def wake(self, awake: bool) -> None:
        self._awake = awake
        self._follow()

    def _follow(self) -> None:
        if not self._awake:
            for answer in (self._inversion, self._checks, self._section):
                answer.pause()
            self._last_section = None
            return
        session = self.session
        if self._is_loaded:
            prepare = partial(prepare_inversion, session.inputs, session.snapshot())
            self._inversion.ask(self._question(), prepare)
        if inversion := self.inversion:
            self._checks.ask((inversion,), partial(_check, inversion))
            if section := self.vertical_section:
                work = partial(_invert, inversion, section, session.scheme.zones())
                self._section.ask(self._section_question(), work)
        self._last_section = self._section.to(self._section_question()) or self._last_section
        self.changed.emit()

    @property
    def _is_loaded(self) -> bool:
        return self.session.up_to_date and not self.session.watch.outdated

    def _question(self) -> Question:
        project = self.session.committed
        return (self.session.inputs, self._is_loaded, project.tie, project.inversion)

    def _section_question(self) -> Question:
        return (self.inversion, self.vertical_section, self.session.scheme.zones())

    @property
    def inversion(self) -> PreparedInversion | None:
        return self._inversion.to(self._question())

    @property
    def refusal(self) -> LithocubeError | None:
        """Why the project cannot be inverted."""
        return self._inversion.error_of(self._question())

    @property
    def checks(self) -> Checks | None:
        return self._checks.to((self.inversion,))

    @property
    def why_no_checks(self) -> str:
        return self._checks.refusal_of((self.inversion,))

    @property
    def vertical_section(self) -> Slice | None:
        """A time slice or a horizon would need the whole cube inverted."""
        shown = self.seismic.slice
        return None if shown is None or shown.is_map else shown

    @property
    def section(self) -> InvertedSection | None:
        """As the user steps from line to line, the last one stays until the next has come."""
        last = self._last_section
        if last is None or self.vertical_section is None or self.why_no_section:
            return None
        return last if last.inversion is self.inversion else None

    @property
    def why_no_section(self) -> str:
        return self._section.refusal_of(self._section_question())

    @property
    def was_stopped(self) -> bool:
        stopped_checks = self._checks.was_stopped((self.inversion,))
        return stopped_checks or self._inversion.was_stopped(self._question())

    def resume(self) -> None:
        """Begin again what the user stopped from the status bar."""
        (self._checks if self.inversion else self._inversion).forget()
        self._follow()
