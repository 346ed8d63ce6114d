"""KMK's RGB extension for these chips, which sends its frames between the key scans.

Each pass of KMK's loop does one piece of work: it draws a picture or a part of one, or copies it to
the frame, or sends one slice of it. KMK's own timer is not used, because that replays every frame
that it has missed.
"""

from kmk.extensions import rgb
from micropython import const
from supervisor import ticks_ms

from . import integer, number
from .color import hsv
from .pixelbuf import NativePixels
from .sliced import Sliced

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_TICKS = const(0x1FFFFFFF)  # ticks_ms() wraps after this
_LONGEST_SKIP_MS = const(1000)  # after a longer pause, an animation goes on from where it was
_TIMEOUT_MS = const(100)  # a piece of work that takes this long has waited for a stuck bus
_REST = const(30)  # if that ends in an error, the bus is left alone for this many times as long


class RGB(rgb.RGB):
    """Lights the keys of a KMK keyboard from a chip, a `Chain` or a `Sliced`.

    `order` and `wiring` are those of `NativePixels`. Every `restore_ms` the chips are rewritten,
    in case they have lost power; None turns that off. The other options are KMK's.
    """

    # No properties here: one would slow down each of KMK's own stores.

    def __init__(
        self,
        leds: "Any",
        *,
        order: str = "RGB",
        wiring: "Any" = None,
        restore_ms: "int | None" = 2000,
        **options: "Any",
    ) -> None:
        for name in ("pixel_pin", "pixels", "rgb_order"):
            if name in options:
                raise TypeError("leave out %s: leds, order and wiring take its place" % name)
        if restore_ms is not None:
            restore_ms = integer("restore_ms", restore_ms, 1, 86_400_000)
        self.restore_ms = restore_ms
        self.leds = leds if isinstance(leds, Sliced) else Sliced(leds)
        strip = NativePixels(self.leds, order, wiring=wiring)
        count = integer("num_pixels", options.pop("num_pixels", 0), 0, len(strip)) or len(strip)
        if count < len(strip):  # then KMK's fills must leave the other LEDs alone
            size = len(order)
            wiring = strip.wiring or [range(at * size, at * size + size) for at in range(count)]
            strip = NativePixels(self.leds, order, wiring=wiring[:count])
        # KMK takes only the length of rgb_order, to tell RGBW from RGB.
        super().__init__(None, count, tuple(range(len(order))), pixels=(strip,), **options)
        self._strip = strip
        self._most_steps = 16 + 8 * len(self.leds) // self.leds.chunk  # ample for any one frame
        self._period = int(1000 // number("refresh_rate", self.refresh_rate, 0.1, 1000))
        self.error: "Exception | None" = None
        self._paused = self._saving = False  # by KMK's disable(), and by its power-save
        self._lit = False
        self._noting = False  # whether set_hsv() only notes each colour, for _paint()
        self._notes = [0] * count
        self._unpainted = 0
        self._shown = False  # whether a picture waits to be copied
        self._copied = False  # only one is in each frame, so that show() cannot crowd out the steps
        self._sending = False
        self._patience = 0  # the steps until it draws again, if other views keep the slices coming
        self._drawn = self._restored = self._failed = ticks_ms()
        self._waited = 0  # the ms that this frame has lost to a stuck bus
        self._rest = 0  # the ms from a failure to the next try

    def show(self) -> None:
        """Have the picture sent. Of several calls in one pass of the loop, only the last counts."""
        self._shown = True

    def set_hsv(self, hue: int, sat: int, val: int, index: int) -> None:
        """Set one key. KMK's version makes a tuple for each, which brings on garbage collection."""
        if 0 <= index < self.num_pixels:
            limit = self.val_limit
            val = limit if val > limit else val if val > 0 else 0
            if self._noting:
                self._notes[index] = (hue & 255) << 16 | sat << 8 | val
            elif self.rgbw:
                super().set_hsv(hue, sat, val, index)
            else:
                self._strip[index] = hsv(hue, sat, val)

    # KMK's hooks

    def during_bootup(self, sandbox: object) -> None:
        self.before_matrix_scan(sandbox)

    def before_matrix_scan(self, sandbox: object) -> None:
        now = ticks_ms()
        lit = not (self._paused or self._saving or not self.enable)
        if lit == self._lit:
            if self._rest:
                if (now - self._failed) & _TICKS < self._rest:
                    return
                self._rest = 0
            if lit:
                late = (now - self._drawn) & _TICKS
                if late >= self._period and not (self._sending and self._patience):
                    self._draw(now, late)
                    return
        failed = False
        try:
            if lit != self._lit or (self.error and not lit):
                self._switch(lit)
            elif lit:
                self._send()
        except (OSError, RuntimeError) as error:  # a RuntimeError is a bus whose lock is held
            self.error = error
            failed = True
        # A Sliced reports an error at the end of the frame, which may be long after the wait.
        took = (ticks_ms() - now) & _TICKS
        if took >= _TIMEOUT_MS:
            self._waited += took
        if failed:
            self._sending = False
            self._failed = ticks_ms()
            self._rest = _REST * self._waited or self._period
        if not self._sending:
            self._waited = 0

    def on_powersave_enable(self, sandbox: object) -> None:
        self._saving = True
        self.before_matrix_scan(sandbox)  # now, since KMK may be about to cut the chips' power

    def on_powersave_disable(self, sandbox: object) -> None:
        self._saving = False

    def on_runtime_disable(self, sandbox: object) -> None:
        self._paused = True

    def on_runtime_enable(self, sandbox: object) -> None:
        self._paused = False

    def deinit(self, sandbox: object) -> None:
        self._paused = True
        self._rest = 0
        self.before_matrix_scan(sandbox)

    # The pieces of work

    def _draw(self, now: int, late: int) -> None:
        """Draw the picture that is due. The animation moves on past those that were missed."""
        self._drawn = (now - late % self._period) & _TICKS
        if late < _LONGEST_SKIP_MS:
            self._substep += (late // self._period - 1) * self.animation_speed / 4
        self._sending = True
        self._copied = False
        self._patience = self._most_steps
        if self.restore_ms and (now - self._restored) & _TICKS >= self.restore_ms:
            self._restored = now
            self.leds.refresh()
        # SWIRL sets every key, which takes as long as many slices, so most of that is put off.
        swirl = self._noting = self.animation_mode == rgb.AnimationModes.SWIRL
        try:
            self.animate()
        finally:
            self._noting = False
        self._unpainted = self.num_pixels if swirl else 0

    def _paint(self) -> None:
        end = self._unpainted
        self._unpainted = start = max(end - self.leds.chunk, 0)
        for index in range(start, end):
            note = self._notes[index]
            self.set_hsv(note >> 16, note >> 8 & 255, note & 255, index)

    def _send(self) -> None:
        if self._unpainted:
            self._paint()
        elif self._shown and not self._copied:
            self._shown = False
            self._sending = self._copied = True
            self._patience = self._most_steps
            self._strip.show()
        elif self.leds.step():
            self._sending = True
            if self._patience:
                self._patience -= 1
        elif self._sending:
            self._sending = self._copied = False
            self.error = None

    def _switch(self, lit: bool) -> None:
        self._lit = lit  # the chips remember it too, even if the bus fails
        self._rest = self._unpainted = 0
        if lit:
            self._shown = False
            self._strip.show()
            self.leds.wake()
        else:
            self.leds.sleep()
        self.error = None
