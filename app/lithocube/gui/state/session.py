"""The open project. Views listen to this object and edit through it. GUI thread only."""

import dataclasses
from collections.abc import Callable
from functools import partial
from typing import Literal, Unpack, overload

import numpy as np
from PyQt6.QtCore import QObject
from PyQt6.QtGui import QUndoCommand, QUndoStack

from lithocube.base.arrays import Codes, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.values import replace
from lithocube.gui.docks import Dock
from lithocube.gui.state.input_watch import InputWatch, Stamps
from lithocube.gui.state.jobs import Jobs
from lithocube.gui.state.load_job import Loaded, load_for_views
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.selection import Selection, SelectionFields
from lithocube.gui.state.signals import signal
from lithocube.gui.state.view_fields import (
    InversionFields,
    LeadsFields,
    LogFields,
    ModellingFields,
    SectionFields,
    TieFields,
    ViewFields,
)
from lithocube.gui.state.warm_up import warm_the_rest
from lithocube.gui.state.well_samples import WellSamples
from lithocube.project.edits import change_scheme
from lithocube.project.model import Project
from lithocube.project.view import View
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.rockphysics.units import Values
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.legend import Legend
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme
from lithocube.survey.samples import Samples
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.inputs import Inputs, input_settings
from lithocube.workflows.loading.wells import PreparedWell, classify_samples
from lithocube.workflows.ties.verdicts import stack_title

Change = Callable[[Project], Project]

_NO_SCHEME = PolygonScheme("Polygons")  # Stands in until the project has one.
# The jobs whose answers would be written into the wrong project, if another were opened.
_PROJECT_LANES = ("load", "fit", "leads", "import")
_RESULT_LANES = ("fit", "leads")  # Their jobs work on what `current_inputs` last gave.


@dataclasses.dataclass(frozen=True)
class Hover:
    """The sample under the mouse."""

    value: Callable[[str], float]  # Of an attribute there; NaN if it is not known.
    code: int = NO_DATA
    sample: int | None = None  # If it is a well's, its position in `Session.samples`.
    position: tuple[float, float, float] | None = None  # Inline, crossline and z.
    names: tuple[str, ...] = ()  # The attributes that the view under the mouse shows.


class _Edit(QUndoCommand):
    """A project is a value, so a step of undo is just the project before and after."""

    def __init__(self, label: str, show: Callable[[Project], None], old: Project, new: Project):
        super().__init__(label)
        self._show = show
        self._old = old
        self._new = new

    def redo(self) -> None:
        self._show(self._new)

    def undo(self) -> None:
        self._show(self._old)


