"""A bus that queues frames, for the tests in this folder."""

import pytest

from dma.rig import queued_bus, raises_oserror


@pytest.fixture
def i2c(bench):
    bus = queued_bus()
    yield bus
    raises_oserror(bus.wait)
