"""Which trace header bytes hold the inline and crossline numbers."""

from itertools import product

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.formats.findings import listed
from lithocube.formats.segy.choices import Choice, warned
from lithocube.formats.segy.fields import NO_BYTE, TraceField
from lithocube.formats.segy.headers import Headers
from lithocube.formats.segy.line_search import grids_anywhere
from lithocube.formats.segy.numbers import HeaderNumber, NumberFormat
from lithocube.formats.segy.probes import Candidate, LineBytes, Probes, all_differ, assess
from lithocube.formats.segy.stated.extended import declared_line_bytes
from lithocube.formats.segy.stated.positions import stated_line_ranges, stated_positions

_STANDARD = (TraceField.INLINE_3D, TraceField.CROSSLINE_3D)
_RECORD_AND_CDP = (TraceField.FieldRecord, TraceField.CDP)
_SEQUENCE_AND_CDP = (TraceField.TRACE_SEQUENCE_FILE, TraceField.CDP)
_RECORD_AND_CHANNEL = (TraceField.FieldRecord, TraceField.TraceNumber)
_HABITUAL_INLINE_BYTE = 221  # It lies within a standard field, so segyio has no name for it.

# Where programs put line numbers, the likeliest first.
_USUAL = (
    _STANDARD,
    _RECORD_AND_CDP,
    _SEQUENCE_AND_CDP,
    (TraceField.EnergySourcePoint, TraceField.CDP_TRACE),
    (TraceField.CDP_X, TraceField.CDP_Y),
    _RECORD_AND_CHANNEL,
    (_HABITUAL_INLINE_BYTE, TraceField.CDP),
    (TraceField.FieldRecord, TraceField.TRACE_SEQUENCE_FILE),
)
_USUAL_FOR_ONE_LINE = (_STANDARD, _RECORD_AND_CDP, _SEQUENCE_AND_CDP)
_MOST_STATED = 6  # Places for one number. A header that names more lists something else.
_STATED_REASON = "The text header names these bytes, and the traces bear it out."
_STANDARD_REASON = "The standard bytes hold line numbers."
_LINE_REASON = "No header bytes form a grid of line numbers, so it is read as a 2D line."


def prestack_error() -> LithocubeError:
    return LithocubeError(
        "It holds pre-stack gathers: several traces a position or a shot.",
        "Load stacked or inverted volumes, or one angle stack a file. If it is stacked, set "
        "inline_byte and crossline_byte (0 and 0 for a 2D line).",
    )


