"""A crossplot with its controls, and the area that holds one or several."""

from functools import partial

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QMenu, QSplitter, QWidget

from lithocube.base.bundled import resource_table
from lithocube.base.errors import require
from lithocube.base.values import without
from lithocube.gui.dialogs.rock_model import edit_rock_model
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.views.crossplot.plot import Crossplot
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.controls import Chooser, menu_button, row, under_bar
from lithocube.gui.widgets.cuts import cut_editor, cuts_of
from lithocube.gui.widgets.forms import Dialog, Field, edit_fields
from lithocube.gui.widgets.labels import plain_label
from lithocube.project.view import CrossplotView

_GUIDES = {
    "ip": "Constant Ip",
    "is": "Constant Is",
    "vp_vs": "Constant Vp/Vs",
    "poisson": "Constant Poisson's ratio",
    "porosity": "Porosity trends",
    "avo": "AVO classes around a reference",
    "rocks": "What could plot under the mouse",
}
_SWITCHES = {
    "log_x": "Logarithmic x",
    "log_y": "Logarithmic y",
    "reverse_x": "Reverse x",
    "reverse_y": "Reverse y",
    "histograms": "Histograms by class",
    "trend": "Trend line",
    "fluid_cases": "Fluid substitution clouds",
}
_DENSITIES = {
    "slice": "Of the current slice",
    "volume": "Of the whole volume or zone",
    "none": "None",
}
_MOST_CROSSPLOTS = 4


def add_crossplot(session: Session) -> None:
    views = session.view.crossplots
    require(
        len(views) < _MOST_CROSSPLOTS,
        f"{_MOST_CROSSPLOTS} crossplots are open.",
        "Close one first.",
    )
    used = [(view.x, view.y) for view in views]
    preset = min(
        resource_table("presets")["crossplots"], key=lambda p: used.count((p["x"], p["y"]))
    )
    session.set_view(crossplots=(*views, CrossplotView(preset["x"], preset["y"])))


def edit_filters(parent: QWidget, session: Session) -> None:
    table = cut_editor(session, session.view.filters)
    note = (
        "The crossplot shows and counts only well samples within all of these limits. An "
        "empty limit is open. Exported cubes are not affected."
    )
    Dialog(parent, "Filter well samples").present(
        lambda: session.set_view(filters=cuts_of(table)),
        plain_label(note, wrap=True),
        (table, 1),
        size=(460, 300),
    )


