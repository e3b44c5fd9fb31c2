"""The log view with its controls."""

from functools import partial

from PyQt6.QtCore import QSize
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.choices import choose_tracks, choose_wells
from lithocube.gui.views.logs.interval import fill_interval_menu
from lithocube.gui.views.logs.lineup import set_axis
from lithocube.gui.views.logs.menus import add_flatten_menu, flatten, flatten_options
from lithocube.gui.views.logs.plot import DOMAIN_NAMES, LogPlot
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import Chooser, menu_button, row, tool_button, under_bar
from lithocube.gui.widgets.cuts import zone_options
from lithocube.gui.widgets.labels import plain_label
from lithocube.project.view import LogDomain

# Pixels.
_NARROWEST_CHOOSER = 56
_WIDEST_CHOOSER = 220
_NARROWEST_PANEL = 290
_ROOM_FOR_ALL_CONTROLS = 720


class LogPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._memo = Memo()
        self.plot = LogPlot(session)

        self.well: Chooser[str] = Chooser("The current well", 4)
        self.well.chosen.connect(self._show_well)
        tip = "Measured depth, depth below sea level, or two-way time"
        self.domain = Chooser[LogDomain](tip, 4, DOMAIN_NAMES.items())
        self.domain.chosen.connect(self._show_in)
        self.flatten: Chooser[str | None] = Chooser("Hang every well from this top", 4)
        self.flatten.chosen.connect(partial(flatten, session))
        self.zone: Chooser[str | None] = Chooser("Crossplots show only the samples in this zone", 4)
        self.zone.chosen.connect(self._keep_to_zone)
        for chooser in (self.well, self.flatten, self.zone):
            chooser.setMinimumWidth(_NARROWEST_CHOOSER)
            chooser.setMaximumWidth(_WIDEST_CHOOSER)
        self._arrange()

        session.changed.connect(self._follow)
        self._follow()

    def _arrange(self) -> None:
        session = self._session
        tip = "Which wells stand side by side, and in what order"
        wells = tool_button("Wells…", partial(choose_wells, self, session), tip)
        tip = "The curves of each track, and its scale"
        tracks = tool_button("Tracks…", partial(choose_tracks, self, session), tip)
        tip = "Wells, tracks, flattening, and what a dragged interval does"
        options = menu_button("Options", self._fill_options, tip)
        well_label = plain_label("well")
        flatten_label = plain_label("flatten on")
        # A narrow panel leaves these to the Options menu.
        self._extras = (well_label, wells, flatten_label, self.flatten, tracks)
        of_wells = (well_label, (self.well, 30), wells)
        of_axis = (self.domain, flatten_label, (self.flatten, 30))
        bar = row(*of_wells, *of_axis, "zone", (self.zone, 20), None, tracks, options)
        self.setLayout(under_bar(bar, self.plot))

    def minimumSizeHint(self) -> QSize:
        return QSize(_NARROWEST_PANEL, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        for widget in self._extras:
            widget.setVisible(self.width() >= _ROOM_FOR_ALL_CONTROLS)
        super().resizeEvent(event)

    def _show_well(self, name: str) -> None:
        self._session.set_part("logs", well=name, interval=None)

    def _show_in(self, domain: LogDomain) -> None:
        set_axis(self._session, domain, self._session.view.logs.flatten_on)

    def _keep_to_zone(self, name: str | None) -> None:
        self._session.set_view(zone=name)

    def _follow(self) -> None:
        session = self._session
        shown = session.well
        view = session.view.logs
        zone = session.view.zone
        of_view = (view.wells, view.domain, view.flatten_on, zone)
        if not self._memo.changed("bar", session.inputs, shown, session.project.zones, of_view):
            return
        self.well.offer((well.name, well.name) for well in session.inputs.wells)
        self.well.set_value(shown.name if shown else None)
        self.domain.set_value(view.domain)
        self.flatten.offer(flatten_options(session))
        self.flatten.set_value(view.flatten_on)
        zones = zone_options(session, "all")
        self.zone.offer(zones)
        self.zone.set_value(zone if zone in dict(zones) else None)

    def _fill_options(self, menu: QMenu) -> None:
        session = self._session
        overlaid = session.view.logs.seismic
        add_action(menu, "Wells side by side…", partial(choose_wells, self, session))
        add_action(menu, "Tracks and scales…", partial(choose_tracks, self, session))
        add_flatten_menu(menu, session)
        add_action(
            menu,
            "Overlay the seismic along the well (orange)",
            lambda: session.set_part("logs", seismic=not overlaid),
            checked=overlaid,
        )
        fill_interval_menu(menu, session)
