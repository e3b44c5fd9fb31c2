import pytest

from lithocube import load_project
from lithocube.workflows.inverting.preparing import prepare_inversion
from lithocube.workflows.loading.cache import InputCache
from lithocube.workflows.loading.inputs import load_inputs
from stack_field import SMALL_FIELD


@pytest.fixture(scope="package")
def project(tmp_path_factory):
    """That of `SMALL_FIELD`. Tests that write must work elsewhere."""
    return load_project(SMALL_FIELD.write(tmp_path_factory.mktemp("stacks")))


@pytest.fixture(scope="package")
def prepare():
    """As the window does it, so that files which tests share are read once."""
    cache = InputCache()
    return lambda project: prepare_inversion(load_inputs(project, cache=cache))


@pytest.fixture(scope="package")
def inversion(project, prepare):
    return prepare(project)
