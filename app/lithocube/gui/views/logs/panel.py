"""The log view with its controls."""

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.interval import fill_interval_menu
from lithocube.gui.views.logs.plot import LogPlot
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import Chooser, column, menu_button, row, under_bar
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.labels import plain_label

_MOST_TRACKS = 8
_CURVES_PER_TRACK = 3
_NARROWEST_CHOOSER = 56  # Pixels.


class LogPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self.plot = LogPlot(session)

        self.well: Chooser[str] = Chooser("The well shown", 4)
        self.well.setMinimumWidth(_NARROWEST_CHOOSER)
        self.well.chosen.connect(self._show_well)
        self.zone: Chooser[str | None] = Chooser("Crossplots show only the samples in this zone", 4)
        self.zone.setMinimumWidth(_NARROWEST_CHOOSER)
        self.zone.chosen.connect(self._keep_to_zone)
        options = menu_button(
            "Options", self._fill_options, "Tracks, and what a dragged depth interval does"
        )
        bar = row("well", (self.well, 1), "zone", (self.zone, 1), options)
        self.setLayout(under_bar(bar, self.plot))

        session.changed.connect(self._follow)
        self._follow()

    def _show_well(self, name: str) -> None:
        self._session.set_part("logs", well=name, depths=None, interval=None)

    def _keep_to_zone(self, name: str | None) -> None:
        self._session.set_view(zone=name)

    def _follow(self) -> None:
        session = self._session
        shown = session.well
        zone = session.view.zone
        if not self._memo.changed("controls", session.inputs, shown, session.project.zones, zone):
            return
        self.well.offer((well.name, well.name) for well in session.inputs.wells)
        self.well.set_value(shown.name if shown else None)
        zones = zone_options(session, "all")
        self.zone.offer(zones)
        self.zone.set_value(zone if zone in dict(zones) else None)

    def _fill_options(self, menu: QMenu) -> None:
        session = self._session
        overlaid = session.view.logs.seismic
        add_action(menu, "Choose tracks…", lambda: _choose_tracks(self, session))
        add_action(
            menu,
            "Overlay the seismic along the well (orange)",
            lambda: session.set_part("logs", seismic=not overlaid),
            checked=overlaid,
        )
        fill_interval_menu(menu, session)


def _choose_tracks(parent: QWidget, session: Session) -> None:
    """A dialog with a row of choosers for each track. Tracks left empty are dropped."""
    tracks = list(session.view.logs.tracks[:_MOST_TRACKS])
    while len(tracks) < _MOST_TRACKS:
        tracks.append(())
    in_tracks = [name for track in tracks for name in track]
    names = dict.fromkeys([*session.samples.names(), *in_tracks])
    options: list[tuple[str | None, str]] = [(None, "")]
    options += [(name, session.label(name)) for name in names]

    choosers_by_track = [_track_choosers(track, options) for track in tracks]
    rows = []
    for number, choosers in enumerate(choosers_by_track, 1):
        stretched = [(chooser, 1) for chooser in choosers]
        rows.append(row(f"Track {number}", *stretched))

    def apply() -> None:
        chosen = [_chosen_names(choosers) for choosers in choosers_by_track]
        session.set_part("logs", tracks=tuple(track for track in chosen if track))

    explanation = plain_label("Curves in one track share its scale.")
    Dialog(parent, "Log tracks").present(apply, explanation, column(*rows), None, size=(520, 0))


def _track_choosers(
    track: tuple[str, ...], options: list[tuple[str | None, str]]
) -> list[Chooser[str | None]]:
    choosers = [Chooser(options=options) for _ in range(_CURVES_PER_TRACK)]
    for chooser, name in zip(choosers, track, strict=False):
        chooser.set_value(name)
    return choosers


def _chosen_names(choosers: list[Chooser[str | None]]) -> tuple[str, ...]:
    values = [chooser.value() for chooser in choosers]
    return tuple(name for name in values if name)
