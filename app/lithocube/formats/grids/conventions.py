"""Settling what a horizon's numbers mean: by choice, by what the file says, or by their size."""

from typing import NamedTuple

import numpy as np

from lithocube.base.arrays import Floats
from lithocube.formats.findings import Findings
from lithocube.formats.grids.picks import Picks
from lithocube.formats.grids.wording import (
    Conventions,
    Positive,
    conventions_in_name,
    conventions_in_notes,
    domain_mentioned,
)
from lithocube.rockphysics.units import LONGEST_RECORD_SECONDS, parse_unit
from lithocube.survey.frame import HIGHEST_DATUM
from lithocube.survey.grid import Z_UNIT, Domain

_LONGEST_MS = 12_000  # A deeper pick is far more likely a depth in feet.
# A horizon might well lie this far above its datum, in ms or metres.
_LIKELY_HEIGHT = {"time": 300.0, "depth": 1500.0}


class Evidence(NamedTuple):
    """What is known of a file's conventions, the strongest first."""

    chosen: Conventions
    stated: Conventions  # In the file.
    named: Conventions  # In the file's name.
    mentioned_domain: str | None  # In passing, in a comment or a title.
    fixed_sign: bool  # The format has a field for it.


class Sign(NamedTuple):
    positive: Positive
    doubt: str = ""  # What to tell the user, if the other is about as likely.


class Settled(NamedTuple):
    z: Floats  # Two-way ms or metres, positive down.
    domain: Domain
    conventions: Conventions  # None only for those that do not apply.
    sign_doubt: str


def gather_evidence(picks: Picks, chosen: Conventions, file_stem: str) -> Evidence:
    in_heading = conventions_in_name(picks.heading)
    in_words = in_heading.over(conventions_in_notes(picks.notes))
    named = conventions_in_name(file_stem)
    if in_heading.domain:  # A column of depths is not one of heights, whatever else mentions them.
        in_words = in_words._replace(positive=in_heading.positive)
        named = named._replace(positive=None)
    return Evidence(
        chosen=chosen,
        stated=picks.stated.over(in_words),
        named=named,
        mentioned_domain=domain_mentioned(picks.notes),
        fixed_sign=picks.stated.positive is not None,
    )


def settle(picks: Picks, evidence: Evidence, findings: Findings) -> Settled:
    domain = _domain(picks, evidence, findings)
    if domain == "time":
        used = _time_conventions(picks.z, evidence, findings)
        z = parse_unit(used.time_unit or "", "time").convert(picks.z)
        if used.time_kind == "one-way":
            z = z * 2
    else:
        used = _depth_conventions(evidence, findings)
        z = parse_unit(used.depth_unit or "", "length").convert(picks.z)
    sign = _sign(z, domain, evidence, findings)
    xy_unit = None if picks.xy is None else _map_unit(evidence)
    used = used._replace(domain=domain, positive=sign.positive, xy_unit=xy_unit)
    return Settled(-z if sign.positive == "up" else z, domain, used, sign.doubt)


def _domain(picks: Picks, evidence: Evidence, findings: Findings) -> Domain:
    domain = evidence.chosen.domain
    if domain is None and evidence.stated.domain:
        domain = evidence.stated.domain
        # Some programs write the same units above every surface.
        for hint in (evidence.named.domain, evidence.mentioned_domain):
            if hint not in (None, domain):
                findings.warn(f"z is read as {domain}, as the file states, but it is named {hint}.")
    if domain is None:
        domain = _likely_domain(picks, evidence, findings)
    return "time" if domain == "time" else "depth"


def _likely_domain(picks: Picks, evidence: Evidence, findings: Findings) -> str:
    unsaid = "The file does not say if z is time or depth"
    if evidence.named.domain:
        findings.warn(f"{unsaid}; {evidence.named.domain} is assumed from its name.")
        return evidence.named.domain
    if evidence.mentioned_domain:
        findings.warn(f"{unsaid}; {evidence.mentioned_domain} is assumed from its comments.")
        return evidence.mentioned_domain
    size = abs(np.median(picks.z))
    if size > _LONGEST_MS:
        findings.warn(f"{unsaid}; depth is assumed, since it is about {size:.0f}.")
        return "depth"
    # Picks are made on seismic, mostly in time; a finished map is as often in depth.
    is_map = picks.lattice is not None or picks.triangles is not None
    if findings.ask and is_map and np.abs(picks.z).max() >= LONGEST_RECORD_SECONDS:
        findings.doubt(f"{unsaid}: choose its domain.", '"domain" in its layout')
    else:
        findings.warn(f"{unsaid}; time is assumed.")
    return "time"


