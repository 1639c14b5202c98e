import pytest

from regraft_widgets import TreeEditor


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    TreeEditor.close_all()
