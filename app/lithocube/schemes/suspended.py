"""What stands in for a scheme whose constants are not the project's."""

from typing import ClassVar, Self

from lithocube.base.arrays import Codes
from lithocube.base.errors import LithocubeError
from lithocube.rockphysics.attributes import Arrays
from lithocube.rockphysics.constants import Constants, number_text
from lithocube.schemes.fit_data import FitData
from lithocube.schemes.scheme import Scheme, ZoneMasks


class SuspendedScheme(Scheme, frozen=True, tag="suspended"):
    """`Project.scheme` gives this in the scheme's place, so that no result can come from it.

    Views treat it as any incomplete scheme, and show no classes. It is never saved.
    """

    title: ClassVar[str] = "Suspended"

    scheme: Scheme
    constants: Constants  # The project's.

    def attributes(self) -> tuple[str, ...]:
        return self.scheme.attributes()

    @property
    def is_complete(self) -> bool:
        return False

    def completed(self, data: FitData) -> Self:
        raise self.refusal()

    def classify(self, values: Arrays, zones: ZoneMasks, bulk: bool = False) -> Codes:
        raise self.refusal()

    def require_usable(self) -> None:
        raise self.refusal()

    def cause(self) -> str:
        then = self.scheme.made_with.differing_from(self.constants)
        now = self.constants.in_place_of(then)
        return (
            f"Scheme '{self.name}' was made with {then.in_words()}, but the project has "
            f"{now.in_words()}, so it would pick other rocks."
        )

    def refusal(self) -> LithocubeError:
        then = self.scheme.made_with.differing_from(self.constants)
        numbers = [f'"{name}" to {number_text(value)}' for name, value in then.stated().items()]
        steps = [f'"settings", set {" and ".join(numbers)} again'] if numbers else []
        if then.formulas:
            steps.append('"formulas", put back what its "made_with" has')
        return LithocubeError(
            self.cause(),
            f"In the project file's {', and in its '.join(steps)}; or, to use its coordinates "
            'as they are, delete its "made_with". The window offers to carry it over.',
        )
