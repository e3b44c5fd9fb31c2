"""The exact point-in-polygon test. Edges count as inside, as in shapely.intersects_xy.

An edge is a row (ax, ay, bx, by) that runs upwards from a to b: ay <= by.
"""

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.jit.kernels import inner_kernel

_EXACT_PARTS = 12  # Six products, each in two parts.
_SPLITTER = 2.0**27 + 1  # Cuts a float64's 53 bits into two halves.
_ROUNDING = 1e-15  # Above the worst relative error of the two-product determinant.


@inner_kernel
def contains(edges: Floats, first: int, end: int, x: float, y: float) -> bool:
    """Whether a ray to the right crosses `edges[first:end]` an odd number of times."""
    inside = False
    for edge in range(first, end):
        ax = edges[edge, 0]
        ay = edges[edge, 1]
        bx = edges[edge, 2]
        by = edges[edge, 3]
        if (y < ay) | (y > by):  # Here and below, `or` and `and` would each cost a branch.
            continue
        # The determinant of the edge and the point: positive if the point is to the edge's left.
        first_product = (bx - ax) * (y - ay)
        second_product = (by - ay) * (x - ax)
        side = first_product - second_product
        too_close_to_tell = abs(side) <= _ROUNDING * (abs(first_product) + abs(second_product))
        if too_close_to_tell:
            side = _exact_side(ax, ay, bx, by, x, y)
            if side == 0 and (ax <= x <= bx or bx <= x <= ax):
                return True
        # An edge's top end is left out, so that a ray through a vertex crosses only once.
        inside ^= (side > 0) & (y < by)
    return inside


@inner_kernel
def _exact_side(ax: float, ay: float, bx: float, by: float, x: float, y: float) -> float:
    """A number with the true sign of the determinant.

    The determinant is a sum of six products. Each is split into its rounded value and its
    rounding error, and the twelve parts are summed without loss (Shewchuk, 1997).
    """
    # Made here, where few points come: as an argument it would slow every call of `contains`.
    parts = np.empty(_EXACT_PARTS)
    count = 0
    for first, second in ((ax, by), (-ax, y), (-ay, bx), (ay, x), (bx, y), (-by, x)):
        product = first * second
        for term in (_product_error(first, second, product), product):
            _add_without_loss(term, parts, count)
            count += 1
    # The parts rise in size and do not overlap, so the last that is not zero outweighs the rest.
    for i in range(_EXACT_PARTS - 1, -1, -1):
        if parts[i] != 0:
            return float(parts[i])
    return 0.0


@inner_kernel
def _product_error(first: float, second: float, product: float) -> float:
    """What rounding took from `product`. Products of halves have few enough bits to be exact."""
    first_high = _high_half(first)
    first_low = first - first_high
    second_high = _high_half(second)
    second_low = second - second_high
    remainder = product - first_high * second_high
    remainder -= first_low * second_high
    remainder -= first_high * second_low
    return first_low * second_low - remainder


@inner_kernel
def _high_half(value: float) -> float:
    """The value's leading 26 bits: the rest are rounded away in the subtraction."""
    scaled = value * _SPLITTER
    return scaled - (scaled - value)


@inner_kernel
def _add_without_loss(term: float, parts: Floats, count: int) -> None:
    """Add to the sum that `parts[:count]` holds, which then takes one more part."""
    carry = term
    for i in range(count):
        total = carry + parts[i]
        taken_from_part = total - carry
        taken_from_carry = total - taken_from_part
        parts[i] = (carry - taken_from_carry) + (parts[i] - taken_from_part)  # The rounding error.
        carry = total
    parts[count] = carry
