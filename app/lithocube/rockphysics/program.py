"""Catalogue recipes compiled for volumes.

Running a recipe on `Term`s instead of arrays records its arithmetic. The loop that results does
the same float64 operations in the same order as `Catalogue.derive`, with no array in between.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from numpy.typing import DTypeLike

from lithocube.base.arrays import AnyFloats, Floats
from lithocube.jit.machine_code import MachineCode
from lithocube.jit.vector_loop import Recorder, Term
from lithocube.rockphysics.attributes import NO_DATA_SIZE, describe
from lithocube.rockphysics.catalogue import Plan
from lithocube.rockphysics.units import Unit


@dataclass(frozen=True)
class Conversion:
    """From a file's values to internal ones: unit first, then the scaling to the wells."""

    unit: Unit
    gain: float = 1.0
    offset: float = 0.0

    @property
    def can_raise_zero(self) -> bool:
        """Whether a stored value of zero or less can come out positive."""
        return self.offset > 0 or self.gain < 0


@dataclass(frozen=True)
class Position:
    """The attribute that says where a sample lies: at `start + step × its number` in the trace."""

    name: str
    start: float
    step: float


class Program:
    """Turns the rows `sources`, as decoded from files, into the rows `wanted`. It pickles.

    A value that must be positive is judged once it is converted, since a scaled integer may be
    stored with any sign. So where `raises_zero`, whoever fills a row blanks any zero padding.
    With a `position`, one more row of inputs holds each sample's number in its trace. Those are
    exact in float32, as times and depths may not be.
    """

    def __init__(
        self,
        plan: Plan,
        wanted: Sequence[str],
        conversions: Mapping[str, Conversion],
        position: Position | None = None,
    ) -> None:
        stored = {name: source for name, source in plan.sources.items() if source in conversions}
        self.sources = tuple(stored.values())
        self.takes_sample_numbers = position is not None
        self.wanted = tuple(wanted)
        self.raises_zero = tuple(conversions[source].can_raise_zero for source in self.sources)
        recorder = Recorder()
        terms: dict[str, Term] = {}
        for name, source in stored.items():
            terms[name] = _converted(recorder.next_input(), source, conversions[source])
        if position is not None:
            terms[position.name] = position.start + position.step * recorder.next_input()
        for step in plan.steps:
            ingredients = [terms[name] for name in step.inputs]
            result = step.compute(*ingredients)
            if not ingredients:  # A formula of numbers alone.
                result = recorder.constant(result)
            terms[step.output] = _blanked(result, step.output)
        for name in wanted:
            recorder.add_output(terms[name])
        self._loop = recorder.finish()

    def run(self, inputs: AnyFloats, outputs: Floats) -> None:
        """`inputs` is [source, sample], float32 or float64; `outputs` is [wanted, sample]."""
        self._loop.run(inputs, outputs)

    def compiled(self, input_type: DTypeLike) -> MachineCode:
        """The bare loop for inputs of a type, for kernels to call."""
        return self._loop.compiled(input_type)


def _converted(stored: Term, attribute: str, conversion: Conversion) -> Term:
    """No data is blanked first as well, since a conversion could make it look like a value."""
    if conversion.can_raise_zero:
        given = stored.nan_unless_between(-NO_DATA_SIZE, NO_DATA_SIZE)
    else:
        given = _blanked(stored, attribute)
    converted: Term = conversion.unit.convert(given)
    if conversion.gain != 1 or conversion.offset != 0:
        converted = converted * conversion.gain + conversion.offset
    if converted is given:
        return given
    return _blanked(converted, attribute)


def _blanked(term: Term, attribute: str) -> Term:
    """NaN where the value is no data for this attribute, as `blank_invalid` gives for arrays."""
    lowest = 0.0 if describe(attribute).positive else -NO_DATA_SIZE
    return term.nan_unless_between(lowest, NO_DATA_SIZE)
