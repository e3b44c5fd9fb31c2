"""The open project. Views listen to this object and edit through it. GUI thread only."""

import dataclasses
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, Literal

import numpy as np
from PyQt6.QtCore import QObject
from PyQt6.QtGui import QUndoCommand, QUndoStack

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.base.values import replace
from lithocube.gui.state.jobs import Jobs
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.signals import signal
from lithocube.gui.state.warm_up import warm_main_job, warm_schemes, warm_the_rest
from lithocube.gui.state.well_samples import WellSamples
from lithocube.project.edits import change_scheme
from lithocube.project.model import Project
from lithocube.project.view import View
from lithocube.rockphysics.attributes import describe
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.legend import Legend
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme
from lithocube.survey.samples import Samples
from lithocube.workflows.fits.training import TrainingData
from lithocube.workflows.loading.inputs import InputCache, Inputs, input_settings, load_inputs
from lithocube.workflows.loading.wells import PreparedWell, classify_samples

Tool = Literal["select", "polygon", "rectangle", "ellipse", "pan"]
Change = Callable[[Project], Project]
_Loaded = tuple[Inputs, WellSamples, dict[Scheme, Scheme]]
_NO_SCHEME = PolygonScheme("Polygons")


@dataclasses.dataclass(frozen=True)
class Hover:
    """The sample under the mouse. `position` is inline, crossline and z; `sample` a well's."""

    value: Callable[[str], float]
    code: int = NO_DATA
    sample: int | None = None
    position: tuple[float, float, float] | None = None
    names: tuple[str, ...] = ()


@dataclasses.dataclass(frozen=True)
class Selection:
    """What the user has picked. `target` is what the next shape is drawn for."""

    tool: Tool = "select"
    region: tuple[int, int] | None = None
    code: int | None = None
    target: int | Literal["new", "rule"] = "new"
    confusion: tuple[int, int] | None = None
    scored: Literal["training", "blind", "overall"] = "training"


class _Edit(QUndoCommand):
    def __init__(self, session: "Session", label: str, before: Project, after: Project) -> None:
        super().__init__(label)
        self._session, self._before, self._after = session, before, after

    def redo(self) -> None:
        self._session.show(self._after)

    def undo(self) -> None:
        self._session.show(self._before)


