"""Compiling or loading the kernels on a worker, so that the GUI thread never has to."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.schemes.codes import count_codes
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.schemes.raster import Raster
from lithocube.schemes.registry import SCHEME_TYPES
from lithocube.schemes.scheme import Scheme
from lithocube.survey.zone_mask import ZoneMask

_SAMPLES = 2  # Any will do: a kernel is compiled for the types of its arguments.
_for_views: list[Callable[[], None]] = []


def warm_with_main_job(warm: Callable[[], None]) -> None:
    """For a view that draws with kernels of its own: `warm` will run before any data is shown."""
    if warm not in _for_views:
        _for_views.append(warm)


def warm_schemes(schemes: Iterable[Scheme], monitor: Monitor) -> None:
    for scheme in schemes:
        monitor.check()
        values = {name: np.ones(_SAMPLES) for name in scheme.attributes()}
        zones = {name: ZoneMask.known(np.ones(_SAMPLES, bool)) for name in scheme.zones()}
        if values:
            with suppress(LithocubeError):  # The views say what is wrong with it.
                count_codes(scheme.classify(values, zones))


def warm_main_job(monitor: Monitor) -> None:
    """What it takes to show the data and to draw the first polygon."""
    warm_schemes([PolygonScheme.example()], monitor)
    Raster(0.0, 0.0, 1.0, 1.0, size=2).cells_of(np.ones(_SAMPLES), np.ones(_SAMPLES))
    for warm in _for_views:
        warm()


def warm_the_rest(schemes: Iterable[Scheme], monitor: Monitor) -> None:
    """Every kind of scheme, the project's own `schemes`, and the filter for relative impedance."""
    from lithocube.rockphysics.low_cut import remove_trend

    warm_main_job(monitor)
    examples = [kind.example() for kind in SCHEME_TYPES]
    warm_schemes([*examples, *schemes], monitor)
    remove_trend(np.ones((1, 4)), 2)
