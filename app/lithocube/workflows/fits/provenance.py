"""What else, besides the scheme, was fitted to wells and bears on a score."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from lithocube.base.errors import LithocubeError
from lithocube.engine.planning import volumes_needed
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.schemes.fit_data import SampleSource
from lithocube.schemes.scheme import Scheme
from lithocube.survey.fit_origin import FitOrigin
from lithocube.workflows.fits.shared_curves import predicted_behind
from lithocube.workflows.loading.wells import PreparedWell

THE_SCHEME = "this scheme"
THE_INVERSION = "the inversion"


@dataclass(frozen=True)
class Provenance:
    """Fits that have no part in this scheme's score on this source are left out."""

    scheme: Scheme
    source: SampleSource
    gains: dict[str, FitOrigin]  # By volume.
    unrecorded_gains: tuple[str, ...]  # The volumes that are scaled, and do not say how.
    c: FitOrigin | None
    k: FitOrigin | None
    trends: dict[str, tuple[str, ...]]  # By the well whose shear it predicts, the wells it saw.
    inverted_with: frozenset[str]  # The wells that went into the inversion of the volumes.

    @staticmethod
    def of(
        project: Project, wells: Sequence[PreparedWell], scheme: Scheme, source: SampleSource
    ) -> "Provenance":
        volumes = _volumes_behind(project, scheme, source)
        gains = {volume.name: volume.gain_fit for volume in volumes if volume.gain_fit}
        unrecorded = [each.name for each in volumes if each.is_rescaled and not each.gain_fit]
        constants = project.constants.bearing_on(scheme.attributes()).stated()
        logs_matter = source != "seismic" or scheme.was_fitted or bool(gains)
        return Provenance(
            scheme=scheme,
            source=source,
            gains=gains,
            unrecorded_gains=tuple(unrecorded) if source == "seismic" else (),
            c=project.settings.c_fit if "lambda_rho_c" in constants else None,
            k=project.settings.k_fit if "poisson_impedance_k" in constants else None,
            trends=_trends(wells, scheme) if logs_matter else {},
            inverted_with=frozenset(name for volume in volumes for name in volume.inverted_with),
        )

    def fits_that_saw(self, well: str) -> list[str]:
        """In words, each fit to this well from which its own score gains."""
        fits = [THE_SCHEME] if self.scheme.saw(well) else []
        if well in self.inverted_with:
            fits.append(THE_INVERSION)
        fits += [gain_words(name) for name, record in self.gains.items() if well in record.wells]
        fits += [
            f"the constant {symbol}"
            for symbol, record in (("c", self.c), ("k", self.k))
            if record and well in record.wells
        ]
        users = [
            user
            for user, fitted_to in self.trends.items()
            if well in fitted_to and self._passes_on(user, well)
        ]
        if users:
            fits.append(f"the shear trend that is used in {', '.join(users)}")
        return fits

    def _passes_on(self, user: str, scored: str) -> bool:
        """Whether the shear that is predicted in one well reaches the score of another."""
        if user == scored and self.source != "seismic":
            return True
        return self.scheme.saw(user) or any(user in gain.wells for gain in self.gains.values())

    def refittable(self) -> list[str]:
        """In words, what cross-validation fits again."""
        fits = [THE_SCHEME] if self.scheme.was_fitted else []
        fits += [gain_words(name) for name in self.gains]
        if self.trends:
            fits.append("the shear trend")
        # A scheme that was drawn keeps the constants that give its coordinates their meaning.
        if self.scheme.was_fitted:
            records = (("c", self.c), ("k", self.k))
            fits += [f"the constant {symbol}" for symbol, record in records if record]
        return fits

    def inversion_warnings(self, wells: Iterable[str]) -> list[str]:
        """For the cross-validation of these wells, which does not invert again."""
        scored = list(wells)
        seen = [name for name in scored if name in self.inverted_with]
        if not seen:
            return []
        unseen = [name for name in scored if name not in seen]
        advice = "For a blind score, mark a well as blind and invert again."
        if unseen:
            advice = f"It is a blind test only at {', '.join(unseen)}."
        return [
            f"The volumes were inverted with {', '.join(seen)}, so the cross-validated figure is "
            f"not blind there. {advice}"
        ]

    def gain_warnings(self) -> list[str]:
        """For a score that is claimed to be blind."""
        return [
            f"The {describe(name).label} volume has a gain or offset with no record of the wells "
            "that it was fitted to. If a scored well was among them, its score is not blind. "
            "Fit it again with Data > Scale volumes to wells."
            for name in self.unrecorded_gains
        ]


def gain_words(volume: str) -> str:
    return f"the gain of the {describe(volume).label} volume"


def _volumes_behind(project: Project, scheme: Scheme, source: SampleSource) -> list[VolumeFile]:
    if source != "seismic" and not learnt_from_volumes(scheme):
        return []
    needed: set[str] = set()
    for attributes in (scheme.attributes(), _attributes_behind(scheme)):
        with suppress(LithocubeError):  # Volumes that cannot give the attributes have no part.
            needed |= volumes_needed(project, attributes)
    return [volume for volume in project.volumes if volume.name in needed]


def learnt_from_volumes(scheme: Scheme) -> bool:
    return scheme.fit_source in ("cube", "seismic")


def _attributes_behind(scheme: Scheme) -> tuple[str, ...]:
    """A fit to the cube also takes the classes' shares, from the impedances."""
    impedances = ("ip", "is") if scheme.fit_source == "cube" else ()
    return (*scheme.attributes(), *impedances)


def _trends(wells: Sequence[PreparedWell], scheme: Scheme) -> dict[str, tuple[str, ...]]:
    trends = {}
    for well in wells:
        shear = well.entry.conditioning.shear
        if shear is None or shear.method != "trend" or not shear.fitted_to:
            continue
        if "vs" in predicted_behind(well.fine, _attributes_behind(scheme)):
            trends[well.name] = shear.fitted_to
    return trends
