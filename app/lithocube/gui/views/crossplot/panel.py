"""A crossplot with its controls, and the area that holds one or several."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QMenu, QSplitter, QWidget

from lithocube.base.errors import require
from lithocube.base.presets import presets
from lithocube.base.values import without
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Session
from lithocube.gui.views.crossplot.legend import LegendList
from lithocube.gui.views.crossplot.menus import add_view_options, edit_limits, fill_guides_menu
from lithocube.gui.views.crossplot.plot import Crossplot
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.attribute_list import attribute_entries
from lithocube.gui.widgets.controls import column, holder, menu_button, row, under_bar
from lithocube.gui.widgets.cuts import cut_editor, cuts_of
from lithocube.gui.widgets.forms import Dialog
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.obstacle import ObstacleView
from lithocube.gui.widgets.search_list import Entry, SearchChooser
from lithocube.project.view import ColorMode, CrossplotView

_MOST_CROSSPLOTS = 4
_PLOTS_PER_ROW = 2
_EQUAL_SHARE = 1000  # A splitter takes sizes as proportions.
_CHOOSER_STRETCH = 9
_CHOOSER_WIDTHS = (46, 170)  # The least and the most, in pixels.
_FILTER_NOTE = (
    "The crossplot shows and counts only well samples within all of these limits. An "
    "empty limit is open. Exported cubes are not affected."
)


class _ColorChoice(NamedTuple):
    mode: ColorMode
    curve: str = ""


def add_crossplot(session: Session) -> None:
    """Open one on the preset axes that are least in use."""
    views = session.view.crossplots
    require(
        len(views) < _MOST_CROSSPLOTS,
        f"{_MOST_CROSSPLOTS} crossplots are open.",
        "Close one first.",
    )
    in_use = [(view.x, view.y) for view in views]
    preset = min(presets().crossplots, key=lambda axes: in_use.count((axes.x, axes.y)))
    session.set_view(crossplots=(*views, CrossplotView(preset.x, preset.y)))


def edit_filters(parent: QWidget, session: Session) -> None:
    table = cut_editor(session, session.view.filters)

    def apply() -> None:
        session.set_view(filters=cuts_of(table))

    note = plain_label(_FILTER_NOTE, wrap=True)
    Dialog(parent, "Filter well samples").present(apply, note, (table, 1), size=(460, 300))


class CrossplotPanel(QWidget):
    def __init__(self, feed: SeismicFeed, number: int) -> None:
        super().__init__()
        self._session = feed.session
        self._memo = Memo()
        self.plot = Crossplot(feed, number)
        self.legend = LegendList(self.plot)
        self.obstacle = ObstacleView()
        self.x_axis: SearchChooser[str] = SearchChooser("The attribute or curve across", 2)
        self.y_axis: SearchChooser[str] = SearchChooser("The attribute or curve up", 2)
        self.color: SearchChooser[_ColorChoice] = SearchChooser("What colours the well samples", 2)
        self.guides = menu_button(
            "Guides",
            partial(fill_guides_menu, self.plot),
            "Lines and models that show what the space means",
        )
        self.options = menu_button(
            "Options", self._fill_options, "Presets, axes, density, histograms and filters"
        )
        self._lay_out()
        self.x_axis.chosen.connect(self._choose_x)
        self.y_axis.chosen.connect(self._choose_y)
        self.color.chosen.connect(self._choose_color)
        self._session.changed.connect(self._follow)
        feed.changed.connect(self._explain_emptiness)
        self._follow()

    def _lay_out(self) -> None:
        narrowest, widest = _CHOOSER_WIDTHS
        for chooser in (self.x_axis, self.y_axis, self.color):
            chooser.setMinimumWidth(narrowest)
            chooser.setMaximumWidth(widest)
        bar = row(
            "x",
            (self.x_axis, _CHOOSER_STRETCH),
            "y",
            (self.y_axis, _CHOOSER_STRETCH),
            "colour",
            (self.color, _CHOOSER_STRETCH),
            None,
            self.guides,
            self.options,
        )
        picture = column(self.legend, (self.plot, 1))
        picture.setSpacing(0)
        self._picture = holder(picture)
        self.setLayout(under_bar(bar, holder(column(self.obstacle, (self._picture, 1)))))

    # Showing the settings

    def _follow(self) -> None:
        session = self._session
        view = self.plot.settings
        on_offer = (session.inputs, session.project.settings)
        chosen = (view.plane, self.plot.color_mode, view.color_curve)
        if self._memo.changed("controls", *on_offer, session.units, *chosen):
            self._offer_axes(view)
            self._offer_colors(view)
        self.legend.follow()
        self._explain_emptiness()

    def _explain_emptiness(self) -> None:
        """In the plot's place or, if that has volumes or polygons to show, above it."""
        emptiness = self.plot.emptiness()
        is_blank = emptiness is not None and bool(self.plot.empty_hint())
        if not self._memo.changed("emptiness", emptiness, is_blank):
            return
        if emptiness is not None:
            self.obstacle.show_obstacle(*emptiness)
        self.obstacle.setVisible(emptiness is not None)
        self._picture.setVisible(not is_blank)

    def _offer_axes(self, view: CrossplotView) -> None:
        entries = attribute_entries(self._session, volumes=True, chosen=(view.x, view.y))
        self.x_axis.offer_entries(entries)
        self.x_axis.set_value(view.x)
        self.y_axis.offer_entries(entries)
        self.y_axis.set_value(view.y)

    def _offer_colors(self, view: CrossplotView) -> None:
        entries = [
            Entry(_ColorChoice("class"), "Class", remark="as the scheme gives it"),
            Entry(_ColorChoice("label"), "Label", remark="the known lithology"),
            Entry(_ColorChoice("well"), "Well"),
        ]
        mode = self.plot.color_mode
        curve = view.color_curve if mode == "curve" else ""
        for each in attribute_entries(self._session, chosen=filter(None, [curve])):
            choice = _ColorChoice("curve", each.value)
            entries.append(Entry(choice, each.text, each.group, each.remark, each.other_names))
        self.color.offer_entries(entries)
        self.color.set_value(_ColorChoice(mode, curve))

    # Changing them

    def _choose_x(self, name: str) -> None:
        self.plot.set_settings(x=name, log_x=False, window=None)

    def _choose_y(self, name: str) -> None:
        self.plot.set_settings(y=name, log_y=False, window=None)

    def _choose_color(self, choice: _ColorChoice) -> None:
        curve = choice.curve or self.plot.settings.color_curve
        self.plot.set_settings(color=choice.mode, color_curve=curve, isolated=())

    def _fill_options(self, menu: QMenu) -> None:
        session = self._session
        add_view_options(self.plot, menu)
        menu.addSeparator()
        add_action(menu, "Filter well samples…", partial(edit_filters, self, session))
        add_action(menu, "Axis limits…", partial(edit_limits, self.plot))
        add_action(menu, "Open another crossplot", partial(add_crossplot, session))
        if len(session.view.crossplots) > 1:
            add_action(menu, "Close this crossplot", self._close)

    def _close(self) -> None:
        others = without(self._session.view.crossplots, self.plot.number)
        self._session.set_view(crossplots=others)


