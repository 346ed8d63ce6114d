import pytest

from backlight.rig import BEST, BLINKA, MASKED, Rig


@pytest.fixture(params=BEST + MASKED + BLINKA)
def route(request):
    """Each way to the wire. A test narrows them by parametrizing `route`."""
    return request.param


@pytest.fixture
def rig(bench, route):
    rig = Rig(bench, *route)
    yield rig
    rig.close()
