"""The SDB tests on Blinka's real digitalio and two of its backends, over mock GPIO libraries.

test_blinka.py runs this file in a process of its own.
"""

import importlib
import sys
import types

import pytest

from drivers.rig import SDB
from drivers.test_blinka_sdb import *  # noqa: F403
from sim.on_blinka import bench, linux_i2c  # noqa: F401


def libraries(net):
    """lgpio, whose outputs start at the level given, and RPi.GPIO, whose keep the last one."""
    latch = [0]

    def write(level):
        latch[0] = level
        net.drive(level, by="gpio")
        return 0

    def let_go(*_, **__):
        net.drive(None, by="gpio")
        return 0

    lgpio = types.SimpleNamespace(
        error=OSError,
        gpiochip_open=lambda chip: 0,
        gpio_free=lambda chip, pin: 0,
        gpio_claim_input=let_go,
        gpio_claim_output=lambda chip, pin, level: write(level),
        gpio_write=lambda chip, pin, level: write(level),
        gpio_read=lambda chip, pin: net.level,
    )
    gpio = types.SimpleNamespace(
        **{name: name for name in ("BCM", "IN", "OUT", "PUD_UP", "PUD_DOWN")},
        setmode=lambda mode: None,
        setwarnings=lambda on: None,
        setup=lambda pin, mode, **_: write(latch[0]) if mode == "OUT" else let_go(),
        output=lambda pin, level: write(level),
        input=lambda pin: net.level,
    )
    return {"lgpio": lgpio, "RPi": types.SimpleNamespace(GPIO=gpio), "RPi.GPIO": gpio}


@pytest.fixture(params=["lgpio_pin", "rpi_gpio_pin"])
def wiring(request, bench, linux_i2c, monkeypatch):  # noqa: F811
    for name, module in libraries(bench.net(SDB)).items():
        monkeypatch.setitem(sys.modules, name, module)
    linux = "adafruit_blinka.microcontroller.generic_linux."
    backend = importlib.reload(importlib.import_module(linux + request.param))
    monkeypatch.setitem(sys.modules, linux + "raspberry_pi_pin", backend)  # Blinka 10's own choice
    import digitalio

    assert "adafruit_blinka" in vars(digitalio)["Enum"].__module__
    monkeypatch.setattr(digitalio, "Pin", backend.Pin)
    return linux_i2c, backend.Pin(SDB)
