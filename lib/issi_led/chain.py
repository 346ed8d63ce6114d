"""Several chips as one frame, under one current limit.

The limit counts in microamps, in small ints. It holds after every write because the sum of `most`,
what each chip may be drawing, never passes it: chips whose current falls are latched first, and one
that fails keeps its share.
"""

import sys

from micropython import const

from . import new_levels, number
from ._driver import Driver, Frame
from ._registers import ALL, LATCH, LEVELS, ONE, PACK, REWRITE, SHADE, bus_error, dimming

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

    from ._registers import Power
    from ._scan import Faults

# Where each chip stands during a frame.
_IDLE = const(0)
_BEGUN = const(1)
_LEFT_OUT = const(2)

_CHANGED = const(1)  # as in `_driver`


class _Member:
    """A chip's part in a Chain, and the three steps of its frame."""

    def __init__(self, chip: Driver, levels: memoryview) -> None:
        self.chip = chip
        self.registers = chip._registers
        self.levels = levels
        # CPython's array takes a view only through another view.
        frame: Any = chip.buffer
        self.frame = memoryview(frame) if sys.implementation.name == "cpython" else frame
        self.error: "OSError | None" = None
        self.state = self.kinds = self.share = self.most = 0
        self.next = 0  # what it will draw once it is latched

    def begin(self) -> None:
        registers = self.registers
        if registers.asleep:
            self.chip.sleep()
            return
        registers.check()
        self.kinds = 0
        if registers.pending:
            with registers.bus:
                self.kinds = self.chip._stage() ^ LATCH
        registers.pending |= REWRITE  # until it is latched
        self.state = _BEGUN
        registers.render(SHADE)

    def load(self) -> None:
        registers = self.registers
        registers.render(PACK | self.share)
        with registers.bus:
            registers.send(self.kinds or LEVELS)

    def latch(self) -> None:
        registers = self.registers
        self.most = max(self.most, self.next)
        with registers.bus:
            registers.send(LATCH)
            if self.kinds:
                self.chip._settle()
        self.most = self.next
        self.state = _IDLE
        registers.pending &= ~REWRITE

    def microamps(self, load: int) -> int:
        gain, shift, _ = self.registers.power[5]
        return _times(load, gain) + (1 << shift) - 1 >> shift

    def attempt(self, step: "Callable[[_Member], None]") -> None:
        try:
            step(self)
        except OSError as error:
            self.state = _LEFT_OUT
            self.error = error


def _times(value: int, gain: int) -> int:
    """`value` x `gain` / ONE, rounded up, without passing 30 bits."""
    return (value >> 14) * gain + ((value & 0x3FFF) * gain + 0x3FFF >> 14)


def _shared(name: str) -> "Any":
    def access(self: "Chain", *value: "Any") -> "Any":
        saved = []
        for chip in self._chips:
            if hasattr(type(chip), name):
                if not value:
                    return getattr(chip, name)
                saved.append((chip._registers, chip._registers.wanted))
                try:
                    setattr(chip, name, *value)
                except Exception:  # one chip refused it, so none takes it
                    for registers, wanted in saved:
                        registers.wanted = wanted
                        registers.pending |= _CHANGED
                    raise
        if not saved:
            raise AttributeError(name)

    return property(access, access)


