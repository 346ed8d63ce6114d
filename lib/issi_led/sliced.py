"""`Sliced`: a frame that goes out a little at a time, so that the program never waits long."""

from micropython import const

from . import integer
from ._driver import Driver
from ._layer import Layer
from ._registers import ALL, ONE, REWRITE
from ._slices import FLYING, Part

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Generator
    from typing import Any

# The phases of a frame. Each chip has a list of tasks for each.
_SHADING = const(0)
_LOADING = const(1)
_FALLING = const(2)  # under a Chain's limit, the chips whose current falls are latched first
_LATCHING = const(3)


class Sliced(Layer):
    """A chip or a `Chain` whose show() only takes the picture. Each step() then does a little.

    `chunk` is about how many LEDs a step shades or sends.
    """

    def __init__(self, leds: "Any", chunk: int = 18) -> None:
        if not isinstance(leds, Driver) and not hasattr(leds, "_members"):
            raise TypeError("leds must be an I2C chip or a Chain, not %r" % (leds,))
        self._chunk = integer("chunk", chunk, 1, 0xFFFF)
        super().__init__(leds, leds.frame_bits)
        self._frame[ALL] = leds.buffer
        self._flight = _Flight(leds, self._chunk)

    @property
    def chunk(self) -> int:
        """About how many LEDs a step shades or sends."""
        return self._chunk

    @property
    def draw_ma(self) -> float:
        """The LEDs' average supply current for the last frame that was completed."""
        return sum([part.draw_ma() for part in self._flight.parts if part.chip in self.chips])

    def show(self) -> None:
        """Take the picture for the coming steps. It replaces one that is still waiting."""
        flight = self._flight
        if len(self._frame) != len(flight.picture):
            raise ValueError("buffer must keep its %d levels" % len(flight.picture))
        flight.picture[ALL] = self._frame
        flight.waiting = True

    def refresh(self) -> None:
        """Have the coming steps rewrite every chip with the last picture: a sliced restore()."""
        self._flight.rewrite = self._flight.waiting = True

    def step(self) -> bool:
        """Do the next piece of work. True while there is more."""
        flight = self._flight
        return (flight.under_way or flight.waiting) and flight.step()

    def flush(self) -> None:
        """Finish the frame that is under way, and then the one that waits."""
        while self.step():
            pass

    def run(self, idle_ms: int = 5) -> "Coroutine[Any, Any, None]":
        """To be awaited: step for ever, and look for a new picture every `idle_ms`."""
        from ._tasks import serve

        return serve(self, idle_ms)

    def _hand_down(self) -> None:
        self._flight.hand_down()


class _Flight:
    """The frame under way. It has no properties, which would make each store slow."""

    def __init__(self, leds: "Any", chunk: int) -> None:
        self.leds = leds
        self.chunk = chunk
        self.buffer = leds.buffer
        self.picture = leds.buffer[:]
        self.under_way = self.waiting = self.rewrite = False
        self.chain: Any = None
        self.parts: list[Part] = []
        self.error: OSError | None = None
        self.resume = self._frames().send
        self._find_chips()

    def _find_chips(self) -> None:
        """A chip under a Chain's limit is shown with the whole Chain, as its own show() does."""
        leds = self.leds
        chain = leds._registers.chain if isinstance(leds, Driver) else leds
        if chain is not self.chain or not self.parts:
            self.parts = []
            for member in [None] if chain is None else chain._members:
                chip = leds if member is None else member.chip
                kind = Part
                if chip.pusher != "viper":
                    from ._slices_python import PythonPart as kind
                self.parts.append(kind(chip, member, self.chunk))
            self.chain = chain

    def hand_down(self) -> None:
        self.waiting = False
        self.buffer[ALL] = self.picture

    def step(self) -> bool:
        busy = self.parts[0].registers.busy
        if busy[0]:  # a callback has landed in another call, and must not wait for it
            return False
        busy[0] += 1
        try:
            self.under_way = self.resume(None)
        except BaseException:
            self._restart()
            raise
        busy[0] -= 1
        if self.error and not self.under_way:
            self._report()
        return self.under_way or self.waiting

    def _restart(self) -> None:
        self.parts[0].registers.busy[0] -= 1
        self._abandon()
        self.resume = self._frames().send

    def _abandon(self) -> None:
        """Start over with the next step. A chip that was left half-way will be rewritten."""
        self.under_way = False
        self.waiting = True
        for part in self.parts:
            part.drop()

    def _report(self) -> None:
        error: Any = self.error
        self.error = None
        self.waiting = True  # so that the next steps mend it
        if self.chain is not None:
            for part in self.parts:
                part.member.error = part.error
            self.chain._report()
        raise error

    def _start(self) -> None:
        self._find_chips()
        self.hand_down()
        if self.chain is self.leds:
            self.chain._hand_out()
        if self.chain is not None:
            self.chain._check()
        for part in self.parts:
            if self.rewrite and not part.registers.asleep:
                part.registers.pending |= REWRITE
            part.error = None
            part.begun = True
        self.rewrite = False

    def _share_out(self, limited: bool) -> bool:
        """Tell each chip how far to dim. Returns whether the frame is still under a limit."""
        for part in self.parts:
            if limited:
                part.member.state = 2 if part.error else 0  # whether the Chain must leave it out
                limited = not part.flying or part.registers.power[5] is not None
        share = self.chain._share() if limited else ONE
        for part in self.parts:
            part.share = share
            if part.member and part.flying:
                part.member.share = share
        return limited

    def _frames(self) -> "Generator[bool, None, None]":
        """Takes the steps of Chain's show(). It serves every frame, since making one allocates."""
        while True:
            self._start()
            parts = self.parts
            limited = self.chain is not None and self.chain._limit_ma is not None
            phase = _SHADING
            again = False
            while phase <= _LATCHING:
                if phase == _LOADING:
                    again = False
                    limited = self._share_out(limited)
                for part in parts:
                    if not part.begun or (
                        phase == _FALLING and not (limited and part.member.next <= part.member.most)
                    ):
                        continue
                    try:
                        for task, argument in part.tasks[phase][part.kinds > 0]:
                            if task(argument):
                                yield True
                                for each in parts:  # has some other call used a chip meanwhile?
                                    if each.flying and each.registers.pending & ~1 != FLYING:
                                        self._abandon()
                                        phase = _LATCHING
                            if not part.begun:
                                break
                    except OSError as error:
                        part.drop()
                        part.error = self.error = error
                        again = limited  # it may still draw what it did: share out what is left
                phase = _LOADING if phase == _FALLING and again else phase + 1
            yield False
