"""`machine.Timer`, `machine.WDT` and `machine.PWM`, as on the rp2 port."""

from issi_sim.errors import Reboot
from issi_sim.shims import active

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.mcu import Mcu


class _Alarm(active.Peripheral):
    """Rings on each bench that it was started on, until that one resets."""

    def __init__(self) -> None:
        self._home = active.mcu()
        self._period_ns = 0
        self._handles: "dict[Mcu, Any]" = {}

    def _start(self, mcu: "Mcu") -> None:
        self._cancel(mcu)
        mcu.timers.append(self)
        self._handles[mcu] = mcu.clock.call_at(
            mcu.clock.ns + self._period_ns, lambda: self._ring(mcu)
        )

    def _cancel(self, mcu: "Mcu") -> None:
        mcu.clock.cancel(self._handles.pop(mcu, None))
        if self in mcu.timers:
            mcu.timers.remove(self)

    def _ring(self, mcu: "Mcu") -> None:
        raise NotImplementedError


class Timer(_Alarm):
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, _id: int = -1, **kwargs: "Any") -> None:
        if active.integer(_id) != -1:
            raise ValueError("Timer doesn't exist")
        super().__init__()
        if kwargs:
            self.init(**kwargs)

    def init(
        self,
        *,
        mode: int = 1,
        callback: "Callable[[Timer], object] | None" = None,
        period: int = 0xFFFFFFFF,
        tick_hz: int = 1000,
        freq: "float | None" = None,
        hard: bool = False,
    ) -> None:
        us = active.integer(period) * 1_000_000 // tick_hz if freq is None else int(1e6 / freq)
        self._period_ns = max(us, 1) * 1000
        self._mode = mode
        self._callback = callback
        self._start(self._mcu())

    def deinit(self) -> None:
        self._cancel(self._mcu())

    def _ring(self, mcu: "Mcu") -> None:
        if self._mode == Timer.ONE_SHOT:
            self._cancel(mcu)
        else:
            self._start(mcu)
        if self._callback:
            mcu.interrupt(self._callback, self)


class WDT(_Alarm):
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if id != 0:
            raise ValueError("WDT(%d) doesn't exist" % id)
        if active.integer(timeout) > 8388:
            raise ValueError("timeout exceeds 8388")
        super().__init__()
        # There is one watchdog, however many objects stand for it.
        self._dog = self._home.state.setdefault("WDT", self)
        self._dog._period_ns = timeout * 1_000_000
        self.feed()

    def feed(self) -> None:
        self._dog._start(self._mcu())

    def _ring(self, mcu: "Mcu") -> None:
        mcu.stop(Reboot("watchdog"))


class PWM(active.Peripheral):
    """`bench.pwm()` reads the setting. The wire rests at the level it has most of the time."""

    def __init__(self, _dest: "Any", **kwargs: "Any") -> None:
        self._home = active.mcu()
        self._pin = active.pin_number(_dest)
        self._hz = self._duty = 0
        self._invert = False
        self._home.gpio(self._pin).select("pwm")
        self.init(**kwargs)

    def _moved(self, old: "Mcu") -> None:
        self._bring_pin(old, self._pin)

    def init(
        self,
        *,
        freq: "int | None" = None,
        duty_u16: "int | None" = None,
        duty_ns: "int | None" = None,
        invert: "bool | None" = None,
    ) -> None:
        if invert is not None:
            self._invert = invert
        self.freq(freq)
        self.duty_u16(duty_u16)
        self.duty_ns(duty_ns)

    def freq(self, _hz: "int | None" = None) -> "int | None":
        if _hz is None:
            return self._hz
        if active.integer(_hz) < 8:
            raise ValueError("freq too small")
        if _hz > self._mcu().freq // 2:
            raise ValueError("freq too large")
        self._hz = _hz
        return self.duty_u16(self._duty)

    def duty_u16(self, _duty: "int | None" = None) -> "int | None":
        if _duty is None:
            return self._duty
        self._duty = min(active.integer(_duty) & 0xFFFFFFFF, 65535)
        self._mcu().before_pin_write()
        duty = 65535 - self._duty if self._invert else self._duty
        self._home.gpio(self._pin).set_pwm((self._hz, duty) if self._hz else None)
        return None

    def duty_ns(self, _ns: "int | None" = None) -> "int | None":
        if _ns is None:
            return self._duty * 1_000_000_000 // (65535 * self._hz) if self._hz else 0
        duty = (active.integer(_ns) * self._hz * 65535 + 500_000_000) // 1_000_000_000
        if duty > 65535:
            raise ValueError("duty larger than period")
        return self.duty_u16(duty)

    def deinit(self) -> None:
        self._mcu().before_pin_write()
        self._home.gpio(self._pin).set_pwm(None)
