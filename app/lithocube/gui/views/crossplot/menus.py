"""The Guides and Options menus of one crossplot."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from PyQt6.QtWidgets import QMenu

from lithocube.base.arrays import Floats
from lithocube.base.errors import require
from lithocube.base.presets import presets
from lithocube.base.values import Range
from lithocube.gui.dialogs.rock_model import edit_rock_model
from lithocube.gui.schemes.surface import DensityMode, Surface
from lithocube.gui.widgets.actions import add_action, submenu
from lithocube.gui.widgets.attribute_list import attribute_field
from lithocube.gui.widgets.forms import edit_fields

_GUIDES = {
    "ip": "Constant Ip",
    "is": "Constant Is",
    "vp_vs": "Constant Vp/Vs",
    "poisson": "Constant Poisson's ratio",
    "porosity": "Porosity trends",
    "published": "Published sand and shale trends",
    "avo": "AVO classes around a reference",
    "rocks": "What could plot under the mouse",
}
_DENSITIES: dict[DensityMode, str] = {
    "slice": "Of the current slice",
    "volume": "Of the whole volume or zone",
    "none": "None",
}


class _Limits(NamedTuple):
    """In data units."""

    x: Range
    y: Range


def fill_guides_menu(plot: Surface, menu: QMenu) -> None:
    for guide, text in _GUIDES.items():
        is_on = guide in plot.settings.guides
        action = add_action(menu, text, partial(_toggle_guide, plot, guide), checked=is_on)
        if not (is_on or _is_defined(plot, guide)):
            action.setEnabled(False)
            action.setToolTip("Not defined on these axes")
    menu.addSeparator()
    add_action(menu, "Minerals, fluids and clay…", partial(edit_rock_model, plot, plot.session))


def _toggle_guide(plot: Surface, guide: str) -> None:
    wanted = set(plot.settings.guides) ^ {guide}
    plot.set_settings(guides=tuple(name for name in _GUIDES if name in wanted))


def _is_defined(plot: Surface, guide: str) -> bool:
    """Whether a guide can be drawn on the plot's axes. Any values will do to find out."""
    one = np.ones(1)
    if guide in ("porosity", "published", "rocks"):
        return plot.rock_pixels({"vp": one, "vs": one, "rho": one}) is not None
    needed = ("ip", "is") if guide == "avo" else (guide,)
    return all(plot.attribute_at(one, one, name) is not None for name in needed)


def add_view_options(plot: Surface, menu: QMenu) -> None:
    """The preset axes, the switches, and the choice of seismic density."""
    view = plot.settings
    for preset in presets().crossplots:
        turn = partial(
            plot.set_settings, x=preset.x, y=preset.y, log_x=False, log_y=False, window=None
        )
        add_action(menu, preset.name, turn, checked=(view.x, view.y) == (preset.x, preset.y))
    menu.addSeparator()
    _add_switches(plot, menu)
    densities = submenu(menu, "Seismic density")
    for mode, text in _DENSITIES.items():
        choose = partial(plot.set_settings, density=mode)
        add_action(densities, text, choose, checked=view.density == mode)


def _add_switches(plot: Surface, menu: QMenu) -> None:
    view = plot.settings
    change = plot.set_settings

    def switch(text: str, is_on: bool, turn: Callable[[bool], None]) -> None:
        add_action(menu, text, partial(turn, not is_on), checked=is_on)

    # The window is in drawn coordinates, which a logarithm changes.
    switch("Logarithmic x", view.log_x, lambda on: change(log_x=on, window=None))
    switch("Logarithmic y", view.log_y, lambda on: change(log_y=on, window=None))
    switch("Reverse x", view.reverse_x, lambda on: change(reverse_x=on))
    switch("Reverse y", view.reverse_y, lambda on: change(reverse_y=on))
    switch("Legend", view.legend, lambda on: change(legend=on, isolated=()))
    switch("Shade crowded samples by density", view.shaded, lambda on: change(shaded=on))
    switch("Contours around each class", view.contours, lambda on: change(contours=on))
    switch("Histograms", view.histograms, lambda on: change(histograms=on))
    switch("Trend line", view.trend, lambda on: change(trend=on))
    switch("Wells as the seismic would see them", view.as_seen, lambda on: change(as_seen=on))
    switch("Fluid substitution clouds", view.fluid_cases, lambda on: change(fluid_cases=on))


def edit_limits(plot: Surface) -> None:
    plane = plot.plane

    def apply(typed: _Limits) -> None:
        _check_range(typed.x, plane.log_x)
        _check_range(typed.y, plane.log_y)
        x, y = plane.drawn(np.array(typed.x), np.array(typed.y))
        x_low, x_high = x.tolist()
        y_low, y_high = y.tolist()
        plot.set_settings(window=((x_low, x_high), (y_low, y_high)))

    x_limits, y_limits = plane.data(*np.array(plot.limits))
    present = _Limits(_to_four_digits(x_limits), _to_four_digits(y_limits))
    fields = [
        attribute_field(plot.session, "x", plane.x, tuple),
        attribute_field(plot.session, "y", plane.y, tuple),
    ]
    edit_fields(plot, "Axis limits", fields, present, apply)


def _to_four_digits(limits: Floats) -> Range:
    low, high = limits
    return float(f"{low:.4g}"), float(f"{high:.4g}")


def _check_range(limits: Range, logarithmic: bool) -> None:
    low, high = limits
    require(low < high, "A range must run from low to high.")
    require(low > 0 or not logarithmic, "A logarithmic axis must start above zero.")
