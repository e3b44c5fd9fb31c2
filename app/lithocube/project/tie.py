"""How the wells are tied to the stacks, and the wavelets that came of it.

A well's shift is the `time_shift` of its placement. Times are in ms, and angles in degrees.
"""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from lithocube.base.errors import require
from lithocube.base.values import Range, Value, replace
from lithocube.inversion.wavelets import USUAL_LENGTH, Wavelet

WaveletKind = Literal["statistical", "ricker", "loaded"]
LONGEST_SHIFT = 500.0
SHORTEST_WAVELET = 20.0
LONGEST_WAVELET = 1000.0
LOWEST_RICKER_HZ = 3.0
HIGHEST_RICKER_HZ = 500.0
_FINEST_STEP = 0.01
_LONGEST_SAVED = 5000.0


class _Samples(Value, frozen=True):
    step: float
    samples: tuple[float, ...]  # The middle one is at time zero.

    def __post_init__(self) -> None:
        count = len(self.samples)
        require(
            count >= 3 and count % 2 == 1,
            "A wavelet needs an odd number of samples, with time zero at the middle one.",
        )
        require(any(self.samples), "A wavelet cannot be all zeros.")
        require(
            self.step >= _FINEST_STEP and self.step * (count - 1) <= _LONGEST_SAVED,
            f"A wavelet's step must be at least {_FINEST_STEP:g} ms, and its length at most "
            f"{_LONGEST_SAVED:g} ms.",
        )


class LoadedWavelet(_Samples, frozen=True):
    """A copy of a file's samples, so that the project does not need the file."""

    name: str = ""
    angle: float | None = None  # Of its stack; None for every stack that has none of its own.

    def wavelet(self) -> Wavelet:
        return Wavelet(np.array(self.samples, np.float64), self.step)


class StackWavelet(_Samples, frozen=True):
    """Its samples have the survey's phase. Times `gain`, they turn reflectivity into this stack.

    It is a record. Whatever needs a wavelet fits it again, so that it suits the present inputs.
    """

    angle: float
    gain: float = 1.0


class TiedWell(Value, frozen=True):
    """The shift that a tie left the well with. If it has another, that was set by hand."""

    name: str
    shift: float
    start_shift: float | None = None  # The middle of the search; None if it was set by hand.


class Tie(Value, frozen=True):
    wavelet: WaveletKind = "statistical"
    wavelet_length: float = USUAL_LENGTH  # Of a statistical one.
    ricker_hz: float = 25.0
    loaded: tuple[LoadedWavelet, ...] = ()
    window: Range | None = None
    max_shift: float = 24.0
    phase: float = 0.0  # The survey's: all its wavelets are rotated by it.
    hold_phase: bool = False  # Whether a search keeps that phase, and finds only shifts.
    wavelets: tuple[StackWavelet, ...] = ()  # Empty until a well is tied.
    fitted_to: tuple[str, ...] = ()  # The wells that had a part in the wavelets or the phase.
    wells: tuple[TiedWell, ...] = ()

    def __post_init__(self) -> None:
        require(
            SHORTEST_WAVELET <= self.wavelet_length <= LONGEST_WAVELET,
            f"A wavelet's length must be {SHORTEST_WAVELET:g} to {LONGEST_WAVELET:g} ms.",
        )
        require(
            LOWEST_RICKER_HZ <= self.ricker_hz <= HIGHEST_RICKER_HZ,
            f"A Ricker wavelet's peak must be at {LOWEST_RICKER_HZ:g} to {HIGHEST_RICKER_HZ:g} Hz.",
        )
        require(
            self.window is None or -np.inf < self.window[0] < self.window[1] < np.inf,
            "The top of the tie's window must be above its base.",
            "Give two times in ms, the earlier first.",
        )
        require(
            0 <= self.max_shift <= LONGEST_SHIFT,
            f"The largest shift must be 0 to {LONGEST_SHIFT:g} ms.",
        )
        require(abs(self.phase) <= 180, "The phase must be -180° to 180°.")
        angles = [each.angle for each in self.loaded]
        require(len(set(angles)) == len(angles), "Two loaded wavelets are for the same stack.")

    def loaded_for(self, angle: float) -> LoadedWavelet | None:
        by_angle = {each.angle: each for each in self.loaded}
        return by_angle.get(angle) or by_angle.get(None)

    def well(self, name: str) -> TiedWell | None:
        return next((well for well in self.wells if well.name == name), None)

    def with_wells_renamed(self, new_names: Mapping[str, str]) -> "Tie":
        fitted_to = tuple(new_names.get(name, name) for name in self.fitted_to)
        wells = tuple(
            replace(well, name=new_names.get(well.name, well.name)) for well in self.wells
        )
        return replace(self, fitted_to=fitted_to, wells=wells)
