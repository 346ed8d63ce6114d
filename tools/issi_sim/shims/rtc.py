"""CircuitPython's `rtc`."""

from issi_sim.shims import time as _time


class RTC:
    """Sets the date that `time.localtime()` counts on from."""

    @property
    def datetime(self) -> "tuple[int, ...]":
        return _time.struct_time(_time.date_items(None) + (-1,))

    @datetime.setter
    def datetime(self, date: "tuple[int, ...]") -> None:
        _time.set_date(date)
