import pytest

from tests.engine.script import Script


@pytest.fixture
def scripted():
    scripts = []
    yield lambda *each, **more: scripts.append(Script(*each, **more)) or scripts[-1]
    for script in scripts:
        script.engine.close()
