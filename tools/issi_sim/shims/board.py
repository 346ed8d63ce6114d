"""CircuitPython's `board`: a Pico's pins, and with a warning the bus that other boards have."""

from issi_sim.shims import _program
from issi_sim.shims import active as _active
from issi_sim.shims import busio as _busio
from issi_sim.shims.microcontroller import PINS as _PINS

board_id = "raspberry_pi_pico"

for _pin in _PINS[:29]:
    globals()["GP%d" % _pin.number] = _pin
SMPS_MODE, VBUS_SENSE, LED = _PINS[23:26]
GP26_A0, GP27_A1, GP28_A2, VOLTAGE_MONITOR = A0, A1, A2, A3 = _PINS[26:30]
_BUS_PINS = {"SDA": _PINS[4], "SCL": _PINS[5]}


def STEMMA_I2C() -> _busio.I2C:
    """Bus 0 at 100 kHz: the same object each time, until it is deinitialised."""
    state = _active.mcu().state
    if "board.I2C" not in state or state["board.I2C"]._closed:
        state["board.I2C"] = _busio.I2C(_BUS_PINS["SCL"], _BUS_PINS["SDA"])
    return state["board.I2C"]


def I2C() -> _busio.I2C:
    _program.check("board.I2C")
    return STEMMA_I2C()


def __getattr__(name: str) -> object:
    if name not in _BUS_PINS:
        raise AttributeError("module 'board' has no attribute '%s'" % name)
    _program.check("board." + name)
    return _BUS_PINS[name]


__all__ = [_name for _name in list(globals()) if _name[0] != "_"] + list(_BUS_PINS)
