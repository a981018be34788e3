import pytest

from tests.support.states import measure
from tests.support.systems import TANGLE


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="also run the slow tests")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--all"):
        return
    for item in items:
        if "slow" in item.keywords:
            item.add_marker(pytest.mark.skip(reason="slow: run tests/run --all"))


@pytest.fixture
def clean(tmp_path, model):
    """The serial run from a tidy data file, which every other way to run must equal."""
    return measure(tmp_path, TANGLE, model.commands())
