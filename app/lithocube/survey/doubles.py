"""Which of a well's curves only repeat one of its attributes, as RHOB repeats density."""

import numpy as np

from lithocube.base.arrays import Floats, Integers
from lithocube.base.sampling import scattered
from lithocube.survey.well import Well

_COMPARED_SAMPLES = 400
_ROUNDING = 2e-4  # As a share of a value: files keep four or five figures.
_LEAST_AGREEMENT = 0.9  # Of the curve's samples. The attribute lacks those that are no rock.
_LEAST_VARIATION = 0.01  # As a share of its size. Any two constants are in proportion.


def repeated_attributes(well: Well) -> dict[str, str]:
    """For each curve that is an attribute in another unit or sign, that attribute."""
    rows = scattered(well.md.size, _COMPARED_SAMPLES)
    attributes = _varying_attributes(well, rows)
    if not attributes:
        return {}
    names = list(attributes)
    table = np.array(list(attributes.values()))
    repeated = {}
    for mnemonic, curve in well.curves.items():
        agreement = _share_in_proportion(curve.values[rows], table)
        if not curve.categories and agreement.max() >= _LEAST_AGREEMENT:
            repeated[mnemonic] = names[int(agreement.argmax())]
    return repeated


def _varying_attributes(well: Well, rows: Integers) -> dict[str, Floats]:
    """At some rows. The logs come first, so that a tie goes to what was measured."""
    logs = {name: values[rows] for name, values in well.logs.items()}
    derived = well.catalogue.derive(sorted(well.catalogue.reachable(logs)), logs)
    position = well.position
    places = {"md": well.md[rows], "tvdss": position.tvdss[rows], "twt": position.twt[rows]}
    return {name: values for name, values in (logs | places | derived).items() if _varies(values)}


def _varies(values: Floats) -> bool:
    known = values[np.isfinite(values)]
    return bool(known.size and np.ptp(known) > _LEAST_VARIATION * np.abs(known).max())


def _share_in_proportion(curve: Floats, attributes: Floats) -> Floats:
    """For each of [attribute, row], the share of the curve that is one multiple of it."""
    known = np.isfinite(curve)
    if not _varies(curve):
        return np.zeros(len(attributes))
    curve = curve[known]
    attributes = attributes[:, known]
    with np.errstate(all="ignore"):
        ratios = np.sort(curve / attributes)  # NaN goes last.
        middles = np.count_nonzero(~np.isnan(ratios), axis=1, keepdims=True) // 2
        usual = np.take_along_axis(ratios, middles, axis=1)
        alike = np.abs(attributes * usual - curve) <= _ROUNDING * np.abs(curve)
    shares: Floats = alike.mean(axis=1)
    return shares
