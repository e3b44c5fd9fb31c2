"""Every scheme that a project can hold."""

from lithocube.schemes.avo_gradient import GradientAvoScheme
from lithocube.schemes.avo_lmr import LmrAvoScheme
from lithocube.schemes.bayes import BayesScheme
from lithocube.schemes.grid import GridScheme
from lithocube.schemes.mining import MiningScheme
from lithocube.schemes.polygons import PolygonScheme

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
