"""Changing a project's formulas, and whatever uses them by name."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from lithocube.base.errors import require
from lithocube.base.values import Value, replace
from lithocube.project.model import Project, WellEntry
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.schemes.scheme import Scheme

Part = TypeVar("Part", bound=Value)

# The fields of schemes, conditioning, labels and views whose text is the name of an attribute.
_ATTRIBUTE_FIELDS = frozenset(
    {"x", "y", "attribute", "tracks", "log"}
    | {"curve", "curves", "color_curve", "porosity_curve", "saturation_curve"}
)


def change_formulas(
    project: Project, formulas: Sequence[Formula], new_names: Mapping[str, str]
) -> Project:
    """Replace all the formulas. Whatever uses one follows `new_names`, which are by old name.

    One that is in use cannot be dropped. A scheme keeps its record of what they were, and so is
    suspended if one that it uses means something else.
    """
    kept = {formula.name for formula in formulas}
    taken_over = {new for old, new in new_names.items() if new != old}
    for name in project.formula_names():
        is_dropped = name not in new_names and (name not in kept or name in taken_over)
        users = users_of(project, name) if is_dropped else []
        require(
            not users,
            f"Formula '{name}' is used by {', '.join(users)}.",
            "Keep it, or stop using it first.",
        )
    return replace(
        project,
        formulas=tuple(formulas),
        schemes=tuple(_scheme_renamed(scheme, new_names) for scheme in project.schemes),
        wells=tuple(_well_renamed(well, new_names) for well in project.wells),
    )


def users_of(project: Project, name: str) -> list[str]:
    """In words, the schemes and wells whose results rest on a formula."""
    users = [
        f"scheme '{scheme.name}'"
        for scheme in project.schemes
        if any(formula.name == name for formula in scheme.made_with.formulas)
    ]
    probe = {name: f"{name}'"}  # Whatever uses the name changes when that is changed.
    for well in project.wells:
        if _well_renamed(well, probe) != well:
            users.append(f"the labels or conditioning of well '{well.name or well.path}'")
    return users


def _scheme_renamed(scheme: Scheme, new_names: Mapping[str, str]) -> Scheme:
    recorded = tuple(formula.renamed(new_names) for formula in scheme.made_with.formulas)
    made_with = replace(scheme.made_with, formulas=recorded)
    return replace(with_attributes_renamed(scheme, new_names), made_with=made_with)


def _well_renamed(well: WellEntry, new_names: Mapping[str, str]) -> WellEntry:
    return replace(
        well,
        conditioning=with_attributes_renamed(well.conditioning, new_names),
        labels=with_attributes_renamed(well.labels, new_names),
    )


def with_attributes_renamed(part: Part, new_names: Mapping[str, str]) -> Part:
    """A scheme, a view or any other part of a project, however deep the names lie in it."""
    changed = {}
    for field in part.__struct_fields__:
        old = getattr(part, field)
        new = _renamed(old, new_names, is_attribute=field in _ATTRIBUTE_FIELDS)
        if new != old:
            changed[field] = new
    return replace(part, **changed) if changed else part


def _renamed(item: object, new_names: Mapping[str, str], is_attribute: bool) -> object:
    if isinstance(item, Value):
        return with_attributes_renamed(item, new_names)
    if isinstance(item, tuple):
        return tuple(_renamed(each, new_names, is_attribute) for each in item)
    if isinstance(item, str) and is_attribute:
        return new_names.get(item, item)
    return item
