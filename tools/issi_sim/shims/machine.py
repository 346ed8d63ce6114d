"""MicroPython's `machine`, as on a Raspberry Pi Pico."""

from issi_sim.errors import Reboot, TimeUp
from issi_sim.shims import active as _active
from issi_sim.shims import time as _time
from issi_sim.shims._machine_adc import ADC as ADC
from issi_sim.shims._machine_i2c import I2C as I2C
from issi_sim.shims._machine_i2c import SoftI2C as SoftI2C
from issi_sim.shims._machine_pin import Pin as Pin
from issi_sim.shims._machine_pin import Signal as Signal
from issi_sim.shims._machine_timers import PWM as PWM
from issi_sim.shims._machine_timers import WDT as WDT
from issi_sim.shims._machine_timers import Timer as Timer

# The rp2 port has no other causes: it resets, and leaves deep sleep, through its watchdog.
PWRON_RESET = 1
WDT_RESET = 3


class _Memory:
    """Of all the address space, only the PIO blocks' registers are there, and only to read."""

    def __getitem__(self, address: int) -> int:
        if not 0x5020_0000 <= address < 0x5050_0000:
            raise NotImplementedError("the simulator has no register at 0x%08X" % address)
        from issi_sim.shims.rp2 import _read_register

        return _read_register(address)


mem32 = _Memory()


class RTC:
    def datetime(self, _date: "tuple[int, ...] | None" = None) -> "tuple[int, ...] | None":
        """Get or set (year, month, day, weekday, hour, minute, second, 0)."""
        if _date is None:
            now = _time.date_items(None)
            return now[:3] + now[6:7] + now[3:6] + (0,)
        if len(_date) != 8:
            raise ValueError("requested length 8 but object has length %d" % len(_date))
        _time.set_date(tuple(_date[:3]) + tuple(_date[4:7]) + (0, 0))
        return None


def time_pulse_us(_pin: Pin, _level: int, _timeout_us: int = 1_000_000) -> int:
    """The length of the next pulse; -2 if none starts in time, and -1 if it does not end."""
    pin, clock = Pin(_pin), _active.mcu().clock
    for awaited, failure in ((bool(_level), -2), (not _level, -1)):
        start = clock.ns
        while pin.value() != awaited:
            left = start + _timeout_us * 1000 - clock.ns
            if left <= 0:
                return failure
            # Only an alarm can move the pin.
            _active.mcu().sleep(min(left, (clock.next_ns or clock.ns + left) - clock.ns))
    return (clock.ns - start) // 1000


def disable_irq() -> int:
    mcu = _active.mcu()
    state = mcu.masked
    mcu.mask(1)
    return state


def enable_irq(_state: int) -> None:
    _active.mcu().mask(_active.integer(_state))


def freq(_hz: "int | None" = None) -> "int | None":
    if _hz is None:
        return _active.mcu().freq
    if not 18_000_000 <= _active.integer(_hz) <= 300_000_000:
        raise ValueError("cannot change frequency")
    _active.mcu().freq = _hz
    return None


def idle() -> None:
    _active.mcu().wait(1_000_000)


def lightsleep(_ms: "int | None" = None) -> None:
    """Ends early when an interrupt handler has run."""
    _active.mcu().wait(None if _ms is None else _active.integer(_ms) * 1_000_000)


def deepsleep(_ms: "int | None" = None) -> None:
    _active.mcu().stop(Reboot("deepsleep", None if _ms is None else _active.integer(_ms)))


def reset() -> None:
    _active.mcu().stop(Reboot("reset"))


def bootloader() -> None:
    """The program is over: the board waits for new firmware."""
    _active.mcu().stop(TimeUp())


def soft_reset() -> None:
    mcu = _active.mcu()
    mcu.stop(Reboot(mcu.reset_cause))


def reset_cause() -> int:
    return PWRON_RESET if _active.mcu().reset_cause == "power" else WDT_RESET


def unique_id() -> bytes:
    return b"issi-sim"
