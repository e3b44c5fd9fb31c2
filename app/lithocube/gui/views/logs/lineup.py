"""Which wells the log view shows, in which order, and with what."""

from lithocube.base.values import Range
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.layout import ColumnKind, Contents, ScaledCurves, Strip, lay_out
from lithocube.gui.views.logs.levels import WellLevels, levels_of, top_key
from lithocube.gui.views.logs.scales import scale_of, typed_scale
from lithocube.project.view import LogDomain
from lithocube.workflows.loading.wells import PreparedWell

_MARGIN = 0.01  # Above and below the logs, as a share of their length.
_LEAST_MARGIN = 0.1


def chosen_wells(session: Session) -> tuple[PreparedWell, ...]:
    """From the left. The current well is always among them: first, if it was not chosen."""
    names = session.view.logs.wells
    if names is None:
        return session.inputs.wells
    found = [session.inputs.well(name) for name in dict.fromkeys(names)]
    wells = tuple(well for well in found if well)
    current = session.well
    return wells if current is None or current in wells else (current, *wells)


def show_wells(session: Session, names: list[str]) -> None:
    """Put these side by side. If the current well is not among them, the first becomes it."""
    is_all = names == [well.name for well in session.inputs.wells]
    wells = None if is_all else tuple(names)
    if session.well and session.well.name in names:
        session.set_part("logs", wells=wells)
    else:
        session.set_part("logs", wells=wells, well=names[0], interval=None)


def top_names(session: Session) -> list[str]:
    """The tops of the chosen wells, each once, in the order in which they are drilled."""
    spelling: dict[str, str] = {}
    order: list[str] = []
    for well in chosen_wells(session):
        place = len(order)  # A new top goes above the next one down that is already listed.
        for top in reversed(well.tops):
            key = top_key(top.name)
            if key in spelling:
                place = order.index(key)
            else:
                spelling[key] = top.name
                order.insert(place, key)
    return [spelling[key] for key in order]


def set_axis(session: Session, domain: LogDomain, flatten_on: str | None) -> None:
    """If the view is zoomed, it stays on the same rock of the current well."""
    view = session.view.logs
    depths = None
    if session.well and view.depths:
        in_view = levels_of(session.well, view.domain, view.flatten_on).pick(view.depths)
        depths = in_view and levels_of(session.well, domain, flatten_on).span(in_view.interval)
    if depths and depths[0] == depths[1]:
        depths = None
    session.set_part("logs", domain=domain, flatten_on=flatten_on, depths=depths)


def fitted_levels(strips: tuple[Strip, ...]) -> Range:
    logged = [strip.levels.logged for strip in strips if strip.is_drawn]
    top = min((top for top, _ in logged), default=0.0)
    base = max((base for _, base in logged), default=1.0)
    margin = max((base - top) * _MARGIN, _LEAST_MARGIN)
    return top - margin, base + margin


class Lineup:
    """If the chosen wells do not all fit, it shows the current one and those that follow it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._memo = Memo()
        self._leftmost: str | None = None
        session.opened.connect(self._forget_wells)

    def _forget_wells(self) -> None:
        """Or the logs of every project that was ever open would stay in memory."""
        self._memo = Memo()

    def strips(self, left: float, width: float) -> tuple[Strip, ...]:
        session = self._session
        view = session.view.logs
        settings = (view.wells, view.domain, view.flatten_on, view.tracks, view.scales)
        depends = (session.samples, session.well, settings, view.seismic, session.units)
        return self._memo.get("strips", (*depends, left, width), lambda: self._lay_out(left, width))

    def _lay_out(self, left: float, width: float) -> tuple[Strip, ...]:
        wells = chosen_wells(self._session)
        if not wells:
            return ()
        contents = Contents(self._tracks(wells), self._kinds(wells))
        shown = self._those_that_fit(wells, contents.wells_that_fit(len(wells), width))
        return lay_out([self._levels(well) for well in shown], contents, left, width)

    def _those_that_fit(
        self, wells: tuple[PreparedWell, ...], count: int
    ) -> tuple[PreparedWell, ...]:
        """The wells stay where they are while the current one is in view, as after a click."""
        names = [well.name for well in wells]
        assert self._session.well is not None
        current = names.index(self._session.well.name)
        first = names.index(self._leftmost) if self._leftmost in names else current
        if self._memo.changed("count", count, names) or not first <= current < first + count:
            first = current
        first = max(0, min(first, len(wells) - count))
        self._leftmost = names[first]
        return wells[first : first + count]

    def _levels(self, well: PreparedWell) -> WellLevels:
        view = self._session.view.logs
        axis = (view.domain, view.flatten_on)
        return self._memo.get(("levels", well.name), (well, axis), lambda: levels_of(well, *axis))

    def _tracks(self, wells: tuple[PreparedWell, ...]) -> tuple[ScaledCurves, ...]:
        view = self._session.view.logs
        units = self._session.units
        typed = [typed_scale(view, names) for names in view.tracks if names]

        def scaled() -> tuple[ScaledCurves, ...]:
            return tuple(ScaledCurves(one.curves, scale_of(one, wells, units)) for one in typed)

        conditioned = [well.fine for well in wells]
        return self._memo.get("tracks", (conditioned, typed, units), scaled)

    def _kinds(self, wells: tuple[PreparedWell, ...]) -> tuple[ColumnKind, ...]:
        kinds: list[ColumnKind] = ["Class"]
        if any(well.labels.any() for well in wells):
            kinds.append("Label")
        if self._session.view.logs.seismic and any(well.seismic for well in wells):
            kinds.append("Seismic")
        return tuple(kinds)