class CrossplotArea(QSplitter):
    """A panel for each of the view's crossplots, in up to two rows."""

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self._feed = feed
        self.panels: list[CrossplotPanel] = []
        self._upper_row = QSplitter()
        self._lower_row = QSplitter()
        self._splitters = (self, self._upper_row, self._lower_row)
        for splitter in self._splitters:
            splitter.setChildrenCollapsible(False)
        self.addWidget(self._upper_row)
        self.addWidget(self._lower_row)
        feed.session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        wanted = len(self._feed.session.view.crossplots)
        if wanted == len(self.panels):
            return
        while len(self.panels) > wanted:
            self._remove_last_panel()
        while len(self.panels) < wanted:
            self._add_panel()
        self._lower_row.setVisible(wanted > _PLOTS_PER_ROW)
        for splitter in self._splitters:
            splitter.setSizes([_EQUAL_SHARE] * splitter.count())

    def _remove_last_panel(self) -> None:
        """Panels show the views by position, so it is the last that goes, whichever was closed."""
        panel = self.panels.pop()
        panel.hide()
        panel.deleteLater()

    def _add_panel(self) -> None:
        number = len(self.panels)
        panel = CrossplotPanel(self._feed, number)
        self.panels.append(panel)
        its_row = self._upper_row if number < _PLOTS_PER_ROW else self._lower_row
        its_row.addWidget(panel)
