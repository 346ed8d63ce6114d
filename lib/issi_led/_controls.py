"""A chip's settings, its life cycle, and the careful show() that follows a change or a fault.

Settings are kept as register images: `wanted`, `image` (what is being sent) and `held` (what the
chip is known to hold). A chip's subclass adds its own features, these tables, and the methods
under "Supplied by the chip":

    FULL_SCALE       the weight of an output at scale 1
    RUN_REGISTER     the one whose bit 0 ends software shutdown
    FREQUENCY_FIELD  the register and the shift of its three bits
    CURRENTS         (register, count, mask, flip) for each field that sets how much light there
                     is: the larger `(value ^ flip) & mask`, the more
"""

from micropython import const

from ._checks import choice, integer, number
from ._layout import CHANGED, FORCE, GATE, LATCHED, NO_PAGE, QUIET, UNSURE
from ._shade import NO_LIMIT, ONE, new_shader
from ._wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

# More bits of the pusher's `pending`.
RESHADED = const(4)  # gamma or brightness changed
TAKEOVER = const(8)  # reset=False, and nothing shown yet
SHARED = const(16)  # under a Chain's limit: every show() must come here

_EVERY_KIND = const(0xFF)


def field(name: str, register: int, shift: int, values: "Sequence[Any]") -> "Any":
    """A property for the bits of a setting. `values` has the meaning of each code."""
    mask = (len(values) - 1) << shift
    return property(
        lambda self: values[(self.wanted[register] & mask) >> shift],
        lambda self, value: self.set_bits(register, mask, choice(name, value, values) << shift),
    )


