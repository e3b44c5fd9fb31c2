"""Jobs work on other threads and answer on the GUI thread; a stale answer is dropped."""

import threading

import pytest
from PyQt6.QtCore import QObject

from lithocube.gui.state.jobs import Jobs

PATIENCE = 60  # Seconds. Only a broken test waits this long.


@pytest.fixture
def jobs(qapp):
    owner = QObject()
    made = Jobs(owner)
    yield made
    made.close()


def finish(qtbot, jobs):
    qtbot.waitUntil(lambda: not jobs.busy(), timeout=PATIENCE * 1000)


def fail(_monitor):
    raise ZeroDivisionError


def test_work_runs_elsewhere_and_answers_here(qtbot, jobs):
    threads = {}

    def done(worker):
        threads["work"] = worker
        threads["done"] = threading.current_thread()

    jobs.run("lane", lambda _: threading.current_thread(), done)
    finish(qtbot, jobs)
    assert threads["work"] is not threading.main_thread()
    assert threads["done"] is threading.main_thread()


def test_only_the_newest_job_of_a_lane_answers(qtbot, jobs):
    go = threading.Event()
    answers = []
    jobs.run("lane", lambda _: go.wait(PATIENCE), answers.append)
    jobs.run("lane", lambda _: "overtaken while waiting", answers.append)
    jobs.run("lane", lambda _: "newest", answers.append)
    go.set()
    finish(qtbot, jobs)
    assert answers == ["newest"]


def test_a_stream_answers_with_each_result_in_order(qtbot, jobs):
    answers = []
    jobs.stream("lane", lambda _: iter("abc"), answers.append)
    finish(qtbot, jobs)
    assert answers == ["a", "b", "c"]


def test_an_error_goes_to_the_jobs_own_handler_or_else_the_signal(qtbot, jobs):
    handled = []
    signalled = []
    jobs.failed.connect(signalled.append)
    jobs.run("with a handler", fail, failed=handled.append)
    jobs.run("without", fail)
    finish(qtbot, jobs)
    assert [type(error) for error in handled] == [ZeroDivisionError]
    assert [type(error) for error in signalled] == [ZeroDivisionError]


def test_a_cancelled_job_reports_no_error(qtbot, jobs):
    errors = []
    jobs.run("lane", fail, failed=errors.append)
    jobs.cancel("lane")
    finish(qtbot, jobs)
    assert not errors
