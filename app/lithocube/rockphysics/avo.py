"""Two-term reflectivity from impedances."""

from typing import Any

import numpy as np


def intercept_and_gradient(
    upper_ip: Any, upper_is: Any, lower_ip: Any, lower_is: Any
) -> tuple[Any, Any]:
    """A = Rp and B = Rp − 8 (Vs/Vp)² Rs, with the mean Vs/Vp and no density term."""
    rp = (lower_ip - upper_ip) / (lower_ip + upper_ip)
    rs = (lower_is - upper_is) / (lower_is + upper_is)
    ratio = (upper_is / upper_ip + lower_is / lower_ip) / 2
    return rp, rp - 8 * ratio * ratio * rs


def reflectivity(intercept: Any, gradient: Any, degrees: Any) -> Any:
    """R = A + B sin²θ, which holds to about 30°."""
    return intercept + gradient * np.sin(np.radians(degrees)) ** 2