class Session(QObject):
    """The project, how it is viewed, what is picked, and the data loaded for it.

    `project` is what is shown, which during a drag is ahead of `committed`. A worker must not
    touch the session: hand it `snapshot()` and `current_inputs()`, which do not change.
    """

    changed = signal()  # The project, view, inputs or selection. Views use a Memo to see which.
    opened = signal()  # Another project has replaced this one.
    loaded = signal()  # `inputs` and `samples` are new.
    hovered = signal()
    dock_wanted = signal(Dock)  # A view asks for another panel to be shown.
    notice = signal(str)  # For the status bar.
    failed = signal(Exception)  # For a message box.

    def __init__(self, parent: QObject) -> None:
        QObject.__init__(self, parent)
        self.undo_stack = QUndoStack(self)
        self.jobs = Jobs(self)
        self.jobs.failed.connect(self.failed.emit)
        self.committed = Project()
        self.project = self.committed
        self.view = View()
        self.selection = Selection()
        self.hover: Hover | None = None
        self.inputs = Inputs()
        self.samples = WellSamples()
        self.inputs_in_use = self.inputs  # What `current_inputs` last gave.
        for lane in _RESULT_LANES:
            self.jobs.guard(lane, lambda: self.inputs_in_use.check_unchanged)
        self.watch = InputWatch(self)
        self.watch.changed.connect(self.changed.emit)
        self.watch.settled.connect(self.reload)
        self.projects_opened = 0  # For a job to tell whether its project is still the open one.
        # Of a labelled and a classified code. The Score panel, which counts them, sets this.
        self.samples_in_cell: Callable[[int, int], Mask | None] = lambda _label, _code: None
        self._cache = InputCache()
        self._memo = Memo()
        # The `input_settings` of the last load that was asked for, and of the last that arrived.
        self._requested: tuple[object, ...] | None = None
        self._loaded = input_settings(self.project)

    def open(self, project: Project) -> None:
        """Start afresh with another project, and begin to load its files."""
        for lane in _PROJECT_LANES:
            self.jobs.cancel(lane)
        self.view = project.view
        self.selection = Selection()
        self.hover = None
        self.inputs = Inputs()
        self.samples = WellSamples()
        self.inputs_in_use = self.inputs
        self.watch.watch({})
        self.projects_opened += 1
        self._cache = InputCache()
        self._requested = None
        self._loaded = input_settings(Project())
        self.undo_stack.clear()
        self.show(project)
        self.opened.emit()

    def snapshot(self) -> Project:
        """The project as it would be saved. It is a value, so a worker may keep it."""
        return replace(self.committed, view=self.view)

    # Editing the project.

    def edit(self, label: str, change: Change) -> bool:
        """One undo step. An impossible edit is reported, changes nothing and returns False."""
        try:
            self.apply(label, change)
        except LithocubeError as error:
            self.end_preview()
            self.failed.emit(error)
            return False
        return True

    def apply(self, label: str, change: Change) -> None:
        """As `edit`, but raises, for dialogs that show the reason themselves."""
        edited = change(self.committed)
        if edited == self.committed:
            self.end_preview()
        else:
            self.undo_stack.push(_Edit(label, self.show, self.committed, edited))

    def edit_scheme(self, label: str, scheme: Scheme) -> bool:
        return self.edit(label, lambda project: change_scheme(project, scheme))

    def preview(self, change: Change) -> None:
        """Show an edit while it is being dragged. Raises if it is impossible."""
        self._set_project(change(self.committed))

    @property
    def previewing(self) -> bool:
        return self.project is not self.committed

    def end_preview(self) -> None:
        if self.previewing:
            self._set_project(self.committed)

    def show(self, project: Project) -> None:
        """Commit a project without adding a step of undo."""
        self.committed = project
        self._set_project(project)

    def _set_project(self, project: Project) -> None:
        earlier_scheme = self.scheme.name
        self.project = project
        if self.scheme.name != earlier_scheme:  # The same position holds another polygon there.
            self.selection = dataclasses.replace(self.selection, region=None)
        self.selection = self.selection.within(project, self.scheme)
        if input_settings(project) != self._requested:
            self.reload()
        self.changed.emit()

    # Changing what is viewed and picked. Each emits once, and only if something differs.

    def set_view(self, **fields: Unpack[ViewFields]) -> None:
        self._set_view(replace(self.view, **fields))

    @overload
    def set_part(self, part: Literal["logs"], **fields: Unpack[LogFields]) -> None: ...
    @overload
    def set_part(self, part: Literal["section"], **fields: Unpack[SectionFields]) -> None: ...
    @overload
    def set_part(self, part: Literal["leads"], **fields: Unpack[LeadsFields]) -> None: ...
    @overload
    def set_part(self, part: Literal["modelling"], **fields: Unpack[ModellingFields]) -> None: ...
    @overload
    def set_part(self, part: Literal["tie"], **fields: Unpack[TieFields]) -> None: ...
    @overload
    def set_part(self, part: Literal["inversion"], **fields: Unpack[InversionFields]) -> None: ...
    def set_part(self, part: str, **fields: object) -> None:
        """Change some fields of one panel's view: `set_part("section", inline=120)`."""
        changed_part = replace(getattr(self.view, part), **fields)
        self._set_view(replace(self.view, **{part: changed_part}))

    def _set_view(self, view: View) -> None:
        if view != self.view:
            self.view = view
            self.changed.emit()

    def select(self, **fields: Unpack[SelectionFields]) -> None:
        selection = dataclasses.replace(self.selection, **fields)
        if selection != self.selection:
            self.selection = selection
            self.changed.emit()

    def set_hover(self, hover: Hover | None) -> None:
        if hover or self.hover:
            self.hover = hover
            self.hovered.emit()

    def hover_sample(self, sample: int, names: tuple[str, ...] = ()) -> None:
        """Hover over one of the well samples."""
        samples = self.samples

        def value(name: str) -> float:
            return float(samples.values(name)[sample])

        code = int(self.codes()[sample])
        self.set_hover(Hover(value, code, sample=sample, names=names))

    # Loading the project's files.

    @property
    def up_to_date(self) -> bool:
        """Whether `inputs` belongs to the project as it is now."""
        return self._loaded == input_settings(self.project)

    @property
    def stalled(self) -> bool:
        """Whether a load was cancelled or failed, so that the views lag behind the project."""
        return not (self.up_to_date or self.jobs.busy("load"))

    def current_inputs(self) -> Inputs:
        """For fits and exports, which must not use data from before an edit or a file's change."""
        remedy = "Wait for it, or choose Data > Reload files."
        if self.watch.outdated:
            cause = "The file has changed, and is yet to be read again."
            raise LithocubeError(cause, remedy, min(self.watch.outdated))
        if not self.up_to_date:
            raise LithocubeError("The data is still loading.", remedy)
        self.inputs_in_use = self.inputs
        return self.inputs

    def seismic_stamps(self) -> Stamps:
        """Which version of each volume and horizon is loaded; None if the disk has another."""
        project = self.inputs.project
        paths = {source.path for source in (*project.volumes, *project.horizons)}
        loaded = {path: self.inputs.stamps.get(path) for path in paths}
        return loaded | dict.fromkeys(paths & self.watch.outdated)

    def reload(self) -> None:
        project = replace(self.project, view=self.view)
        self._requested = input_settings(project)
        load = partial(load_for_views, project, self._cache)
        label = "Loading" if any(project.sources()) else ""
        self.jobs.run("load", load, self._take_inputs, label=label)

    def _take_inputs(self, loaded: Loaded) -> None:
        self.inputs = loaded.inputs
        self.samples = loaded.samples
        self.watch.watch(self.inputs.stamps)
        self.hover = None

        # What was detected is written into the project, which is no edit of the user's.
        was_previewing = self.previewing
        schemes = tuple(loaded.completed.get(scheme, scheme) for scheme in self.project.schemes)
        self.project = replace(self.inputs.resolve(self.project), schemes=schemes)
        if not was_previewing:
            self.committed = self.project
        self._loaded = input_settings(self.project)
        self._requested = self._loaded

        self.changed.emit()
        self.loaded.emit()
        if self.inputs.notes and self._memo.changed("warmed", len(schemes)):
            self.jobs.run("warm", partial(warm_the_rest, schemes))

    # What views derive from the above. An array stays the same object until its content changes.

    @property
    def scheme(self) -> Scheme:
        """The active scheme."""
        project = self.project
        if not project.schemes:
            return _NO_SCHEME
        depends = (project.schemes, project.active_scheme, project.settings, project.formulas)
        return self._memo.get("scheme", depends, project.scheme)

    @property
    def legend(self) -> Legend:
        scheme = self.scheme
        classes = self.project.classes

        def make() -> Legend:
            return scheme.legend(classes) if scheme.is_complete else ()

        return self._memo.get("legend", (scheme, classes), make)

    @property
    def well(self) -> PreparedWell | None:
        """The well in the log view: the chosen one, or else the first."""
        chosen = self.inputs.well(self.view.logs.well)
        return chosen or next(iter(self.inputs.wells), None)

    @property
    def units(self) -> UnitSystem:
        return UnitSystem(self.view.feet)

    def title(self, name: str) -> str:
        """An attribute with the user's unit, for values that have passed through `shown_value`."""
        unit = describe(name).unit
        if self.units.converts(unit):
            return self.units.title(self.label(name), unit)
        return self.label(name, unit=True)

    def shown_value(self, name: str, values: Values) -> Values:
        """An attribute in the user's unit. A file's own curves stay as they are in the file."""
        return self.units.shown(values, describe(name).unit)

    def label(self, name: str, unit: bool = False) -> str:
        """An attribute or curve as the user reads it; with its `unit` in brackets, if asked."""
        angles = {volume.name: volume.angle for volume in self.project.volumes}
        angle = angles.get(name)
        words = self.project.well_catalogue().label(name) if angle is None else stack_title(angle)
        if not unit:
            return words
        symbol = describe(name).unit or self.samples.curve_unit(name)
        return f"{words} ({symbol})" if symbol else words

    def classify(self, samples: Samples, count: int) -> Codes:
        """No data if the samples lack what the scheme needs, as they do until a load ends."""
        scheme = self.scheme
        has_attributes = set(scheme.attributes()) <= samples.values.keys()
        has_zones = set(scheme.zones()) <= samples.zones.keys()
        if count and has_attributes and has_zones and scheme.is_complete:
            return classify_samples(scheme, samples, count)
        return np.full(count, NO_DATA, np.int8)

    def codes(self, source: SampleSource = "logs") -> Codes:
        """The class of every well sample."""
        samples = self.samples
        scheme = self.scheme

        def make() -> Codes:
            needed = samples.samples(scheme.attributes(), source)
            return self.classify(needed, samples.count)

        return self._memo.get(("codes", source), (samples, scheme), make)

    def shown(self) -> Mask:
        """The well samples that the crossplot shows and the Classes panel counts."""
        view = self.view
        in_interval = self._in_interval() if view.logs.interval_filters else None

        def make() -> Mask:
            passing = self.samples.passing(view)
            return passing if in_interval is None else passing & in_interval

        return self._memo.get("shown", (self.samples, view.zone, view.filters, in_interval), make)

    def highlighted(self) -> Mask | None:
        """The samples of the picked confusion cell, or else of the picked depth interval."""
        if self.selection.confusion is not None:
            return self.samples_in_cell(*self.selection.confusion)
        if self.view.logs.interval_filters:
            return None
        return self._in_interval()

    def _in_interval(self) -> Mask | None:
        well = self.well
        interval = self.view.logs.interval
        make = partial(self.samples.in_interval, well, interval)
        return self._memo.get("interval", (self.samples, well, interval), make)
