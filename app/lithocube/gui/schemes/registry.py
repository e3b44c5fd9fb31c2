"""How the window shows each kind of scheme in `lithocube.schemes.registry`."""

from lithocube.gui.schemes.avo.gradient import GradientGui
from lithocube.gui.schemes.avo.lmr import LmrGui
from lithocube.gui.schemes.bayes.gui import BayesGui
from lithocube.gui.schemes.grid.gui import GridGui
from lithocube.gui.schemes.interface import SchemeGui
from lithocube.gui.schemes.mining.gui import MiningGui
from lithocube.gui.schemes.polygons.gui import PolygonGui
from lithocube.gui.schemes.suspended import SuspendedGui
from lithocube.schemes.scheme import Scheme

# Their mouse tools are offered a click in this order.
SCHEME_GUIS: list[type[SchemeGui[Scheme]]] = [
    PolygonGui,
    GridGui,
    LmrGui,
    GradientGui,
    MiningGui,
    BayesGui,
]


def gui_type_for(kind: type[Scheme]) -> type[SchemeGui[Scheme]]:
    # No user adds a suspended scheme, so it is in neither registry.
    gui_types: list[type[SchemeGui[Scheme]]] = [*SCHEME_GUIS, SuspendedGui]
    for gui_type in gui_types:
        if gui_type.kind is kind:
            return gui_type
    raise LookupError(f"{kind.__name__} has no entry in SCHEME_GUIS.")


def gui_for(scheme: Scheme) -> SchemeGui[Scheme]:
    gui_type = gui_type_for(type(scheme))
    return gui_type(scheme)
