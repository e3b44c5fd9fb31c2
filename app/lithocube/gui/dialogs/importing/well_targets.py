"""Which of the project's wells each well of a table is given to."""

import re
from collections.abc import Iterable, Iterator

from lithocube.formats.tables.well_names import match_well

UNNAMED = ""  # The one well of a table that names none.

# After a well's name these make it another wellbore: F-1 A is not F-1.
_SIDETRACK = re.compile(r"[a-z]|sr|st\d*|[a-z]?t\d", re.IGNORECASE)


class WellTargets:
    """The user's choices where there are any, and otherwise a guess from the names.

    `wells` are the project's, with those that arrive in the same import.
    """

    def __init__(self, file_stem: str) -> None:
        self.wells: list[str] = []
        self._file_stem = file_stem
        self._chosen: dict[str, str | None] = {}  # None leaves that well of the file out.

    def choose(self, name_in_file: str, well: str | None) -> None:
        self._chosen[name_in_file] = well

    def target(self, name_in_file: str) -> str | None:
        if name_in_file in self._chosen:
            chosen = self._chosen[name_in_file]
            if chosen is None or chosen in self.wells:  # It may since have been renamed.
                return chosen
        if name_in_file != UNNAMED:
            return match_well(name_in_file, self.wells)
        only_well = self.wells[0] if len(self.wells) == 1 else None
        return well_in_file_name(self._file_stem, self.wells) or only_well

    def given(self, names_in_file: Iterable[str]) -> dict[str, str]:
        """The project's well for each of the file's wells that has one."""
        targets = {name: self.target(name) for name in names_in_file}
        return {name: well for name, well in targets.items() if well}

    def nothing_names_the_well(self) -> bool:
        """Whether neither the user nor the file's name says where an unnamed table goes."""
        return UNNAMED not in self._chosen and not well_in_file_name(self._file_stem, self.wells)


def well_in_file_name(stem: str, wells: list[str]) -> str | None:
    """The well that the longest run of the name's words spells, if only one does."""
    words = re.split(r"[\s_]+", stem)
    for length in range(len(words), 0, -1):
        matches = (match_well(run, wells) for run in _runs(words, length))
        found = {well for well in matches if well}
        if found:
            return found.pop() if len(found) == 1 else None
    return None


def _runs(words: list[str], length: int) -> Iterator[str]:
    """Each run of so many words, but for those that the next word makes a sidetrack."""
    for start in range(len(words) - length + 1):
        stop = start + length
        is_sidetrack = stop < len(words) and _SIDETRACK.fullmatch(words[stop])
        if not is_sidetrack:
            yield " ".join(words[start:stop])
