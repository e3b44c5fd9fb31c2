"""Buttons for the steps that would let the section show more. Its notes say why."""

from functools import partial

from PyQt6.QtWidgets import QWidget

from lithocube.base.values import replace
from lithocube.gui.dialogs.placement import edit_placement
from lithocube.gui.docks import Dock
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.notes import has_only_ip, needs_inversion
from lithocube.gui.views.section.wells import geometry_of, obstacles_of
from lithocube.gui.widgets.controls import row, tool_button
from lithocube.gui.widgets.labels import tooltip
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.schemes.polygons.shapes import Plane

_SONIC_TAB = "Time from sonic"
_TIME = Formula("two_way_time", "twt")


class StepBar(QWidget):
    """It is hidden while there is no step to offer. A button serves the first well in need."""

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed = feed
        self._memo = Memo()
        self._untimed: list[str] = []
        self._unplaced: list[str] = []
        self.sonic = tool_button("Time from sonic…", partial(self._place, _SONIC_TAB), "")
        self.position = tool_button("Well position…", partial(self._place, ""), "")
        show_inversion = partial(feed.session.dock_wanted.emit, Dock.INVERSION)
        self.invert = tool_button("Invert…", show_inversion, "Make impedances from the stacks")
        tip = "With Ip alone, draw the classes on Ip against two-way time"
        self.by_time = tool_button("Plot Ip against time", self._plot_ip_against_time, tip)
        self.setLayout(row(self.sonic, self.position, self.invert, self.by_time, None, margin=3))
        self.hide()
        feed.session.changed.connect(self._follow)
        feed.changed.connect(self._follow)

    def _follow(self) -> None:
        feed = self._feed
        session = feed.session
        shown = feed.slice
        geometry = geometry_of(shown) if shown else []
        wanted = session.scheme.attributes()
        if not self._memo.changed("steps", feed.seismic, session.samples, wanted, *geometry):
            return
        obstacles = obstacles_of(feed, shown) if shown else {}
        self._untimed = [name for name, obstacle in obstacles.items() if obstacle.wants_time]
        self._unplaced = [name for name in obstacles if name not in self._untimed]
        inverts = needs_inversion(feed)
        self.sonic.setVisible(bool(self._untimed))
        self.sonic.setToolTip(tooltip(f"Give {name} times" for name in self._untimed[:1]))
        self.position.setVisible(bool(self._unplaced))
        self.position.setToolTip(tooltip(f"Place {name}" for name in self._unplaced[:1]))
        self.invert.setVisible(inverts)
        only_ip = has_only_ip(feed) and not inverts
        self.by_time.setVisible(only_ip)
        self.setVisible(bool(obstacles) or inverts or only_ip)

    def _plot_ip_against_time(self) -> None:
        """Volumes give their samples' time only through a formula."""
        session = self._feed.session
        if _TIME not in session.project.formulas:
            session.apply(
                "Add a formula for time",
                lambda project: replace(project, formulas=(*project.formulas, _TIME)),
            )
        first, *others = session.view.crossplots
        plane = Plane("ip", _TIME.name)._asdict()
        turned = replace(first, **plane, reverse_x=False, reverse_y=True, window=None)
        session.set_view(crossplots=(turned, *others))
        session.dock_wanted.emit(Dock.CROSSPLOT)

    def _place(self, tab: str) -> None:
        names = self._untimed if tab else self._unplaced
        edit_placement(self, self._feed.session, names[0], tab)
