"""Every scheme that a project can hold."""

from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.bayes.scheme import BayesScheme
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import PolygonScheme

AnyScheme = (
    PolygonScheme | GridScheme | LmrAvoScheme | GradientAvoScheme | MiningScheme | BayesScheme
)
METHOD_NAMES = {
    "polygons": "Polygons",
    "grid": "Grid",
    "avo-lmr": "AVO class from LMR",
    "avo-gradient": "AVO class from intercept and gradient",
    "mining": "Data mining",
    "bayes": "Bayesian",
}