class Session(QObject):
    """`changed` follows any change of project, view, inputs or selection; views use a Memo.

    `project` is what is shown, which during a drag is ahead of `committed`.
    """

    changed = signal()
    opened = signal()
    loaded = signal()
    hovered = signal()
    notice = signal(str)
    failed = signal(object)

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self.undo_stack, self.jobs = QUndoStack(self), Jobs(self)
        self.jobs.failed.connect(self.failed)
        self.committed = self.project = Project()
        self.view, self.selection = View(), Selection()
        self.inputs, self.samples = Inputs(), WellSamples()
        self.hover: Hover | None = None
        self._cache, self._memo = InputCache(), Memo()
        self._requested: tuple | None = None
        self._loaded = input_settings(self.project)

    def open(self, project: Project) -> None:
        for lane in ("load", "fit", "leads", "import"):
            self.jobs.cancel(lane)
        self.view, self.selection, self.hover = project.view, Selection(), None
        self.inputs, self.samples, self._cache = Inputs(), WellSamples(), InputCache()
        self._requested, self._loaded = None, input_settings(Project())
        self.undo_stack.clear()
        self.show(project)
        self.opened.emit()

    def snapshot(self) -> Project:
        """The project as it would be saved. It is a value, so a worker may keep it."""
        return replace(self.committed, view=self.view)

    def edit(self, label: str, change: Change) -> bool:
        """One undo step. An impossible edit is reported and changes nothing."""
        try:
            self.apply(label, change)
        except LithocubeError as error:
            self.end_preview()
            self.failed.emit(error)
            return False
        return True

    def apply(self, label: str, change: Change) -> None:
        """As `edit`, but raises, for dialogs that show the reason themselves."""
        after = change(self.committed)
        if after == self.committed:
            self.end_preview()
        else:
            self.undo_stack.push(_Edit(self, label, self.committed, after))

    def edit_scheme(self, label: str, scheme: Scheme) -> bool:
        return self.edit(label, lambda project: change_scheme(project, scheme))

    def preview(self, change: Change) -> None:
        """Show an edit while it is being dragged. Raises if it is impossible."""
        self._set(change(self.committed))

    @property
    def previewing(self) -> bool:
        return self.project is not self.committed

    def end_preview(self) -> None:
        if self.previewing:
            self._set(self.committed)

    def show(self, project: Project) -> None:
        self.committed = project
        self._set(project)

    def _set(self, project: Project) -> None:
        self.project = project
        rule, position = self.selection.region or (0, 0)
        rules = self.scheme.rules if isinstance(self.scheme, PolygonScheme) else ()
        if not (rule < len(rules) and position < len(rules[rule].regions)):
            self.selection = dataclasses.replace(self.selection, region=None)
        target = self.selection.target
        if not (target in project.class_names() or (target == "rule" and self.selection.region)):
            self.selection = dataclasses.replace(self.selection, target="new")
        if input_settings(project) != self._requested:
            self.reload()
        self.changed.emit()

    def set_view(self, **fields: Any) -> None:
        view = replace(self.view, **fields)
        if view != self.view:
            self.view = view
            self.changed.emit()

    def set_part(self, part: Literal["logs", "section", "leads"], **fields: Any) -> None:
        self.set_view(**{part: replace(getattr(self.view, part), **fields)})

    def select(self, **fields: Any) -> None:
        selection = dataclasses.replace(self.selection, **fields)
        if selection != self.selection:
            self.selection = selection
            self.changed.emit()

    def set_hover(self, hover: Hover | None) -> None:
        if hover or self.hover:
            self.hover = hover
            self.hovered.emit()

    @property
    def up_to_date(self) -> bool:
        """Whether `inputs` belongs to the project as it is now."""
        return self._loaded == input_settings(self.project)

    @property
    def stalled(self) -> bool:
        """Whether a load was cancelled or failed, so that the views lag behind the project."""
        return not (self.up_to_date or self.jobs.busy("load"))

    def current_inputs(self) -> Inputs:
        """For fits and exports, which must not use the data as it was before the last edit."""
        if not self.up_to_date:
            raise LithocubeError(
                "The data is still loading.", "Wait for it, or choose Data > Reload files."
            )
        return self.inputs

    def reload(self) -> None:
        project, cache = replace(self.project, view=self.view), self._cache
        self._requested = input_settings(project)

        def load(monitor: Monitor) -> _Loaded:
            warm_main_job(monitor)
            inputs = load_inputs(project, monitor, extract=True, cache=cache)
            samples, limited = WellSamples(inputs.wells), dict[Scheme, Scheme]()
            for scheme in project.schemes:
                if not scheme.is_complete:
                    with suppress(LithocubeError):
                        limited[scheme] = scheme.completed(TrainingData(inputs, project, monitor))
            active = [project.scheme()] if project.schemes else []
            warm_schemes(active, monitor)
            axes = (name for plot in project.view.crossplots for name in (plot.x, plot.y))
            samples.samples((*axes, *(name for scheme in active for name in scheme.attributes())))
            return inputs, samples, limited

        self.jobs.run(
            "load", load, self._take_inputs, label="Loading" if any(project.sources()) else ""
        )

    def _take_inputs(self, result: _Loaded) -> None:
        self.inputs, self.samples, limited = result
        self.hover = None
        # What was detected is written into the project, which is no edit of the user's.
        previewing = self.previewing
        schemes = tuple(limited.get(scheme, scheme) for scheme in self.project.schemes)
        self.project = replace(self.inputs.resolve(self.project), schemes=schemes)
        self.committed = self.committed if previewing else self.project
        self._requested = self._loaded = input_settings(self.project)
        self.changed.emit()
        self.loaded.emit()
        if self.inputs.notes and self._memo.changed("warmed", len(schemes)):
            self.jobs.run("warm", partial(warm_the_rest, schemes))

    @property
    def scheme(self) -> Scheme:
        return self.project.scheme() if self.project.schemes else _NO_SCHEME

    @property
    def legend(self) -> Legend:
        def make() -> Legend:
            return () if not self.scheme.is_complete else self.scheme.legend(self.project.classes)

        return self._memo.get("legend", (self.scheme, self.project.classes), make)

    @property
    def well(self) -> PreparedWell | None:
        """The well in the log view."""
        return self.inputs.well(self.view.logs.well) or next(iter(self.inputs.wells), None)

    def label(self, name: str, unit: bool = False) -> str:
        words, units = self.project.well_catalogue().label(name), describe(name).unit
        curves = (well.logs.curves.get(name) for well in self.inputs.wells)
        units = units or next((c.unit for c in curves if c and c.unit.strip("_")), "")
        return f"{words} ({units})" if unit and units else words

    def classify(self, samples: Samples, count: int) -> np.ndarray:
        """No data if the samples lack what the scheme needs, as they do until a load ends."""
        scheme = self.scheme
        complete = (
            set(scheme.attributes()) <= samples.values.keys()
            and set(scheme.zones()) <= samples.zones.keys()
        )
        if count and complete and scheme.is_complete:
            return classify_samples(scheme, samples, count)
        return np.full(count, NO_DATA, np.int8)

    def codes(self, source: SampleSource = "logs") -> np.ndarray:
        """The class of every well sample."""
        samples, scheme = self.samples, self.scheme
        return self._memo.get(
            ("codes", source),
            (samples, scheme),
            lambda: self.classify(samples.samples(scheme.attributes(), source), samples.count),
        )

    def _interval(self) -> np.ndarray | None:
        samples, well, interval = self.samples, self.well, self.view.logs.interval
        return self._memo.get(
            "interval", (samples, well, interval), lambda: samples.in_interval(well, interval)
        )

    def shown(self) -> np.ndarray:
        """The well samples that the crossplot shows and the Classes panel counts."""
        view = self.view
        interval = self._interval() if view.logs.interval_filters else None

        def make() -> np.ndarray:
            return self.samples.passing(view) & (True if interval is None else interval)

        return self._memo.get("shown", (self.samples, view.zone, view.filters, interval), make)

    def highlighted(self) -> np.ndarray | None:
        """The samples of the picked confusion cell, or else of the picked depth interval."""
        if (cell := self.selection.confusion) is None:
            return None if self.view.logs.interval_filters else self._interval()
        codes = self.codes(self.view.score_source)
        scored, samples = self.selection.scored, self.samples

        def make() -> np.ndarray:
            counted = [
                scored == "overall" or w.is_blind_to(self.scheme) == (scored == "blind")
                for w in samples.wells
            ]
            return samples.of_wells(counted) & (samples.labels == cell[0]) & (codes == cell[1])

        return self._memo.get("cell", (codes, cell, scored), make)

    def hover_sample(self, sample: int, names: tuple[str, ...] = ()) -> None:
        samples, code = self.samples, int(self.codes()[sample])
        self.set_hover(
            Hover(lambda name: float(samples.values(name)[sample]), code, sample, None, names)
        )