class LineEvidence:
    """What the text header and the probed traces say of the line numbers."""

    def __init__(self, headers: Headers) -> None:
        self._probes = Probes(headers.layout, headers.probed_traces, headers.probed_headers)
        self._positions = stated_positions(headers.cards)
        self._ranges = stated_line_ranges(headers.cards)

    def number_at(self, byte: int, given: NumberFormat | None = None) -> HeaderNumber:
        """In the given format, else in the one that the evidence supports."""
        if given:
            return HeaderNumber(byte, given)
        stated = [
            place.format
            for role in self._positions.values()
            for place in role
            if place.byte == byte
        ]
        return self._probes.number_at(byte, next(filter(None, stated), None))

    def choose(self) -> Choice[LineBytes]:
        """The likeliest pair that forms a grid; failing that, a 2D line. Gathers are refused."""
        if declared := declared_line_bytes(self._probes.layout):
            return Choice(self._assess(declared).pair, "An extended text header declares them.")
        stated = self._stated(["inline"], ["crossline"])
        found = self._choose_among(stated)
        named = self._positions["inline"] and self._positions["crossline"]
        is_borne_out = any(each.forms_grid or each.pair == found.value for each in stated)
        if found.warning or not named or is_borne_out:
            return found
        unborne = "The text header names other bytes, but they form no such grid."
        return Choice(found.value, f"{found.reason} {unborne}", is_firm=found.is_firm)

    def _choose_among(self, stated: list[Candidate]) -> Choice[LineBytes]:
        standard = self._assess(_STANDARD)
        standard_is_set = standard.filled and (standard.varying > 0 or not standard.repeated)
        if grid := self._first_grid(stated):
            return self._stated_grid(grid, standard)
        if standard_is_set and standard.on_lines and standard.small:
            # If positions repeat, the full scan will say why.
            is_swapped = [each for each in stated if each.pair == standard.pair.swapped()]
            if is_swapped:
                return Choice(is_swapped[0].pair, _STATED_REASON)
            return Choice(standard.pair, _STANDARD_REASON)
        if grid := self._first_grid(self._stated(["inline", "line"], ["crossline", "trace"])):
            return Choice(grid.pair, _STATED_REASON)

        # Standard bytes that are set but doubtful give way only to a grid in other bytes.
        usual = [self._assess(pair) for pair in _USUAL if pair != _STANDARD or not standard_is_set]
        if found := self._usual_grid(usual, shots_are_refused=not standard_is_set):
            return found
        if found := self._grid_anywhere():
            return found
        if standard_is_set:
            return Choice(standard.pair, _STANDARD_REASON, is_firm=False)
        return self._one_line(stated + [c for c in usual if _bytes(c.pair) in _USUAL_FOR_ONE_LINE])

    def _assess(self, pair: tuple[int, int]) -> Candidate:
        return assess(self._probes, LineBytes(self.number_at(pair[0]), self.number_at(pair[1])))

    def _stated(self, inline_roles: list[str], crossline_roles: list[str]) -> list[Candidate]:
        def bytes_of(roles: list[str]) -> list[int]:
            return [place.byte for role in roles for place in self._positions[role]][:_MOST_STATED]

        pairs = product(bytes_of(inline_roles), bytes_of(crossline_roles))
        candidates = [self._assess(pair) for pair in pairs if pair[0] != pair[1]]
        return [each for each in candidates if each.filled and each.tells_traces_apart]

    def _first_grid(self, candidates: list[Candidate]) -> Candidate | None:
        grids = [each for each in candidates if each.forms_grid and not self._probes.are_shots()]
        within = [grid for grid in grids if grid.lies_within(self._ranges)]
        return next(iter(within or grids), None)

    def _stated_grid(self, stated: Candidate, standard: Candidate) -> Choice[LineBytes]:
        """A header that was copied from an earlier file may name bytes that hold its numbers."""
        is_rival = standard.forms_grid and standard.small and standard.pair != stated.pair.swapped()
        if not is_rival or standard.pair == stated.pair:
            return Choice(stated.pair, _STATED_REASON)
        if standard.extent == stated.extent:
            return Choice(standard.pair, "They hold the numbers that the text header points to.")
        if standard.lies_within(self._ranges) and not stated.lies_within(self._ranges):
            return Choice(standard.pair, "The standard bytes give the text header's line ranges.")
        warning = (
            f"Line numbers are read at bytes {stated.pair.inline} and {stated.pair.crossline}, as "
            "the text header says. Bytes 189 and 193 hold others."
        )
        return Choice(stated.pair, _STATED_REASON, warning, is_firm=False)

    def _usual_grid(
        self, usual: list[Candidate], shots_are_refused: bool
    ) -> Choice[LineBytes] | None:
        grids = [each for each in usual if each.tells_traces_apart and each.forms_grid]
        stacked = [grid for grid in grids if not self._numbers_shots(grid.pair)]
        if grids and shots_are_refused and grids[0] not in stacked:
            raise prestack_error()
        if not stacked:
            return None
        is_doubted = self._ranges and not stacked[0].lies_within(self._ranges)
        rivals = stacked + grids_anywhere(self._probes) if is_doubted else []
        if found := self._with_stated_ranges(rivals):
            return found
        reason = "They are the first of the usual bytes that form a grid."
        return Choice(stacked[0].pair, reason, is_firm=False)

    def _with_stated_ranges(self, grids: list[Candidate]) -> Choice[LineBytes] | None:
        for grid in grids:
            for candidate in (grid, assess(self._probes, grid.pair.swapped())):
                if candidate.lies_within(self._ranges):
                    return Choice(candidate.pair, "They form a grid with the text header's ranges.")
        return None

    def _grid_anywhere(self) -> Choice[LineBytes] | None:
        grids = [] if self._probes.are_shots() else grids_anywhere(self._probes)
        if not grids:
            return None
        if found := self._with_stated_ranges(grids):
            return found
        names = [f"{grid.pair.inline}/{grid.pair.crossline}" for grid in grids]
        require(
            len(grids) == 1,
            f"Its line numbers could be at bytes {listed(names, 'or')}.",
            "Set inline_byte and crossline_byte (0 and 0 for a 2D line).",
        )
        pair = grids[0].pair
        reason = (
            f"Only bytes {pair.inline} and {pair.crossline} form a grid. The first is taken for "
            "the inline: check that."
        )
        return warned(pair, reason)

    def _numbers_shots(self, pair: LineBytes) -> bool:
        """Shots and their channels form a grid too."""
        field_records = _bytes(pair) == _RECORD_AND_CHANNEL and not self._probes.are_located()
        return field_records or self._probes.are_shots()

    def _one_line(self, candidates: list[Candidate]) -> Choice[LineBytes]:
        for candidate in candidates:
            if candidate.tells_traces_apart and candidate.varying == 1:
                reason = "One number is constant and the other tells the traces apart."
                return Choice(candidate.pair, reason, is_firm=False)
        pair = LineBytes(HeaderNumber(NO_BYTE), HeaderNumber(_byte_of_2d_line(self._probes)))
        return Choice(pair, _LINE_REASON, _LINE_REASON, is_firm=False)


def _bytes(pair: LineBytes) -> tuple[int, int]:
    return pair.inline.byte, pair.crossline.byte


def _byte_of_2d_line(probes: Probes) -> int:
    """Its traces are numbered by CDP or, failing that, from 1."""
    cdp = probes.numbers(TraceField.CDP)
    if cdp.any() and all_differ(cdp):
        return int(TraceField.CDP)
    records = probes.numbers(TraceField.FieldRecord)
    records_are_shared = np.unique(records).size * 2 <= records.size
    receivers_move = probes.moves(TraceField.GroupX, TraceField.GroupY)
    only_receivers_move = receivers_move and not probes.are_located()
    offsets_vary = np.ptp(probes.numbers(TraceField.offset)) > 0
    if offsets_vary or (only_receivers_move and records_are_shared):
        raise prestack_error()
    return NO_BYTE