class Chain(Frame):
    """Chips of any kinds, on any buses, whose LEDs count on from one chip to the next.

    `sdb` is a shutdown line that they share, and `limit_ma` caps their total current. If a chip
    fails, the others carry on, and then an OSError names it.
    """

    _sdb: "Any" = None
    _limit_ma: "float | None" = None

    def __init__(self, *chips: Driver, sdb: "Any" = None, limit_ma: "float | None" = None) -> None:
        for position, chip in enumerate(chips or [None]):
            if (
                not isinstance(chip, Driver)
                or chip.frame_bits != chips[0].frame_bits
                or chips.index(chip) != position
                or chip._registers.chain
            ):
                from ._errors import bad_chip

                raise bad_chip(chips, position, isinstance(chip, Driver))
        self._chips = chips
        self._top = chips[0]._top
        self._frame = new_levels(sum(map(len, chips)), self.frame_bits)
        # C hands the frame out through views of a copy: `buffer` would move if it were resized.
        self._copy = memoryview(self._frame[:])
        self._members: list[_Member] = []
        start = 0
        for chip in chips:
            end = start + len(chip)
            self._frame[start:end] = chip.buffer
            self._members.append(_Member(chip, self._copy[start:end]))
            chip._registers.busy = chips[0]._registers.busy
            start = end
            for name in ("gamma", "stay_lit", "current_ma", "scales", "frequency") + chip._OWN:
                setattr(Chain, name, _shared(name))
        try:
            self.limit_ma = limit_ma
            if sdb is not None:
                from ._sdb import share

                share(self, sdb)
        except BaseException:
            self.limit_ma = None
            if self._sdb:
                self._sdb.release()
            raise

    # Settings

    @property
    def chips(self) -> "tuple[Any, ...]":
        """The chips, in order."""
        return self._chips

    @property
    def pusher(self) -> str:
        """Which code packs and sends the frames: "viper" or "python"."""
        return self._chips[0].pusher

    # Each is set on every chip that has it, and read from the first. The constructor adds them.
    if TYPE_CHECKING:
        stay_lit: bool
        current_ma: float
        scales: Sequence[float]
        frequency: float | None
        blank: bool
        deghost: Any
        sync: Any
        phase_shift: bool
        phase_invert: int
        spread_spectrum: Sequence[float] | None
        low_power: bool
        half_current: bool
        dc_groups: Iterable[int]
        thermal_rolloff: Sequence[float] | None
        audio_gain_db: float | None
        agc: str | None
        follower: bool
        breathing_mark: int | None

        @property
        def gamma(self) -> Any: ...
        @gamma.setter
        def gamma(self, value: float | Sequence[int]) -> None: ...

    @property
    def brightness(self) -> float:
        """Sets that of every chip, and reads that of the first."""
        return self._chips[0].brightness

    @brightness.setter
    def brightness(self, value: float) -> None:
        for chip in self._chips:
            chip.brightness = value

    @property
    def asleep(self) -> bool:
        """True while every chip is asleep."""
        for chip in self._chips:
            if not chip.asleep:
                return False
        return True

    @property
    def draw_ma(self) -> float:
        """The average supply current of all the LEDs, for the frame on show."""
        busy = self._members[0].registers.busy
        try:
            busy[0] += 1
            total = 0.0
            for chip in self._chips:
                total += chip.draw_ma
            return total
        finally:
            busy[0] -= 1

    @property
    def limit_ma(self) -> "float | None":
        """The cap on the total current. It also holds when one of the chips is shown alone."""
        len(self)  # raises after deinit()
        return self._limit_ma

    @limit_ma.setter
    def limit_ma(self, value: "float | None") -> None:
        members = self._members
        if value is not None:
            value = number("limit_ma", value, 0, 1_000_000)
            for member in members:
                if member.registers.chain not in (None, self):
                    raise ValueError("a chip can be in only one Chain with a limit")
            self._review(value, None, None)
        elif self._limit_ma is None:
            return
        busy = members[0].registers.busy
        try:
            busy[0] += 1
            self._limit = int((value or 0) * 1000)
            self._limit_ma = value
            for member in members:
                registers = member.registers
                if registers.chain is None:
                    # After reset=False it is unknown, and the dimmer frames will go first.
                    unknown = registers.takeover and self._limit // len(members)
                    member.most = unknown or int(member.chip.draw_ma * 1000) + 1
                registers.chain = None if value is None else self
                registers.pending |= _CHANGED
        finally:
            busy[0] -= 1

    def _review(self, limit_ma: "Any", chip: "Driver | None", power: "Power | None") -> None:
        """Refuse the chips' settings, with a new `power` for one, if they defeat the limit.

        Each gets its current per unit of load, as a gain and a shift, and its current beyond PWM.
        """
        fixed = 0
        for member in self._members:
            wanted = member.chip is chip and power or member.registers.wanted
            unit = wanted[3] * 1000  # under 1 on every chip
            shift = 0
            while unit < 0.5 and shift < 29:
                unit *= 2
                shift += 1
            wanted[5] = int(unit * ONE) + (unit > 0), shift, int(wanted[4] * 1000 + 0.999)
            fixed += wanted[5][2]
        if fixed > int(limit_ma * 1000):
            from ._errors import over_limit

            raise over_limit(fixed / 1000, limit_ma)

    def _share(self) -> int:
        """The gain that keeps the shaded frames within the limit."""
        budget = self._limit
        total = 0
        for member in self._members:
            registers = member.registers
            member.next = 0
            if member.state == _LEFT_OUT:  # it will not be written, so it keeps its share
                budget -= member.most
            elif registers.asleep:
                member.most = 0
            else:
                member.next = member.microamps(min(registers.load, registers.shading[3]))
                total += member.next
                budget -= registers.power[5][2]
        share = dimming(total, max(budget, 0))
        for member in self._members:
            if member.state != _LEFT_OUT and not member.registers.asleep:
                member.next = _times(member.next, share) + member.registers.power[5][2]
        return share

    # Showing

    def show(self) -> None:
        """Load every chip that changed, then latch them."""
        if not self._members[0].registers.busy[0]:
            self._hand_out()
            self._deliver(None)

    def _hand_out(self) -> None:
        if len(self._frame) != len(self._copy):
            raise ValueError("buffer must keep its %d levels" % len(self._copy))
        self._copy[ALL] = self._frame
        for member in self._members:
            member.frame[ALL] = member.levels

    def _check(self) -> None:
        """Make sure that every chip can be shown, and that the shared SDB is up if it must be."""
        for member in self._members:
            registers = member.chip._registers  # raises if the chip was deinitialised
            if registers.chain is not None and registers.chain is not self:
                text = "chip %d is under the limit of another Chain"
                raise ValueError(text % self._members.index(member))
            if self._sdb and self._sdb.lowered and not registers.asleep:
                self._sdb.rise(self._chips)

    def _deliver(self, exclude: "Driver | None") -> None:
        """Show the chips' own frames, except that of the chip `exclude`."""
        members = self._members
        limited = self._limit_ma is not None
        busy = members[0].registers.busy
        try:
            busy[0] += 1
            self._check()
            for member in members:
                member.state = _LEFT_OUT if member.chip is exclude else _IDLE
                member.error = None
            for member in members:
                registers = member.registers
                if not member.state and (registers.pending or registers.frame != registers.last):
                    member.attempt(_Member.begin)
            again = True
            while again:
                again = False
                share = self._share() if limited else ONE
                for member in members:
                    if limited and not member.state and share != member.share:
                        member.attempt(_Member.begin)
                    if member.state == _BEGUN:
                        member.share = share
                        member.attempt(_Member.load)
                        again = again or limited and member.state == _LEFT_OUT
                # Those whose current falls make room for the rest. One that fails may still draw
                # what it did, and then what is left is shared out again.
                for member in members:
                    if limited and member.state == _BEGUN and member.next <= member.most:
                        member.attempt(_Member.latch)
                        again = again or member.state == _LEFT_OUT
            for member in members:
                if member.state == _BEGUN:
                    member.attempt(_Member.latch)
        finally:
            busy[0] -= 1
        self._report()

    def _report(self) -> None:
        """Raise one error for all the chips that failed, if any did."""
        error = None
        text = "a Chain could not reach"
        try:
            for member in self._members:
                if member.error:
                    error = error or member.error
                    member.error = None
                    text += " chip %d, the %s;" % (
                        self._members.index(member),
                        member.registers.name,
                    )
            if error:
                error = bus_error(error, text[:-1])
        except MemoryError:  # then the first chip's own error will do
            pass
        if error:
            raise error

    def faults(self, only: "Iterable[int] | None" = None) -> "Faults":
        """Scan the chips that can, one after another. `only` lists the fitted LEDs."""
        from ._scan import scan_chain

        return scan_chain(self, only)

    # Life cycle

    def sleep(self) -> None:
        """Go dark and shut down, now."""
        for member in self._members:
            member.registers.asleep = True
            member.registers.pending |= REWRITE
        try:
            for member in self._members:
                member.error = None
                if not member.chip._closed:
                    member.attempt(_Member.begin)
        finally:
            if self._sdb:
                self._sdb.set(False)
        self._report()

    def wake(self) -> None:
        """Show the current frame, now."""
        for member in self._members:
            member.registers.pending |= REWRITE
            member.registers.asleep = False
        self.show()

    def restore(self) -> None:
        """Rewrite every chip, now and with no blink."""
        for member in self._members:
            member.registers.pending |= REWRITE
            member.registers.down = False
        self.show()

    def assume_shown(self) -> None:
        """Tell the driver that the chips already show this frame and these settings."""
        from ._takeover import assume

        self._hand_out()
        assume(self._chips, self)

    def deinit(self, keep_lit: bool = False) -> None:
        """Deinitialise every chip: dark and shut down, unless `keep_lit`."""
        if not self._closed:
            try:
                if not keep_lit:
                    self.sleep()
            finally:
                for member in self._members:
                    if keep_lit or member.registers.down:
                        member.chip.deinit(keep_lit)
            if self._sdb and not keep_lit:
                self._sdb.release()
            self._closed = True
            del self._members, self._frame
