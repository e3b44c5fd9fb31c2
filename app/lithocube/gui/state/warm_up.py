"""Compiling or loading the kernels on a worker, so that the GUI thread never has to."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.schemes.avo.gradient import GradientAvoScheme
from lithocube.schemes.avo.lmr import LmrAvoScheme
from lithocube.schemes.codes import count_codes
from lithocube.schemes.grid.axis import GridAxis
from lithocube.schemes.grid.scheme import GridScheme
from lithocube.schemes.mining.scheme import MiningScheme
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.schemes.raster import Raster
from lithocube.schemes.scheme import Scheme

_TRIANGLE = PolygonScheme("", (Rule(1, (Region("x", "y", ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0))),)),))
_AXIS = GridAxis("x", 0.0, 1.0)
_OTHERS = (
    GridScheme("", _AXIS, _AXIS, output="classes"),
    LmrAvoScheme(""),
    GradientAvoScheme(""),
    MiningScheme(""),
)


def warm_schemes(schemes: Iterable[Scheme], monitor: Monitor) -> None:
    for scheme in schemes:
        monitor.check()
        if names := scheme.attributes():
            zones = {name: np.ones(2, bool) for name in scheme.zones()}
            with suppress(LithocubeError):  # The views say what is wrong with it.
                count_codes(scheme.classify({name: np.ones(2) for name in names}, zones))


def warm_main_job(monitor: Monitor) -> None:
    from lithocube.gui.plotting.splat import recolour, splat

    warm_schemes([_TRIANGLE], monitor)
    Raster(0.0, 0.0, 1.0, 1.0, 2).cells_of(np.ones(2), np.ones(2))
    splat(np.ones(2), np.ones(2), np.ones(2, np.uint8), (0.0, 0.0, 1.0, 1.0), (4, 4), 1.0)
    words, flags = np.zeros(1, np.uint32), np.zeros(1, np.uint8)
    recolour(words, flags, flags, np.zeros((4, 256), np.uint32), words.copy(), words)


def warm_the_rest(schemes: Iterable[Scheme], monitor: Monitor) -> None:
    from lithocube.rockphysics.low_cut import remove_trend

    warm_main_job(monitor)
    warm_schemes([*_OTHERS, *schemes], monitor)
    remove_trend(np.ones((1, 4)), 2)
