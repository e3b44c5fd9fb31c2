"""The attributes and curves on offer: grouped, with their units, and each listed once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from weakref import WeakKeyDictionary

from lithocube.gui.state.session import Session
from lithocube.gui.widgets.forms import Field
from lithocube.gui.widgets.search_list import Entry
from lithocube.rockphysics.attributes import ATTRIBUTES, describe
from lithocube.survey.doubles import repeated_attributes
from lithocube.survey.well import Well

_ELASTIC = "Elastic"
_FORMULAS = "Formulas"
_VOLUMES = "Other volumes"
_CURVES = "Other curves"
_ABSENT = "Not in the data"
# In the order of the list. Any other attribute of the catalogue is elastic.
_GROUPS: dict[str, tuple[str, ...]] = {
    _ELASTIC: (),
    _FORMULAS: (),
    "Petrophysics": ("gr", "vsh", "porosity", "sw", "caliper"),
    "Reflectivity and relative impedance": ("intercept", "gradient", "relative_ip", "relative_is"),
    "Depth and time": ("md", "tvdss", "twt"),
    _VOLUMES: (),
    _CURVES: (),
    _ABSENT: (),
}
_SPOKEN_NAMES = {
    "ip": ("AI", "acoustic impedance", "P impedance"),
    "is": ("SI", "shear impedance", "S impedance"),
    "vp": ("P velocity", "sonic"),
    "vs": ("S velocity", "shear"),
    "gr": ("gamma ray",),
}

_repeated_in: WeakKeyDictionary[Well, dict[str, str]] = WeakKeyDictionary()


def attribute_entries(
    session: Session, *, volumes: bool = False, chosen: Iterable[str] = ()
) -> list[Entry[str]]:
    """What the wells give, and the `volumes` if asked, for `SearchChooser.offer_entries`.

    Whatever is `chosen` stays on offer, even if it is a double or nothing gives it.
    """
    in_volumes = session.inputs.seismic.attributes() if volumes else []
    kept = [*in_volumes, *chosen]
    names = list(dict.fromkeys([*session.samples.names(), *kept]))
    originals = _originals(session, names)
    other_names = defaultdict(list)
    for double, original in originals.items():
        other_names[original].append(double)

    entries = []
    for name in names:
        if name in kept or name not in originals:
            entries.append(_entry(session, name, name in in_volumes, other_names[name]))
    order = list(_GROUPS)
    return sorted(entries, key=lambda entry: order.index(entry.group))


def attribute_field(session: Session, name: str, attribute: str, kind: type = float) -> Field:
    """For typing values of an attribute, in the user's unit."""
    unit = describe(attribute).unit
    if unit:
        return Field(name, session.label(attribute), kind, unit=unit)
    return Field(name, session.label(attribute, unit=True), kind)  # A file's curve stays as it is.


def _originals(session: Session, names: Sequence[str]) -> dict[str, str]:
    """For each curve that is a double, the name under which it is listed."""
    wells = [well.raw for well in session.samples.wells]
    spellings: dict[str, str] = {}  # A well finds its curve in any case.
    originals = {}
    for name in names:
        holders = [well for well in wells if name in well.curves]
        if name in ATTRIBUTES or not holders:
            continue
        repeated = {_attribute_repeated_by(well, name) for well in holders}
        attribute = repeated.pop() if len(repeated) == 1 else None
        if attribute is not None and attribute in names:
            originals[name] = attribute
        elif spellings.setdefault(name.casefold(), name) != name:
            originals[name] = spellings[name.casefold()]
    return originals


def _attribute_repeated_by(well: Well, curve: str) -> str | None:
    if well not in _repeated_in:
        _repeated_in[well] = repeated_attributes(well)
    return _repeated_in[well].get(curve)


def _entry(session: Session, name: str, in_volumes: bool, doubles: Sequence[str]) -> Entry[str]:
    wells = session.samples.wells
    well_count = sum(well.logs.has(name) for well in wells)
    remarks = [session.units.symbol(describe(name).unit) or session.samples.curve_unit(name)]
    if 0 < well_count < len(wells):
        remarks.append(f"{well_count} of {len(wells)} wells")
    if in_volumes:
        remarks.append("in the volumes" if well_count else "only in the volumes")
    group = _group(session, name) if well_count or in_volumes else _ABSENT
    other_names = (name, name.replace("_", " "), *doubles, *_SPOKEN_NAMES.get(name, ()))
    return Entry(name, _text(session, name), group, ", ".join(filter(None, remarks)), other_names)


def _text(session: Session, name: str) -> str:
    """A curve named GR need not be the one that a well's gamma ray is taken from."""
    label = session.label(name)
    labels = {attribute.label.casefold() for attribute in ATTRIBUTES.values()}
    is_namesake = name not in ATTRIBUTES and label.casefold() in labels
    return f"{label} (as in the file)" if is_namesake else label


def _group(session: Session, name: str) -> str:
    if name in ATTRIBUTES:
        return next((group for group, names in _GROUPS.items() if name in names), _ELASTIC)
    if name in session.inputs.seismic.volumes:
        return _VOLUMES
    is_curve = any(well.logs.curve(name) for well in session.samples.wells)
    return _CURVES if is_curve else _FORMULAS
