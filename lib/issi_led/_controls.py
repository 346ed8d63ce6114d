"""A chip's settings: checked, recorded as register values, and left for `_delivery` to send.

A chip's subclass adds its own features, these tables, and the methods under "Supplied by the chip":

    FULL_SCALE       the weight of an output at scale 1
    RUN_REGISTER     the one whose bit 0 ends software shutdown
    FREQUENCY_FIELD  the register and the shift of its three bits
    CURRENTS         (register, count, mask, flip) for each field that sets how much light there
                     is: the larger `(value ^ flip) & mask`, the more
"""

from ._checks import choice, integer, number
from ._delivery import RESHADED, TAKEOVER, Delivery
from ._layout import CHANGED, UNSURE
from ._shade import NO_LIMIT, ONE, new_shader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any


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
    DELIVERY = Delivery

    def __init__(self, chip: "Any") -> None:
        self.chip = chip
        self.pusher = pusher = chip._pusher
        layout = chip._layout()
        # Controls appear at any time, but always on a chip that was last given `wanted`.
        saved: Any = pusher.saved or (new_shader(chip, layout), layout.defaults, 1.0, 1.0, None)
        self.shader, wanted, self._gamma, self._brightness, self._limit_ma = saved
        self.delivery = self.DELIVERY(self, self.shader, layout, wanted)
        pending = pusher.pending
        self.accept(wanted, self._limit_ma)
        self.delivery.shown = self.delivery.power
        pusher.last = self.shader.last
        pusher.render = self.shader.render
        pusher.pending = pending

    @property
    def wanted(self) -> bytearray:
        return self.delivery.wanted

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
        delivery = self.delivery
        self.pusher.pending = UNSURE
        if sdb is not None:
            from ._sdb import ShutdownPin

            delivery.sdb = ShutdownPin(sdb)
            delivery.sdb.rise((delivery,) if reset else ())
            delivery.is_down = False  # the constructor goes on to start it
        dark = self.dark_settings()
        delivery.image = bytearray(dark)
        delivery.held = bytearray(dark)
        delivery.shown = self.power_of(dark)
        if reset:
            self.pusher.pending = CHANGED if dark != self.wanted else 0
        else:
            from ._takeover import Takeover

            delivery.takeover = Takeover(delivery)
            self.pusher.pending |= TAKEOVER
        return dark

    def retire(self) -> bool:
        """Step aside until they are next needed, if showing frames does not take the controls."""
        pusher = self.pusher
        if pusher.pending or self.delivery.sdb:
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
        delivery = self.delivery
        if delivery.chain:
            delivery.chain.review(delivery, power)
        self.pusher.pending |= CHANGED
        self.shader.configure(self.shader.curve, self.shader.gain, weights, budget)
        delivery.wanted = settings
        delivery.power = power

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
        delivery = self.delivery
        if delivery.held[delivery.gate] == delivery.closed:
            return 0.0
        weights, unit_ma, fixed_ma = delivery.shown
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
        return self.delivery.asleep