class CrossplotPanel(QWidget):
    def __init__(self, feed: SeismicFeed, number: int) -> None:
        super().__init__()
        self._session, self._memo = feed.session, Memo()
        self.plot = plot = Crossplot(feed, number)
        self.x_axis, self.y_axis = (
            Chooser("The attribute or curve across", 2),
            Chooser("The attribute or curve up", 2),
        )
        self.color = Chooser("What colours the well samples", 2)
        self.x_axis.chosen.connect(lambda name: plot.set_settings(x=name, log_x=False, window=None))
        self.y_axis.chosen.connect(lambda name: plot.set_settings(y=name, log_y=False, window=None))
        self.color.chosen.connect(
            lambda pair: plot.set_settings(
                color=pair[0], color_curve=pair[1] or plot.settings.color_curve
            )
        )
        for chooser in (self.x_axis, self.y_axis, self.color):
            chooser.setMinimumWidth(46)
            chooser.setMaximumWidth(170)
        self.guides = menu_button(
            "Guides", self._fill_guides, "Lines and models that show what the space means"
        )
        self.options = menu_button(
            "Options", self._fill_options, "Presets, axes, density, histograms and filters"
        )
        self.setLayout(
            under_bar(
                row(
                    "x",
                    (self.x_axis, 9),
                    "y",
                    (self.y_axis, 9),
                    "colour",
                    (self.color, 9),
                    None,
                    self.guides,
                    self.options,
                ),
                plot,
            )
        )
        self._session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        session, view = self._session, self.plot.settings
        if self._memo.changed(
            "controls",
            session.inputs,
            session.project.settings,
            view.plane,
            view.color,
            view.color_curve,
        ):
            in_wells = session.samples.names()
            names = dict.fromkeys((*in_wells, *session.inputs.seismic.attributes(), view.x, view.y))
            for chooser, name in ((self.x_axis, view.x), (self.y_axis, view.y)):
                chooser.offer((n, session.label(n)) for n in names)
                chooser.set_value(name)
            modes = [((mode, ""), mode.capitalize()) for mode in ("class", "label", "well")]
            curves = dict.fromkeys(
                (*in_wells, *([view.color_curve] if view.color == "curve" else []))
            )
            self.color.offer([*modes, *((("curve", n), session.label(n)) for n in curves)])
            self.color.set_value((view.color, view.color_curve if view.color == "curve" else ""))

    def _fill_guides(self, menu: QMenu) -> None:
        view = self.plot.settings
        for name, text in _GUIDES.items():
            guides = tuple(g for g in _GUIDES if (g in view.guides) != (g == name))
            action = add_action(
                menu,
                text,
                partial(self.plot.set_settings, guides=guides),
                checked=name in view.guides,
            )
            if not (self._defined(name) or name in view.guides):
                action.setEnabled(False)
                action.setToolTip("Not defined on these axes")
        menu.addSeparator()
        add_action(menu, "Minerals, fluids and clay…", lambda: edit_rock_model(self, self._session))

    def _defined(self, guide: str) -> bool:
        one = np.ones(1)
        if guide in ("porosity", "rocks"):
            return self.plot.rock_pixels({"vp": one, "vs": one, "rho": one}) is not None
        return all(
            self.plot.attribute_at(one, one, n) is not None
            for n in (("ip", "is") if guide == "avo" else (guide,))
        )

    def _fill_options(self, menu: QMenu) -> None:
        session, view, change = self._session, self.plot.settings, self.plot.set_settings
        for preset in resource_table("presets")["crossplots"]:
            axes = {
                "x": preset["x"],
                "y": preset["y"],
                "log_x": False,
                "log_y": False,
                "window": None,
            }
            add_action(
                menu,
                preset["name"],
                partial(change, **axes),
                checked=(view.x, view.y) == (preset["x"], preset["y"]),
            )
        menu.addSeparator()
        for name, text in _SWITCHES.items():
            fields = {
                name: not getattr(view, name),
                **({"window": None} if name.startswith("log") else {}),
            }
            add_action(menu, text, partial(change, **fields), checked=getattr(view, name))
        densities = submenu(menu, "Seismic density")
        for name, text in _DENSITIES.items():
            add_action(densities, text, partial(change, density=name), checked=view.density == name)
        menu.addSeparator()
        add_action(menu, "Filter well samples…", lambda: edit_filters(self, session))
        add_action(menu, "Axis limits…", self._edit_limits)
        add_action(menu, "Open another crossplot", lambda: add_crossplot(session))
        if len(session.view.crossplots) > 1:
            add_action(
                menu,
                "Close this crossplot",
                lambda: session.set_view(
                    crossplots=without(session.view.crossplots, self.plot.number)
                ),
            )

    def _edit_limits(self) -> None:
        plane = self.plot.plane
        x, y = (
            tuple(float(f"{v:.4g}") for v in ends)
            for ends in plane.data(*np.array(self.plot.limits))
        )

        def apply(value: dict) -> None:
            for (low, high), log in ((value["x"], plane.log_x), (value["y"], plane.log_y)):
                require(low < high, "A range must run from low to high.")
                require(low > 0 or not log, "A logarithmic axis must start above zero.")
            across, up = plane.drawn(np.array(value["x"]), np.array(value["y"]))
            self.plot.set_settings(window=(tuple(across.tolist()), tuple(up.tolist())))

        fields = [
            Field(axis, self._session.label(name, unit=True), tuple)
            for axis, name in (("x", plane.x), ("y", plane.y))
        ]
        edit_fields(self, "Axis limits", fields, {"x": x, "y": y}, apply)


class CrossplotArea(QSplitter):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._feed = feed
        self.panels: list[CrossplotPanel] = []
        self._rows = [QSplitter(), QSplitter()]
        for splitter in (self, *self._rows):
            splitter.setChildrenCollapsible(False)
        for splitter in self._rows:
            self.addWidget(splitter)
        feed.session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        wanted = len(self._feed.session.view.crossplots)
        if wanted == len(self.panels):
            return
        while len(self.panels) > wanted:
            panel = self.panels.pop()
            panel.hide()
            panel.deleteLater()
        while len(self.panels) < wanted:
            self.panels.append(CrossplotPanel(self._feed, len(self.panels)))
            self._rows[len(self.panels) > 2].addWidget(self.panels[-1])
        self._rows[1].setVisible(wanted > 2)
        for splitter in (self, *self._rows):
            splitter.setSizes([1000] * splitter.count())
