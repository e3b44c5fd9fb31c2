"""The well samples as the volumes would show them: blurred, with the volumes' bias and noise."""

from functools import partial
from typing import NamedTuple

from lithocube.base.arrays import Codes, Floats
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.state.well_samples import WellSamples
from lithocube.project.model import Project
from lithocube.survey.samples import Samples
from lithocube.workflows.fits.shares import ShareEstimate, estimate_shares
from lithocube.workflows.loading.inputs import Inputs


class _Comparison(NamedTuple):
    """All that the volumes' likeness to the logs depends on."""

    inputs: Inputs
    zone: str | None
    axes: tuple[str, str]


class _Seen(NamedTuple):
    comparison: _Comparison
    estimate: ShareEstimate
    values: dict[str, Floats]  # The wells end to end.


class PlottedWells:
    """What one crossplot shows of the wells: the logs, until they can be shown as seen."""

    def __init__(self, plot: Surface) -> None:
        self._plot = plot
        self._session = plot.session
        self._lane = object()
        self._seen: _Seen | None = None
        self._problem = ""
        plot.destroyed.connect(partial(self._session.jobs.cancel, self._lane))

    @property
    def are_as_seen(self) -> bool:
        return self._current() is not None

    def axis_values(self) -> dict[str, Floats]:
        axes = self._plot.plane.attributes
        seen = self._current()
        if seen is None:
            return self._session.samples.samples(axes).values
        return {name: seen.values[name] for name in axes}

    def codes(self) -> Codes:
        """The class of each sample where it is plotted."""
        session = self._session
        seen = self._current()
        if seen is None:
            return session.codes()
        samples = Samples(seen.values, session.samples.zones)
        classify = partial(session.classify, samples, session.samples.count)
        depends = (session.scheme, *seen.values.values())
        return self._plot.memo.get("codes as seen", depends, classify)

    def notes(self) -> list[str]:
        if self.are_as_seen:
            return ["Wells as the seismic would see them: blurred, with its noise"]
        if self._plot.settings.as_seen and not self._problem:
            return ["Wells as logged, while they are compared with the volumes…"]
        return []

    def warnings(self) -> list[str]:
        if not self._problem:
            return []
        return [f"Wells as logged, not as the seismic would see them. {self._problem}"]

    def follow(self) -> None:
        """Start whatever work the settings call for. A drag calls for none."""
        session = self._session
        comparison = self._comparison() if self._plot.settings.as_seen else None
        names = tuple(dict.fromkeys((*self._plot.plane.attributes, *session.scheme.attributes())))
        if not self._plot.memo.changed("as seen", comparison, names):
            return
        self._problem = ""
        earlier = self._current()
        if comparison is None:
            self._seen = None
            session.jobs.cancel(self._lane)
            return
        estimate = earlier.estimate if earlier else None
        work = partial(_see, comparison, estimate, session.project, names)
        session.jobs.run(self._lane, work, self._take, self._fail)

    def _comparison(self) -> _Comparison:
        session = self._session
        zone = session.view.zone if session.view.zone in session.samples.zones else None
        return _Comparison(session.inputs, zone, self._plot.plane.attributes)

    def _current(self) -> _Seen | None:
        seen = self._seen
        if seen and self._plot.settings.as_seen and seen.comparison == self._comparison():
            return seen
        return None

    def _take(self, seen: _Seen) -> None:
        self._seen = seen
        self._plot.redraw()

    def _fail(self, error: Exception) -> None:
        self._seen = None
        self._problem = str(error)
        self._plot.redraw()
        if not isinstance(error, LithocubeError):  # A bug, which must also be logged.
            self._session.failed.emit(error)


def _see(
    comparison: _Comparison,
    estimate: ShareEstimate | None,
    project: Project,
    names: tuple[str, ...],
    monitor: Monitor,
) -> _Seen:
    """It runs on a worker. `estimate` is that of the same comparison, if one has been made."""
    inputs, zone, axes = comparison
    if estimate is None:
        inputs.check_unchanged()
        estimate = estimate_shares(inputs, project, zone, axes, monitor)
    by_well = []
    for well in inputs.wells:
        monitor.check()
        by_well.append(estimate.as_seen(well, names))
    values = {name: WellSamples.joined([seen[name] for seen in by_well]) for name in names}
    return _Seen(comparison, estimate, values)
