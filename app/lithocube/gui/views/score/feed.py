"""The scores of the project as it is shown. GUI thread only."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from lithocube.base.arrays import Codes, Mask
from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.gui.state.answer import Answer, Question
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.session import Session
from lithocube.gui.views.score.wording import NOTHING_FITTED
from lithocube.schemes.scores import Score
from lithocube.workflows.fits.cross_validation import CrossValidation, cross_validate
from lithocube.workflows.fits.cube_precision import CubePrecision, WellsAsSeen, wells_as_seen
from lithocube.workflows.fits.provenance import learnt_from_volumes
from lithocube.workflows.fits.scoring import ScoreBasis, Scores
from lithocube.workflows.fits.zone_filter import known_zone

Group = Literal["cross-validated", "training", "blind", "overall"]


class ScoreFeed:
    """What is quick follows every frame of a drag. What is slow is None until it is current.

    `basis`, and all that needs it, raises if there is nothing to score.
    """

    def __init__(self, session: Session, arrived: Callable[[], None]) -> None:
        self._session = session
        self._memo = Memo()
        self._validation = Answer[CrossValidation](session.jobs, "Cross-validating", arrived)
        self._as_seen = Answer[WellsAsSeen](session.jobs, "Estimating the cube's classes", arrived)
        self.chosen_group: Group | None = None  # None until the user chooses.

    # The quick part.

    @property
    def zone(self) -> str | None:
        """The zone filter. A zone that was just added or renamed is in the wells after a load."""
        return known_zone(self._session.inputs.project, self._session.view.zone)

    def basis(self) -> ScoreBasis:
        session = self._session
        inputs = session.inputs
        scheme = session.scheme
        source = session.view.score_source
        seen = [scheme.saw(well.name) for well in inputs.wells]
        kind = (scheme.method, scheme.gives_classes, scheme.was_fitted, learnt_from_volumes(scheme))
        scheme.require_usable()
        return self._memo.get(
            "basis",
            (inputs, source, self.zone, scheme.attributes(), scheme.zones(), seen, kind),
            lambda: ScoreBasis.of(inputs.project, inputs.wells, scheme, source, self.zone),
        )

    def scores(self) -> Scores:
        basis = self.basis()
        codes = self._session.codes(self._session.view.score_source)
        return self._memo.get("scores", (basis, codes), lambda: basis.scores(self._by_well(codes)))

    def _by_well(self, codes: Codes) -> dict[str, Codes]:
        samples = self._session.samples
        return {well.name: codes[samples.span(well)] for well in samples.wells}

    # The slow part.

    def request(self) -> None:
        """Start what is missing. Nothing starts during a drag or a load, which it would slow."""
        session = self._session
        if session.previewing or not self._is_loaded:
            self._validation.pause()
            return
        inputs = session.inputs
        project = session.project
        scheme = session.scheme
        source = session.view.score_source
        zone = self.zone

        def validate(monitor: Monitor) -> CrossValidation:
            # The basis that is kept may hold the scheme as it was before a drag.
            basis = ScoreBasis.of(inputs.project, inputs.wells, scheme, source, zone)
            validation = cross_validate(inputs, project, basis, monitor)
            inputs.check_unchanged()
            return validation

        def see(monitor: Monitor) -> WellsAsSeen:
            seen = wells_as_seen(inputs, project, scheme.attributes(), zone, monitor)
            inputs.check_unchanged()
            return seen

        if self.can_cross_validate:
            self._validation.ask(self._validation_question(), validate)
        else:
            self._validation.pause()
        if project.volumes:
            self._as_seen.ask(self._cube_question(), see)

    def pause(self) -> None:
        self._validation.pause()
        self._as_seen.pause()

    def resume(self) -> None:
        """Let `request` begin again what the user stopped."""
        if self._validation.was_stopped(self._validation_question()):
            self._validation.forget()
        if self._as_seen.was_stopped(self._cube_question()):
            self._as_seen.forget()

    @property
    def was_stopped(self) -> bool:
        stopped_validation = self._validation.was_stopped(self._validation_question())
        return stopped_validation or self._as_seen.was_stopped(self._cube_question())

    @property
    def _is_loaded(self) -> bool:
        return self._session.up_to_date and not self._session.watch.outdated

    def _cube_question(self) -> Question:
        session = self._session
        attributes = session.scheme.attributes()
        return (session.inputs, self._is_loaded, self.zone, attributes, session.project.classes)

    def _validation_question(self) -> Question:
        session = self._session
        source = session.view.score_source
        return (session.inputs, self._is_loaded, self.zone, source, session.scheme)

    @property
    def can_cross_validate(self) -> bool:
        return bool(self.basis().provenance.refittable())

    def validation(self) -> CrossValidation | None:
        return self._validation.to(self._validation_question())

    def why_no_validation(self) -> str:
        question = self._validation_question()
        if not self.can_cross_validate:
            return NOTHING_FITTED
        if refusal := self._validation.refusal_of(question):
            return refusal
        if self._validation.was_stopped(question):
            return "Cross-validation was stopped."
        return "Cross-validation follows…"

    def in_cube(self) -> CubePrecision | None:
        seen = self._as_seen.to(self._cube_question())
        if seen is None:
            return None
        scheme = self._session.scheme
        basis = self.basis()
        depends = (seen.estimate, scheme, basis)
        return self._memo.get("in cube", depends, lambda: seen.precision(scheme, basis))

    def why_not_in_cube(self) -> str:
        if not self._session.project.volumes:
            return "The project has no volumes."
        return self._as_seen.refusal_of(self._cube_question())

    # The samples that the matrix counts.

    @property
    def group(self) -> Group:
        """By default it is the cross-validation, where that speaks for the scheme as it is."""
        validation = self.validation()
        if self.chosen_group is None and validation and validation.standing == "fitted":
            return "cross-validated"
        if self.chosen_group and (validation or self.chosen_group != "cross-validated"):
            return self.chosen_group
        return "training" if self.scores().training.samples else "blind"

    def _wells_of_group(self) -> dict[str, Score]:
        group = self.group
        validation = self.validation()
        if group == "cross-validated" and validation:
            return validation.wells
        scores = self.scores()
        return {
            name: score
            for name, score in scores.wells.items()
            if group in ("overall", "blind" if name in scores.blind_wells else "training")
        }

    def score_of_group(self) -> Score:
        return Score.total(self._wells_of_group().values())

    def samples_in_cell(self, labelled: int, classified: int) -> Mask | None:
        """Among the session's samples. None if there is nothing to score."""
        try:
            scores = self.scores()
        except LithocubeError:
            return None
        validation = self.validation() if self.group == "cross-validated" else None
        samples = self._session.samples

        def make() -> Mask:
            shown_codes = self._session.codes(self._session.view.score_source)
            codes = validation.codes if validation else self._by_well(shown_codes)
            counted = self._wells_of_group()
            in_cell = np.zeros(samples.count, bool)
            for well in samples.wells:
                if well.name in counted:
                    has_label = scores.basis.labels[well.name] == labelled
                    in_cell[samples.span(well)] = has_label & (codes[well.name] == classified)
            return in_cell

        depends = (scores, validation, self.group, labelled, classified)
        return self._memo.get("cell", depends, make)
