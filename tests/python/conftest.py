import os

import pytest

# Before NumPy loads: the tests run side by side, and BLAS's own threads would spin against one another.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from prevalence.study.study import Generate
from prevalence.synthetic import write_inputs


def pytest_collection_modifyitems(items):
    """The longest files go first, so that no worker is left running one alone at the end."""
    longest = ("test_end_to_end.py", "test_combined_settings.py", "test_us.py", "test_as_a_package.py")
    items.sort(key=lambda item: (item.path.name not in longest, item.path.parent.name != "whole_builds"))


@pytest.fixture(scope="session")
def generated(tmp_path_factory):
    """The demo's kind of inputs, for a smaller country."""
    folder = tmp_path_factory.mktemp("generated")
    write_inputs(Generate(practices=100), folder)
    return folder
