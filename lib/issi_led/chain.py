"""Several chips as one frame."""

import sys

from micropython import const

from ._delivery import SHARED, TAKEOVER
from ._driver import Driver, Frame
from ._layout import CHANGED
from ._shade import ONE, new_levels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from ._scan import Faults

# Where each chip stands during a show().
_IDLE = const(0)
_LOADED = const(1)
_LEFT_OUT = const(2)


class Chain(Frame):
    """Chips of any kinds, on any buses, whose LEDs count on from one chip to the next.

    `sdb` is a shutdown line that they share, and `limit_ma` caps their total current. If a chip
    fails, the others carry on, and then an OSError names it.
    """

    _closed = False

    def __init__(self, *chips: Driver, sdb: "Any" = None, limit_ma: "float | None" = None) -> None:
        if not chips:
            raise ValueError("a Chain takes one chip or more")
        for position, chip in enumerate(chips):
            if not isinstance(chip, Driver):
                raise TypeError("chip %d must be an I2C chip's driver, not %r" % (position, chip))
            if chip.frame_bits != chips[0].frame_bits:
                raise ValueError("chip %d must have the frame_bits of the first" % position)
            if chips.index(chip) != position or chip._controls().delivery.chain:
                raise ValueError("chip %d is here twice, or in a Chain with a limit" % position)
        self._chips = chips
        self._limit: Any = None
        self._sdb: Any = None
        self._sdb_low = False
        self._members = tuple(chip._controls().delivery for chip in chips)
        self._top = chips[0]._top
        self._frame = new_levels(sum(len(chip) for chip in chips), self.frame_bits)
        self._copy = memoryview(self._frame[:])
        self._parts = self._split()
        self._states = bytearray(len(chips))
        self._loads = [0] * len(chips)
        self._failures: list[tuple[int, OSError]] = []
        for led, level in enumerate(level for chip in chips for level in chip.buffer):
            self._frame[led] = level
        try:
            self.limit_ma = limit_ma
            if sdb is not None:
                self._take_sdb(sdb)
        except BaseException:
            self.limit_ma = None
            if self._sdb:
                self._sdb.release()
            raise

    def _split(self) -> "list[tuple[Any, memoryview]]":
        """Pair each chip's frame with its part of ours, so that C can copy it.

        The parts are views of a private copy: `buffer` would move if it were ever resized.
        """
        parts = []
        start = 0
        for chip in self._chips:
            # CPython's array takes a view only through another view.
            frame = memoryview(chip.buffer) if sys.implementation.name == "cpython" else chip.buffer
            parts.append((frame, self._copy[start : start + len(frame)]))
            start += len(frame)
        return parts

    def _take_sdb(self, pin: "Any") -> None:
        from ._sdb import ShutdownPin

        self._sdb = ShutdownPin(pin)
        unlatched = []
        if not self._sdb.is_high():
            # A chip that was reset while SDB was low could not latch, so it has its old frame.
            unlatched = [each for each in self._members if not each.pusher.pending & TAKEOVER]
        self._sdb.rise(unlatched)
        self._each(lambda member: member.restore() if member in unlatched else None)

    # Settings

    @property
    def chips(self) -> "tuple[Driver, ...]":
        return self._chips

    @property
    def pusher(self) -> str:
        """Which code packs the frames: "viper" or "python"."""
        return self._chips[0].pusher

    @property
    def brightness(self) -> float:
        """Sets that of every chip, and reads that of the first."""
        return self._chips[0].brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        for chip in self._chips:
            chip.brightness = brightness

    @property
    def gamma(self) -> "Any":
        """Sets that of every chip, and reads that of the first."""
        return self._chips[0].gamma

    @gamma.setter
    def gamma(self, gamma: "Any") -> None:
        for chip in self._chips:
            chip.gamma = gamma

    @property
    def limit_ma(self) -> "float | None":
        """The cap on the total current. It also holds when one of the chips is shown alone."""
        len(self)  # raises after deinit()
        return self._limit and self._limit.limit_ma

    @limit_ma.setter
    def limit_ma(self, limit_ma: "float | None") -> None:
        len(self)  # raises after deinit()
        if limit_ma is not None:
            from ._chain_limit import SharedLimit

            limit = SharedLimit(self, self._members, limit_ma, self._limit)
        elif self._limit:
            limit = None
        else:
            return
        self._limit = limit
        for member in self._members:
            member.chain = limit
            member.pusher.pending = member.pusher.pending & ~SHARED | CHANGED | SHARED * bool(limit)

    @property
    def draw_ma(self) -> float:
        """The average supply current of all the LEDs, for the frame on show."""
        return sum(chip.draw_ma for chip in self._chips)

    # Showing

    def show(self) -> None:
        """Load every chip that changed, then latch them."""
        self._hand_out()
        self._deliver(None)

    def _hand_out(self) -> None:
        if len(self._frame) != len(self._copy):
            raise ValueError("buffer must keep its %d levels" % len(self._copy))
        whole = self._members[0].pusher.whole
        self._copy[whole] = self._frame
        for frame, part in self._parts:
            frame[whole] = part

    def _deliver(self, left_out: "Any") -> None:
        """Show the chips' own frames, except that of the member `left_out`."""
        members = self._members
        states = self._states
        if self._failures:  # left by Ctrl-C
            self._failures = []
        failures = self._failures
        position = 0
        for chip in self._chips:
            member = chip._pusher.controls.delivery  # raises if the chip was deinitialised
            if member.chain is not self._limit:
                raise ValueError("chip %d is under the limit of another Chain" % position)
            if self._sdb_low and not member.asleep:
                self._raise_sdb()
            states[position] = _LEFT_OUT if member is left_out else _IDLE
            position += 1
        while True:
            self._measure()
            known = len(failures)
            self._load()
            if not self._limit:
                break
            self._latch(True)  # those whose current falls make room for the rest
            if len(failures) == known:
                break
            # A chip that failed may still draw what it did, so share out what is left.
            for position in range(len(members)):
                if states[position] == _LOADED:
                    states[position] = _IDLE
                    members[position].pusher.pending = members[position].due | CHANGED
        self._latch(False)
        if failures:
            self._failures = []
            self._report(failures)

    def _measure(self) -> None:
        states = self._states
        position = 0
        for member in self._members:
            pusher = member.pusher
            try:
                if states[position] == _LEFT_OUT:
                    pass
                elif member.asleep:
                    member.update()
                elif pusher.pending & ~SHARED or pusher.frame != pusher.last:
                    self._loads[position] = member.measure()  # writes, if it has to raise its SDB
                    states[position] = _LOADED
            except OSError as error:
                self._fail(position, error)
            position += 1

    def _load(self) -> None:
        states = self._states
        limit = self._limit
        share = limit.share(self._loads, states, _LEFT_OUT) if limit else ONE
        position = 0
        for member in self._members:
            if limit and states[position] != _LEFT_OUT and not member.asleep:
                changed = limit.new_share(position, share)
                if states[position] == _IDLE and changed:
                    member.measure()
                    states[position] = _LOADED
                elif states[position] == _IDLE:
                    limit.latched(position)  # in case Ctrl-C came just after its last latch
            if states[position] == _LOADED:
                try:
                    with member.wire:
                        member.load(share)
                except OSError as error:
                    self._fail(position, error)
            position += 1

    def _latch(self, only_falling: bool) -> None:
        states = self._states
        limit = self._limit
        position = -1
        for member in self._members:
            position += 1
            if states[position] != _LOADED or (only_falling and limit.rises(position)):
                continue
            if limit:
                limit.latching(position)
            try:
                with member.wire:
                    member.latch()
            except OSError as error:
                self._fail(position, error)
            else:
                states[position] = _IDLE
                if limit:
                    limit.latched(position)

    def _fail(self, position: int, error: OSError) -> None:
        self._states[position] = _LEFT_OUT
        self._members[position].forget()
        self._failures.append((position, error))

    def _report(self, failures: "list[tuple[int, OSError]]") -> None:
        from ._errors import failed_chips

        raise failed_chips(self._chips, failures)

    def _each(self, action: "Callable[[Any], object]") -> None:
        """Do something to the delivery of every chip, whichever of them fail."""
        len(self)  # raises after deinit()
        failures = []
        for position, member in enumerate(self._members):
            try:
                action(member)
            except OSError as error:
                failures.append((position, error))
        if failures:
            self._report(failures)

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan the chips that can, one after another. `only` lists the fitted LEDs."""
        from ._scan import Faults, fitted_leds

        fitted = fitted_leds(only, len(self))
        opens: list[int] = []
        shorts: list[int] = []

        def scan(member: "Any") -> None:
            if member.controls.READABLE:
                start = sum(len(chip) for chip in self._chips[: self._members.index(member)])
                end = start + len(member.controls.chip)
                found = member.controls.faults(
                    [led - start for led in fitted if start <= led < end]
                )
                opens.extend(start + led for led in found.open)
                shorts.extend(start + led for led in found.short)

        shut_down = self._raise_sdb()
        try:
            self._each(scan)
        finally:
            if shut_down:
                self._lower_sdb()
        return Faults(opens, shorts)

    # Life cycle

    def _raise_sdb(self) -> bool:
        """True if it was low."""
        if not self._sdb_low:
            return False
        self._sdb.rise(self._members)
        self._sdb_low = False
        return True

    def _lower_sdb(self) -> None:
        if self._sdb:
            self._sdb_low = True
            self._sdb.set(False)

    def sleep(self) -> None:
        """Go dark and shut down, now."""
        self._each(lambda member: member.want_asleep(True))
        try:
            self._each(lambda member: member.sleep())
        finally:
            self._lower_sdb()

    def wake(self) -> None:
        """Show the current frame, now."""
        self._each(lambda member: member.want_asleep(False))
        self.show()

    def restore(self) -> None:
        """Rewrite every chip, now and with no blink."""
        self._each(lambda member: member.forget())
        self.show()

    def assume_shown(self) -> None:
        """Take it that the chips already hold what has been described. Sends nothing."""
        self._hand_out()
        self._each(lambda member: member.forget())  # left standing by Ctrl-C
        loads = [member.shader.measure() for member in self._members]
        limit = self._limit
        share = limit.share(loads, bytes(len(loads)), _LEFT_OUT) if limit else ONE
        for position, member in enumerate(self._members):
            member.assume(share)
            if limit:
                limit.latched(position)

    def deinit(self, keep_lit: bool = False) -> None:
        """Deinitialise every chip: dark and shut down, unless `keep_lit`."""
        if self._closed:
            return
        try:
            self._each(lambda member: member.controls.chip.deinit(keep_lit))
        finally:
            if not keep_lit:
                self._lower_sdb()
        if self._sdb and not keep_lit:
            self._sdb.release()
        self._closed = True
        self._limit = self._sdb = None
        del self._frame, self._parts, self._copy
