import os
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("lithocube", derandomize=True, deadline=None, database=None)
settings.load_profile("lithocube")


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keep caches, settings and autosaves out of the user's own folders."""
    os.environ["LITHOCUBE_HOME"] = str(tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("LITHOCUBE_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("LITHOCUBE_TEST_DATA does not name the folder of public data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def demo(tmp_path_factory, private_home):
    """The demo project's path. Tests that write must work elsewhere."""
    from lithocube.workflows.demo.field import make_demo

    return make_demo(tmp_path_factory.mktemp("demo"))[0]
