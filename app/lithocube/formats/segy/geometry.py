"""A SEG-Y file's vertical axis and map position, from its headers."""

import re

import numpy as np

from lithocube.base.errors import LithocubeError
from lithocube.formats.segy.layout import Layout
from lithocube.formats.segy.lines import NO_BYTE
from lithocube.survey.grid import Domain

_XY_BYTES = ((181, 185), (73, 77), (81, 85))
_DEPTH_WORDS = re.compile(r"(?<![a-z])(depth|tvdss|tvd)(?![a-z])", re.IGNORECASE)
_OWN_DOMAIN = re.compile(r"^C[ \d]\d Domain: (time|depth)\. \d+ samples at ", re.MULTILINE)
_TIME_WORDS = re.compile(r"(?<![a-z])(twt|time)(?![a-z])", re.IGNORECASE)


def scaled(values: np.ndarray, scalar: np.ndarray) -> np.ndarray:
    """SEG-Y's rule: a negative scalar divides, and zero means one."""
    size = np.maximum(np.abs(scalar.astype(np.float64)), 1)
    return np.where(scalar < 0, values / size, values * size)


def coordinates(layout: Layout, headers: np.ndarray, pair: tuple[int, int]) -> np.ndarray:
    """[trace, 2] X and Y in the file's unit; NaN where there are none."""
    if NO_BYTE in pair:
        return np.full((len(headers), 2), np.nan)
    scalar = layout.field(headers, 71, "i2")
    points = np.column_stack([scaled(layout.field(headers, byte), scalar) for byte in pair])
    return np.where(points.any(axis=1, keepdims=True), points, np.nan)


def detect_xy_bytes(layout: Layout, headers: np.ndarray, taken: tuple[int, int]) -> tuple[int, int]:
    free = [pair for pair in _XY_BYTES if pair != taken]
    filled = [pair for pair in free if any(layout.field(headers, byte).any() for byte in pair)]
    varied = [pair for pair in filled if any(np.ptp(layout.field(headers, b)) for b in pair)]
    return (varied or filled or [(NO_BYTE, NO_BYTE)])[0]


def detect_step(layout: Layout, head: bytes, headers: np.ndarray) -> float:
    """The sample interval, in ms or in units of depth."""
    in_file = int.from_bytes(head[3216:3218], layout.byte_order)
    in_trace = int(layout.field(headers, 117, "u2").max())
    given = {value for value in (in_file, in_trace) if value}
    # Read as signed, the upper half is negative; only round values there are believable.
    usable = {value for value in given if value < 32768 or value % 1000 == 0}
    if len(usable) == 1:
        return usable.pop() / 1000
    cause = (
        f"Its two sample intervals disagree: {in_file / 1000:g} in the binary header and "
        f"{in_trace / 1000:g} in the traces."
        if usable
        else "Its headers give no valid sample interval."
    )
    raise LithocubeError(cause, "Set its z_step (the sample interval).")


def detect_start(layout: Layout, headers: np.ndarray) -> tuple[float, list[str]]:
    scalar = layout.field(headers, 215, "i2")
    scalar = np.where(np.isin(np.abs(scalar), [10, 100, 1000, 10000]), scalar, 1)
    for byte in (109, 105):
        values = scaled(layout.field(headers, byte, "i2"), scalar)
        if values.any():
            start = float(values[values != 0][0])
            note = f"The start, {start:g}, is taken from byte 105 because byte 109 is zero."
            return start, [note] if byte == 105 else []
    return 0.0, []


def detect_domain(name: str, text: str) -> Domain:
    """The name outranks the text header, where depth cubes often say "time", unless we wrote it."""
    if own := _OWN_DOMAIN.search(text):
        return "depth" if own[1] == "depth" else "time"
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    if _TIME_WORDS.search(name):
        return "time"
    if _DEPTH_WORDS.search(name):
        return "depth"
    stated = re.search(
        r"depth (min|domain)|domain\W+depth|z unit\W+(m\b|met|f)", text, re.IGNORECASE
    )
    return "depth" if stated else "time"
