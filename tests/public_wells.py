"""Projects over the public wells, for the tests and for the accuracy benchmark."""

from pathlib import Path

from lithocube.formats.segy.volume import VolumeFile
from lithocube.formats.tables.placements import read_placements
from lithocube.project.conditioning import Conditioning, Labels
from lithocube.project.model import Project, WellEntry
from lithocube.schemes.legend import LithoClass
from lithocube.survey.placement import Placement

FORCE_WELLS = ("16_2-16", "16_5-3", "25_11-24", "31_3-4")
_FORCE_LABELS = Labels("FORCE_2020_LITHOFACIES_LITHOLOGY", {"30000": 1, "65000": 2, "70000": 3})


def _classes(*names):
    return tuple(LithoClass(code, name) for code, name in enumerate(names, 1))


def qsi_project(data: Path) -> Project:
    labels = Labels("LFC", {"1": 1, "2": 2, "4": 3})
    well = WellEntry(str(data / "qsi/seg2015/qsiwell2_lfc.csv"), labels=labels)
    return Project(wells=(well,), classes=_classes("Brine sand", "Oil sand", "Shale"))


def force_project(data: Path, blind: str | None = None) -> Project:
    wells = []
    for name in FORCE_WELLS:
        path = str(data / f"force2020/{name}.las")
        wells.append(WellEntry(path, name=name, labels=_FORCE_LABELS, blind=name == blind))
    return Project(wells=tuple(wells), classes=_classes("Sand", "Shale", "Limestone"))


def boreas_project(data: Path) -> Project:
    folder = data / "poseidon/boreas1"
    shots = read_placements(folder / "Boreas1_vel.txt", "time-depth").wells[""]
    survey = read_placements(folder / "Boreas1_dev.txt", "deviation").wells[""]
    well = WellEntry(
        str(folder / "Boreas1Decim.las"),
        placement=Placement(stations=survey.stations, time_depth=shots.time_depth),
        conditioning=Conditioning(drift_correction=True),
    )
    return Project(wells=(well,))


def boreas_at_its_trace(data: Path) -> Project:
    """With its one trace of seismic, which has no position."""
    folder = data / "poseidon/boreas1"
    shots = read_placements(folder / "Boreas1_vel.txt", "time-depth").wells[""]
    placement = Placement(time_depth=shots.time_depth, trace=(1, 1))
    well = WellEntry(str(folder / "Boreas1Decim.las"), placement=placement)
    stack = VolumeFile(str(folder / "Boreas1_seismic_alongwell_0_0.sgy"), angle=0)
    return Project(wells=(well,), volumes=(stack,))
