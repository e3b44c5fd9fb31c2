"""What the import dialog says about the wells of a file."""

from collections.abc import Iterable, Mapping, Sequence

from lithocube.formats.findings import listed
from lithocube.formats.wells.reader import WellReading
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.survey.log_index import INDEX_WORDS, LogIndex
from lithocube.survey.well import Well
from lithocube.workflows.loading.labels import MOST_LABEL_VALUES, curve_values


def summary_of(well: Well, units: UnitSystem) -> str:
    kind, values = well.index or LogIndex("md", well.md)
    unit = "ms" if kind == "time" else LENGTH
    extent = f"from {units.shown(float(values[0]), unit):.1f} to {units.text(values[-1], unit)}"
    if kind != "md":
        extent += f" {INDEX_WORDS[kind]}"
    return f"{values.size:,} samples {extent}, {len(well.curves)} curves."


def gathered(sentences_by_well: Mapping[str, Sequence[str]]) -> list[str]:
    """Each sentence once, after the names of its wells unless it is true of them all."""
    wells_by_sentence: dict[str, list[str]] = {}
    for well, sentences in sentences_by_well.items():
        for sentence in dict.fromkeys(sentences):
            wells_by_sentence.setdefault(sentence, []).append(well)
    return [
        sentence if len(wells) == len(sentences_by_well) else f"{listed(wells)}: {sentence}"
        for sentence, wells in wells_by_sentence.items()
    ]


def label_choices(readings: Iterable[WellReading]) -> list[str]:
    """The curves whose values can become classes in any of these wells, best first."""
    names = [
        name
        for reading in readings
        for name in reading.label_curves
        if len(curve_values(reading.well.curves[name])) <= MOST_LABEL_VALUES
    ]
    return list(dict.fromkeys(names))