def _time_conventions(z: Floats, evidence: Evidence, findings: Findings) -> Conventions:
    kind = evidence.chosen.time_kind or evidence.stated.time_kind
    if kind is None and evidence.named.time_kind == "one-way":
        findings.warn("The times are taken as one-way, from the file's name.")
        kind = "one-way"
    return Conventions(time_unit=_time_unit(z, evidence, findings), time_kind=kind or "two-way")


def _time_unit(z: Floats, evidence: Evidence, findings: Findings) -> str:
    """The user's choice; else by the size of the times, which outranks a unit in the file."""
    largest = np.abs(z).max()
    stated = evidence.stated.time_unit or evidence.named.time_unit
    is_near_zero = stated == "ms" and _crosses_zero(z)  # Small, but not because of its unit.
    likely = "s" if largest < LONGEST_RECORD_SECONDS and not is_near_zero else "ms"
    if evidence.chosen.time_unit:
        chosen = parse_unit(evidence.chosen.time_unit, "time").name
        if chosen != likely:
            findings.warn(f"Times of up to {largest:g} {chosen} are unlikely: check the unit.")
        return chosen
    if likely != (stated or "ms"):
        findings.warn(f"The times reach {largest:g}, so they are read as {likely}.")
    return likely


def _depth_conventions(evidence: Evidence, findings: Findings) -> Conventions:
    known = evidence.chosen.over(evidence.stated)
    unit = known.depth_unit
    if unit is None and evidence.named.depth_unit:
        unit = evidence.named.depth_unit
        findings.warn(f"The file states no unit of depth, and {unit} is taken from its name.")
    if unit is None:
        unit = "m"
        findings.warn("The file states no unit of depth, and metres are assumed.")
    kind = known.over(evidence.named).depth_kind or "tvdsrd"
    return Conventions(depth_unit=parse_unit(unit, "length").name, depth_kind=kind)


def _map_unit(evidence: Evidence) -> str:
    return parse_unit(evidence.chosen.over(evidence.stated).xy_unit or "m", "length").name


def _sign(z: Floats, domain: Domain, evidence: Evidence, findings: Findings) -> Sign:
    """`z` is in ms or metres, with the file's sign."""
    if evidence.chosen.positive:
        return Sign(evidence.chosen.positive)
    middle = float(np.median(z))
    by_values: Positive = "up" if middle < 0 else "down"
    said = evidence.stated.over(evidence.named).positive
    # Any program calls its times "elevation" if it ever counts them upwards.
    if said is None or (domain == "time" and not evidence.fixed_sign):
        is_shallow = abs(middle) < _LIKELY_HEIGHT[domain]
        if is_shallow and z.min() < 0:
            return Sign(
                by_values, _doubt(z, domain, by_values, "The file does not say which way z counts")
            )
        return Sign(by_values)

    height = middle if said == "up" else -middle
    highest = HIGHEST_DATUM if domain == "depth" else _LIKELY_HEIGHT["time"]
    if height > highest:
        findings.warn(
            f"The file says that z counts {said}wards, which would put the horizon "
            f"{height:.0f} {Z_UNIT[domain]} above its datum; "
            f"it is read as counting {by_values}wards."
        )
        return Sign(by_values)
    if height > _LIKELY_HEIGHT[domain]:
        return Sign(said, _doubt(z, domain, said, "The horizon is unusually high"))
    return Sign(said)


def _doubt(z: Floats, domain: Domain, positive: Positive, cause: str) -> str:
    ends = np.array([z.min(), z.max()])
    top, base = np.sort(-ends if positive == "up" else ends)
    return (
        f"{cause}. The sign of z is taken as positive {positive}, so it lies at "
        f"{top:.0f} to {base:.0f} {Z_UNIT[domain]}, where negative is above sea level or the datum."
    )


def _crosses_zero(z: Floats) -> bool:
    return bool(z.min() < 0 < z.max())
