"""The log view with its controls."""

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.plot import LogPlot
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import Chooser, column, menu_button, row, under_bar
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.labels import plain_label

_MOST_TRACKS, _CURVES_A_TRACK = 8, 3


class LogPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._memo = session, Memo()
        self.plot = LogPlot(session)
        self.well = Chooser("The well shown", 4)
        self.zone = Chooser("Crossplots show only the samples in this zone", 4)
        for chooser in (self.well, self.zone):
            chooser.setMinimumWidth(56)
        self.well.chosen.connect(
            lambda name: session.set_part("logs", well=name, depths=None, interval=None)
        )
        self.zone.chosen.connect(lambda name: session.set_view(zone=name))
        options = menu_button(
            "Options", self._fill_options, "Tracks, and what a dragged depth interval does"
        )
        self.setLayout(
            under_bar(row("well", (self.well, 1), "zone", (self.zone, 1), options), self.plot)
        )
        session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        session = self._session
        if self._memo.changed(
            "controls", session.inputs, session.well, session.project.zones, session.view.zone
        ):
            self.well.offer((well.name, well.name) for well in session.inputs.wells)
            self.well.set_value(session.well and session.well.name)
            zones = zone_options(session, "all")
            self.zone.offer(zones)
            self.zone.set_value(session.view.zone if session.view.zone in dict(zones) else None)

    def _fill_options(self, menu: QMenu) -> None:
        session, view = self._session, self._session.view.logs
        add_action(menu, "Choose tracks…", self._choose_tracks)
        add_action(
            menu,
            "Overlay the seismic along the well (orange)",
            lambda: session.set_part("logs", seismic=not view.seismic),
            checked=view.seismic,
        )
        self.plot.fill_menu(menu)

    def _choose_tracks(self) -> None:
        session = self._session
        tracks = [*session.view.logs.tracks, *[()] * _MOST_TRACKS][:_MOST_TRACKS]
        names = dict.fromkeys(
            (*session.samples.names(), *(name for track in tracks for name in track))
        )
        options = [(None, ""), *((name, session.label(name)) for name in names)]
        choosers = [[Chooser(options=options) for _ in range(_CURVES_A_TRACK)] for _ in tracks]
        for line, track in zip(choosers, tracks, strict=True):
            for chooser, name in zip(line, track, strict=False):
                chooser.set_value(name)

        def apply() -> None:
            chosen = (tuple(c.value() for c in line if c.value()) for line in choosers)
            session.set_part("logs", tracks=tuple(filter(None, chosen)))

        lines = column(
            *(row(f"Track {n}", *((c, 1) for c in line)) for n, line in enumerate(choosers, 1))
        )
        Dialog(self, "Log tracks").present(
            apply, plain_label("Curves in one track share its scale."), lines, None, size=(520, 0)
        )
