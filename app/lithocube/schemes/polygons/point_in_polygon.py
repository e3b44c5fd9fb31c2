"""The exact point-in-polygon test. Edges count as inside, as in shapely.intersects_xy."""

import numpy as np

from lithocube.jit.kernels import inner_kernel

_SPLITTER = 2.0**27 + 1
_ROUNDING = 1e-15  # Above the worst relative error of the two-product determinant.


@inner_kernel
def _exact_side(
    ax: float, ay: float, bx: float, by: float, x: float, y: float, parts: np.ndarray
) -> float:
    # The determinant is a sum of six products. Each is split into its rounded value and its
    # rounding error, and the twelve parts are summed without loss (Shewchuk, 1997).
    count = 0
    for first, second in ((ax, by), (-ax, y), (-ay, bx), (ay, x), (bx, y), (-by, x)):
        product = first * second
        first_high = first * _SPLITTER - (first * _SPLITTER - first)
        second_high = second * _SPLITTER - (second * _SPLITTER - second)
        first_low, second_low = first - first_high, second - second_high
        lost = first_low * second_low - (
            product - first_high * second_high - first_low * second_high - first_high * second_low
        )
        for carry in (lost, product):
            for i in range(count):
                total = carry + parts[i]
                taken = total - carry
                parts[i] = (carry - (total - taken)) + (parts[i] - taken)
                carry = total
            parts[count] = carry
            count += 1
    for i in range(11, -1, -1):
        if parts[i] != 0:
            return parts[i]
    return 0.0


@inner_kernel
def contains(
    edges: np.ndarray, first: int, last: int, x: float, y: float, parts: np.ndarray
) -> bool:
    """Count crossings of a ray to the right over edges (ax, ay, bx, by), each with ay <= by.

    `parts` is room for twelve numbers.
    """
    inside = False
    for edge in range(first, last):
        ax, ay, bx, by = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        if (y < ay) | (y > by):
            continue
        left, right = (bx - ax) * (y - ay), (by - ay) * (x - ax)
        side = left - right
        if abs(side) <= _ROUNDING * (abs(left) + abs(right)):
            side = _exact_side(ax, ay, bx, by, x, y, parts)
            if side == 0 and (ax <= x <= bx or bx <= x <= ax):
                return True
        inside ^= (side > 0) & (y < by)
    return inside