class Controls:
    FULL_SCALE = 255
    RUN_REGISTER = 0x00
    FREQUENCY_FIELD: "tuple[int, int]"
    CURRENTS: "Sequence[tuple[int, int, int, int]]"
    READABLE = False

    # Defaults live on the class, so an instance pays only for what it changes.
    sleeping = False
    sdb: "Any" = None
    chain: "Any" = None  # the shared limit of a Chain, while it has one
    due = sent = 0  # what one step of show() tells the next

    def __init__(self, chip: "Any") -> None:
        self.chip = chip
        self.pusher = pusher = chip._pusher
        layout = chip._layout()
        self.wire = Wire(pusher, layout)
        self.latch_register = layout.latch
        self.gate, self.closed = layout.gate
        # Controls appear at any time, but always on a chip that was last given `wanted`.
        saved: Any = pusher.saved or (new_shader(chip, layout), layout.defaults, 1.0, 1.0, None)
        self.shader, wanted, self._gamma, self._brightness, self._limit_ma = saved
        self.image = bytearray(wanted)
        self.held = bytearray(wanted)
        pending = pusher.pending
        self.accept(wanted, self._limit_ma)
        self.shown = self.power
        pusher.last = self.shader.last
        pusher.render = self.shader.render
        pusher.pending = pending

    def begin(self, settings: "dict[str, Any]", reset: bool) -> bytearray:
        """Take the constructor's keywords. Returns the settings with which to start the chip."""
        sdb = settings.pop("sdb", None)
        limit_ma = settings.pop("limit_ma", None)
        self.frequency = None
        self.gamma = settings.pop("gamma", 1.0)
        for name, value in settings.items():
            try:
                if not isinstance(getattr(type(self), name), property):
                    raise AttributeError
                setattr(self, name, value)
            except AttributeError:
                raise TypeError("%s has no setting %r" % (type(self.chip).__name__, name))
        self.limit_ma = limit_ma  # last, so that it is judged against the final currents
        self.pusher.pending = UNSURE
        if not reset:
            from ._takeover import prepare

            self.take_over = prepare
        if sdb is not None:
            from ._sdb import ShutdownPin

            self.sdb = ShutdownPin(sdb)
            self.sdb.rise((self,) if reset else ())
        dark = self.dark_settings()
        self.image = bytearray(dark)
        self.held = bytearray(dark)
        self.shown = self.power_of(dark)
        self.pusher.pending = (
            (CHANGED if dark != self.wanted else 0) if reset else UNSURE | TAKEOVER
        )
        return dark

    def retire(self) -> bool:
        """Step aside until they are next needed, if showing frames does not take the controls."""
        pusher = self.pusher
        if pusher.pending or self.sdb:
            return False
        pusher.saved = self.shader, self.wanted, self._gamma, self._brightness, self._limit_ma
        pusher.controls = None
        return True

    # Supplied by the chip

    def dark_settings(self) -> bytearray:
        """The wanted settings, less any that light an LED whose level is 0."""
        return self.wanted

    if TYPE_CHECKING:

        def frequencies(self) -> "Sequence[int]":
            """The PWM frequency for each code of its field, 0 where a code is not legal."""

        def output_weights(self, settings: bytearray) -> bytes:
            """The scale of each output, as a weight."""

        def store_scale(self, settings: bytearray, output: int, scale: float) -> None:
            """Record the step nearest to `scale`."""

        def supply(self, settings: bytearray) -> "tuple[bytes, float, float]":
            """Each LED's weight, the mA of one at scale 1 and full duty, and the mA beyond PWM."""

    # Settings

    def set_bits(self, register: int, mask: int, bits: int) -> None:
        settings = bytearray(self.wanted)
        settings[register] = settings[register] & ~mask | bits
        self.accept(settings, self._limit_ma)

    def power_of(self, settings: bytearray) -> "tuple[bytes, float, float]":
        """As `supply`, but with the mA for each unit of load."""
        weights, led_ma, fixed_ma = self.supply(settings)
        return weights, led_ma / self.FULL_SCALE / (1 << self.chip.pwm_bits), fixed_ma

    def accept(self, settings: bytearray, limit_ma: "float | None") -> None:
        """Make these the wanted settings, unless they would defeat the limit."""
        weights, unit_ma, fixed_ma = power = self.power_of(settings)
        budget = NO_LIMIT
        if limit_ma is not None:
            if fixed_ma > limit_ma:
                from ._errors import over_limit

                raise over_limit(fixed_ma, limit_ma)
            if unit_ma:
                budget = int(min((limit_ma - fixed_ma) / unit_ma, NO_LIMIT))
        if self.chain:
            self.chain.review(self, power)
        self.pusher.pending |= CHANGED
        self.shader.configure(self.shader.curve, self.shader.gain, weights, budget)
        self.wanted = settings
        self.power = power

    def reshade(self, curve: "Any", gain: int) -> None:
        self.pusher.pending |= RESHADED
        self.shader.configure(curve, gain, self.shader.weights, self.shader.budget)

    @property
    def gamma(self) -> "Any":
        """An exponent, or a table that rises from 0 to 255."""
        return self._gamma

    @gamma.setter
    def gamma(self, gamma: "Any") -> None:
        from ._gamma import curve

        self._gamma, table = curve(gamma, self.chip.frame_bits, self.chip.pwm_bits)
        self.reshade(table, self.shader.gain)

    @property
    def brightness(self) -> float:
        """0.0 to 1.0, linear in light."""
        return self._brightness

    @brightness.setter
    def brightness(self, brightness: float) -> None:
        self._brightness = number("brightness", brightness, 0, 1)
        self.reshade(self.shader.curve, int(brightness * ONE + 0.5) or int(brightness > 0))

    @property
    def limit_ma(self) -> "float | None":
        """The cap on the LEDs' average supply current. A frame over it is dimmed evenly."""
        return self._limit_ma

    @limit_ma.setter
    def limit_ma(self, limit_ma: "float | None") -> None:
        if limit_ma is not None:
            number("limit_ma", limit_ma, 0, 1_000_000)
        self.accept(self.wanted, limit_ma)
        self._limit_ma = limit_ma

    @property
    def draw_ma(self) -> float:
        """The LEDs' average supply current for the frame on show."""
        if self.held[self.gate] == self.closed:
            return 0.0
        weights, unit_ma, fixed_ma = self.shown
        gain = self.shader.dimmed
        load = sum(code * gain // ONE * weight for code, weight in zip(self.shader.codes, weights))
        return load * unit_ma + fixed_ma

    @property
    def scales(self) -> "tuple[float, ...]":
        """One fraction of `current_ma` per output. A shorter sequence repeats."""
        return tuple(weight / self.FULL_SCALE for weight in self.output_weights(self.wanted))

    @scales.setter
    def scales(self, scales: "Sequence[float]") -> None:
        settings = bytearray(self.wanted)
        outputs = len(self.output_weights(settings))
        try:
            count = len(scales)
        except TypeError:
            raise TypeError("scales must be a sequence of numbers from 0 to 1")
        integer("the length of scales", count, 1, outputs)
        for output in range(outputs):
            self.store_scale(settings, output, number("a scale", scales[output % count], 0, 1))
        self.accept(settings, self._limit_ma)

    @property
    def frequency(self) -> "Any":
        """The PWM frequency in Hz. None selects the highest that does not hum."""
        register, shift = self.FREQUENCY_FIELD
        return self.frequencies()[self.wanted[register] >> shift & 7]

    @frequency.setter
    def frequency(self, hertz: "Any") -> None:
        register, shift = self.FREQUENCY_FIELD
        codes = self.frequencies()
        legal = [each for each in codes if each]
        if hertz is None:
            hertz = max([each for each in legal if not 300 <= each <= 18_000] or legal)
        hertz = legal[choice("frequency", hertz, legal, 0.05)]
        self.set_bits(register, 7 << shift, codes.index(hertz) << shift)

    @property
    def asleep(self) -> bool:
        return self.sleeping

    # Showing. A Chain calls the four steps itself, so that it can load every chip first.

    def show(self) -> None:
        if self.chain:
            self.chain.show()
        else:
            self.update()

    def update(self) -> None:
        if self.sleeping and not self.pusher.pending & UNSURE:
            return
        self.measure()
        with self.wire:
            self.load(ONE)
            self.latch()
            self.finish()
        if self.sleeping:
            self.sleep()

    def check_frame(self) -> None:
        if len(self.pusher.frame) != len(self.pusher.last):
            raise ValueError("buffer must keep its %d levels" % len(self.pusher.last))

    def measure(self) -> int:
        """Step 1: work out the PWM codes, and return their load."""
        self.check_frame()
        self.due = due = self.pusher.pending
        self.pusher.pending = UNSURE | due & (TAKEOVER | SHARED)  # left by any exception
        return self.shader.measure()

    def load(self, share: int) -> None:
        """Step 2: send the frame and the settings, but raise no current under the old frame."""
        pusher = self.pusher
        due = self.due
        forced = 0
        if due & UNSURE:
            forced = _EVERY_KIND
            pusher.page = NO_PAGE
            self.lower(self.held, self.image)  # a write that failed may have arrived
        self.shader.pack(share)
        if pusher.send(forced and FORCE):
            self.sent |= LATCHED
        if due & (UNSURE | CHANGED):
            self.stage()
            kinds = _EVERY_KIND
            if due & TAKEOVER:
                kinds = self.take_over(self)
            else:
                self.lower(self.image, self.held)
            self.sent |= self.send_settings(kinds, forced)

    def latch(self) -> None:
        """Step 3: switch to the new frame."""
        if self.sent & LATCHED:
            self.wire.write(self.latch_register, 0)
        self.sent = 0

    def finish(self) -> None:
        """Step 4: raise the currents that go up."""
        if self.due & (UNSURE | CHANGED):
            self.stage()
            if self.send_settings(_EVERY_KIND, GATE if self.due & TAKEOVER else 0) & LATCHED:
                self.wire.write(self.latch_register, 0)
            self.shown = self.power
        if not self.sleeping:
            self.pusher.pending &= ~(UNSURE | TAKEOVER)

    def stage(self) -> None:
        self.image[self.pusher.whole] = self.wanted
        if self.sleeping:
            self.image[self.gate] = self.closed

    def send_settings(self, kinds: int, forced: int) -> int:
        sent = self.wire.send(self.image, self.held, kinds, forced)
        self.held[self.pusher.whole] = self.image
        return sent

    def lower(self, image: bytearray, other: bytearray) -> None:
        """Bring each current in `image` down to the one in `other`, where that is lower."""
        for first, count, mask, flip in self.CURRENTS:
            for register in range(first, first + count):
                if (other[register] ^ flip) & mask < (image[register] ^ flip) & mask:
                    image[register] = image[register] & ~mask | other[register] & mask

    # Life cycle

    def forget(self) -> None:
        """Take it that the chip may hold anything, so that the next show() rewrites it."""
        self.pusher.pending |= UNSURE

    def shut_down(self) -> None:
        """Close the gate too: a chip that latches only while running would wake to this frame."""
        pusher = self.pusher
        pusher.page = NO_PAGE
        pusher.pending = UNSURE | pusher.pending & SHARED
        self.image[self.gate] = self.held[self.gate] = self.closed
        with self.wire:
            if self.gate != self.RUN_REGISTER:
                self.wire.write(self.gate, self.closed)
            self.wire.write(self.RUN_REGISTER, self.wanted[self.RUN_REGISTER] & ~1)
        pusher.pending ^= UNSURE | CHANGED

    def sleep(self) -> None:
        if self.sleeping and not self.pusher.pending & UNSURE:
            return
        self.forget()
        self.sleeping = True
        try:
            self.shut_down()
        finally:
            if self.sdb:
                self.sdb.set(False)

    def rouse(self) -> None:
        """Get ready to be rewritten, and lit."""
        self.sleeping = False
        try:
            if self.sdb and not self.sdb.is_high():
                self.sdb.rise((self,))
        finally:
            self.forget()

    def wake(self) -> None:
        self.rouse()
        self.show()

    def restore(self) -> None:
        self.forget()
        self.show()

    def assume_shown(self) -> None:
        self.measure()
        self.assume(ONE)

    def assume(self, share: int) -> None:
        """In place of steps 2 to 4."""
        pusher = self.pusher
        self.shader.pack(share)
        pusher.send(FORCE | QUIET)
        self.stage()
        self.held[pusher.whole] = self.image
        self.shown = self.power
        pusher.page = NO_PAGE
        pusher.pending = RESHADED | pusher.pending & SHARED  # a Chain has yet to learn its load

    def deinit(self, keep_lit: bool) -> None:
        if not keep_lit:
            self.sleep()
            if self.sdb:
                self.sdb.release()  # a released pin floats, so keep_lit keeps it
        chip = self.chip
        chip._closed = True
        del chip._frame, chip._pusher
