"""What can be done with the schemes that were made with other constants than the project's."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lithocube.base.values import replace
from lithocube.project.conditioning import Cut
from lithocube.project.model import Project
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.constant_change import CannotCarryError, ConstantChange
from lithocube.rockphysics.constants import Constants
from lithocube.schemes.scheme import Scheme


class Offer(NamedTuple):
    """A suspended scheme, and the two schemes that could take its place."""

    suspended: Scheme
    kept: Scheme  # With the same coordinates, and so another meaning.
    carried: Scheme | None  # With the same meaning, if there is such a one.
    words: str  # How well it is carried over, or why it cannot be.


def offers(project: Project) -> list[Offer]:
    constants = project.constants
    suspended = [scheme for scheme in project.schemes if not scheme.suits(constants)]
    return [_offer(project, scheme) for scheme in suspended]


def _offer(project: Project, scheme: Scheme) -> Offer:
    now = project.constants.bearing_on(scheme.attributes())
    change = ConstantChange(scheme.made_with, now)
    kept = replace(scheme, made_with=now)
    try:
        _require_volumes_follow(project, scheme, change)
        carried, error = scheme.carried_over(change)
    except CannotCarryError as refusal:
        return Offer(scheme, kept, None, f"It cannot be carried over. {refusal.cause}")
    words = "It can be carried over exactly."
    if error:
        words = (
            "It can be carried over. Edges become curves, which the new outlines follow to "
            f"within {100 * error:g}% of their width and height."
        )
    return Offer(scheme, kept, replace(carried, made_with=now), words)


def _require_volumes_follow(project: Project, scheme: Scheme, change: ConstantChange) -> None:
    """A supplied λρ, λ or λ/μ is converted to the project's c. Nothing converts for k."""
    name = "poisson_impedance"
    is_supplied = any(volume.name == name for volume in project.volumes)
    if is_supplied and name in scheme.attributes() and change.moves(name):
        raise CannotCarryError("The wells would follow k, but not the Poisson impedance volume.")


def with_schemes(project: Project, replacements: Iterable[Scheme]) -> Project:
    """Each replacement takes the place of the scheme of its name."""
    by_name = {scheme.name: scheme for scheme in replacements}
    schemes = tuple(by_name.get(scheme.name, scheme) for scheme in project.schemes)
    return replace(project, schemes=schemes)


def cut_offs_affected(project: Project, new: Constants) -> list[str]:
    """In words, the cut-offs that would pass other samples under the new constants."""
    change = ConstantChange(project.constants, new)
    owners_by_kind: dict[str, dict[str, None]] = {}
    for kind, owner, cut in _cut_offs(project):
        if change.moves(cut.curve):
            owners_by_kind.setdefault(f"{kind} on {describe(cut.curve).label}", {})[owner] = None
    return [f"{kind} ({', '.join(owners)})" for kind, owners in owners_by_kind.items()]


def _cut_offs(project: Project) -> Iterator[tuple[str, str, Cut]]:
    """The kind of each cut-off, whose it is, and itself."""
    for well in project.wells:
        name = well.name or well.path
        for rule in well.labels.rules:
            for cut in rule.cuts:
                yield "label cut-offs", name, cut
        for cut in well.conditioning.good_hole:
            yield "bad-hole cut-offs", name, cut
    for cut in project.view.filters:
        yield "filters", "crossplot", cut
