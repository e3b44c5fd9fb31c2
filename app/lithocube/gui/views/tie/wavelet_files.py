"""Loading a wavelet into the project, and saving the one on show."""

from functools import partial

from PyQt6.QtWidgets import QMenu, QWidget

from lithocube.base.errors import LithocubeError
from lithocube.base.progress import Monitor
from lithocube.formats.atomic import check_targets, write_atomically
from lithocube.formats.wavelets import WaveletReading, read_wavelet, wavelet_text
from lithocube.gui.views.tie.feed import TieFeed
from lithocube.gui.views.tie.job import Shown
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.file_choosers import choose_file, choose_target
from lithocube.gui.widgets.messages import tell
from lithocube.workflows.ties.by_hand import with_loaded_wavelet
from lithocube.workflows.ties.stacks import stack_angles
from lithocube.workflows.ties.verdicts import stack_title

_KINDS = "Wavelets (*.txt *.wlt *.wvlt *.asc *.dat *.csv *.sgy *.segy);;All files (*)"


def fill_wavelet_menu(parent: QWidget, feed: TieFeed, menu: QMenu) -> None:
    angles = stack_angles(feed.session.project)
    title = "Load a wavelet for all stacks…" if len(angles) > 1 else "Load a wavelet…"
    add_action(menu, title, partial(load_wavelet, parent, feed))
    if len(angles) > 1:
        for angle in angles:
            title = f"Load one for the {stack_title(angle).lower()}…"
            add_action(menu, title, partial(load_wavelet, parent, feed, angle))
    if feed.shown is not None:
        menu.addSeparator()
        add_action(menu, "Save this wavelet as text…", partial(_save, parent, feed, feed.shown))


def load_wavelet(parent: QWidget, feed: TieFeed, angle: float | None = None) -> None:
    """For the stack at this angle, or else for all."""
    session = feed.session
    records = feed.outcome.records if feed.outcome else None
    if records is None:
        raise LithocubeError("There is no stack in time for a wavelet to belong to.", "Add one.")
    path = choose_file(parent, "Load a wavelet", _KINDS)
    if path is None:
        return

    def read(monitor: Monitor) -> WaveletReading:
        return read_wavelet(path, records.grid.z.step)

    def take(reading: WaveletReading) -> None:
        tie = with_loaded_wavelet(session.committed.tie, reading.wavelet, path.name, angle)
        feed.set_settings("Load a wavelet", tie)
        if reading.warnings:
            tell(parent, "\n\n".join([path.name, *reading.warnings]), warning=True)

    session.jobs.run("import", read, take, label="Reading the wavelet")


def _save(parent: QWidget, feed: TieFeed, shown: Shown) -> None:
    title = f"Wavelet of the {stack_title(shown.angle).lower()}"
    path = choose_target(parent, "Save the wavelet", title.rstrip("°"), {".txt": "Text"})
    if path is None:
        return
    inputs = [source.path for source in feed.session.committed.sources()]
    content = wavelet_text(shown.survey.wavelets[shown.stack], title)

    def write(monitor: Monitor) -> None:
        check_targets([path], inputs, overwrite=True)
        write_atomically(path, content)

    feed.session.jobs.run(
        ("save", path), write, lambda _: feed.session.notice.emit(f"Saved {path}")
    )
