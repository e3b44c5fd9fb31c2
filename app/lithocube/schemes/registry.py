"""Every kind of scheme that a project can hold."""

from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.scheme import Scheme

# A scheme listed here loads, saves and exports. Menus offer them in this order.
SCHEME_TYPES: list[type[Scheme]] = [
    PolygonScheme,
    GridScheme,
    LmrAvoScheme,
    GradientAvoScheme,
    MiningScheme,
    BayesScheme,
]
