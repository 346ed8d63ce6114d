"""The careful show() that follows a change or a fault, and a chip's life cycle.

Settings are kept as register images: `wanted`, `image` (what is being sent) and `held` (what the
chip is known to hold). No write ever shows a frame at a higher current than its own: currents go
down before the latch, and up after it.

A Chain comes through here on every frame, so the class has no properties, which would make each
store to an attribute slow on a microcontroller.
"""

from micropython import const

from ._layout import CHANGED, FORCE, GATE, LATCHED, NO_PAGE, QUIET, UNSURE
from ._shade import ONE
from ._wire import Wire

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ._layout import Layout

# More bits of the pusher's `pending`.
RESHADED = const(4)  # gamma or brightness changed
TAKEOVER = const(8)  # reset=False, and nothing shown yet
SHARED = const(16)  # under a Chain's limit: every show() must come here

_EVERY_KIND = const(0xFF)


class Delivery:
    takeover: "Any"  # after reset=False
    power: "tuple[bytes, float, float]"  # see Controls.power_of; `shown` is that of the last show()
    shown: "tuple[bytes, float, float]"

    def __init__(self, controls: "Any", shader: "Any", layout: "Layout", wanted: bytearray) -> None:
        self.controls = controls
        self.pusher = controls.chip._pusher
        self.shader = shader
        self.wire = Wire(self.pusher, layout)
        self.latch_register = layout.latch
        self.gate, self.closed = layout.gate
        self.wanted = wanted
        self.image = bytearray(wanted)
        self.held = bytearray(wanted)
        self.asleep = False  # as wanted
        self.is_down = False  # as known: gate closed, and shut down
        self.sdb: Any = None  # its own shutdown line
        self.chain: Any = None  # the shared limit of a Chain, while it has one
        self.due = self.sent = 0  # what one step of show() tells the next

    # Showing. A Chain calls the steps itself, so that it can load every chip first.

    def show(self) -> None:
        if self.chain:
            self.chain.show()
        else:
            self.update()

    def update(self) -> None:
        if self.asleep and not self.pusher.pending & UNSURE:
            return
        self.measure()
        with self.wire:
            self.load(ONE)
            self.latch()
        if self.asleep:
            self.sleep()

    def check_frame(self) -> None:
        if len(self.pusher.frame) != len(self.pusher.last):
            raise ValueError("buffer must keep its %d levels" % len(self.pusher.last))

    def measure(self) -> int:
        """Step 1: work out the PWM codes, and return their load."""
        pusher = self.pusher
        self.check_frame()
        if pusher.pending & UNSURE and self.sdb and not self.asleep and not self.sdb.is_high():
            self.sdb.rise((self,))
            self.forget()
        self.due = pusher.pending
        pusher.pending = UNSURE | self.due & (TAKEOVER | SHARED)  # left by any exception
        return self.shader.measure()

    def load(self, share: int) -> None:
        """Step 2: send the frame and the settings, but raise no current under the old frame."""
        unsure = self.due & UNSURE
        if unsure:
            self.is_down = False
            self.pusher.page = NO_PAGE
        self.shader.pack(share)
        if self.pusher.send(unsure and FORCE):
            self.sent |= LATCHED
        if self.due & (UNSURE | CHANGED):
            self.stage()
            kinds = _EVERY_KIND
            if self.due & TAKEOVER:
                kinds = self.takeover.prepare()
            else:
                self.hold_currents_down()
            self.sent |= self.send_settings(kinds, unsure and _EVERY_KIND)

    def latch(self) -> None:
        """Step 3: switch to the new frame, and raise the currents that go up."""
        if self.sent & LATCHED:
            self.wire.write(self.latch_register, 0)
        self.sent = 0
        if self.due & (UNSURE | CHANGED):
            self.stage()
            if self.send_settings(_EVERY_KIND, GATE if self.due & TAKEOVER else 0) & LATCHED:
                self.wire.write(self.latch_register, 0)
            self.shown = self.power
        if not self.asleep:
            self.pusher.pending &= ~(UNSURE | TAKEOVER)

    def assume(self, share: int) -> None:
        """In place of steps 2 and 3: take it that the chip has all this already."""
        pusher = self.pusher
        self.shader.pack(share)
        pusher.send(FORCE | QUIET)
        self.stage()
        self.held[pusher.whole] = self.image
        self.shown = self.power
        pusher.page = NO_PAGE
        pusher.pending = RESHADED | pusher.pending & SHARED  # a Chain has yet to learn its load

    def stage(self) -> None:
        self.image[self.pusher.whole] = self.wanted
        if self.asleep:
            self.image[self.gate] = self.closed

    def send_settings(self, kinds: int, forced: int) -> int:
        sent = self.wire.send(self.image, self.held, kinds, forced)
        self.held[self.pusher.whole] = self.image
        return sent

    def hold_currents_down(self) -> None:
        """Keep each staged current at or below `held`, at which the latched frame is safe."""
        image = self.image
        held = self.held
        currents: Sequence[tuple[int, int, int, int]] = self.controls.CURRENTS
        for first, count, mask, flip in currents:
            for register in range(first, first + count):
                if (held[register] ^ flip) & mask < (image[register] ^ flip) & mask:
                    image[register] = image[register] & ~mask | held[register] & mask

    # Life cycle

    def forget(self) -> None:
        """Take it that the chip may hold anything, so that the next show() rewrites it."""
        self.pusher.pending |= UNSURE

    def restore(self) -> None:
        self.forget()
        self.show()

    def shut_down(self) -> None:
        """Close the gate too: a chip that latches only while running would wake to this frame."""
        pusher = self.pusher
        running = self.controls.RUN_REGISTER
        pusher.page = NO_PAGE
        pusher.pending = UNSURE | pusher.pending & SHARED
        self.image[self.gate] = self.held[self.gate] = self.closed
        with self.wire:
            if self.gate != running:
                self.wire.write(self.gate, self.closed)
            self.wire.write(running, self.wanted[running] & ~1)
        self.is_down = True
        if self.asleep:
            pusher.pending ^= UNSURE | CHANGED

    def want_asleep(self, asleep: bool) -> None:
        """Record it first, so that the next show() completes a sleep() or a wake() that fails."""
        if not (asleep and self.asleep):
            self.forget()
        self.asleep = asleep

    def sleep(self) -> None:
        self.want_asleep(True)
        try:
            if self.pusher.pending & UNSURE:
                self.shut_down()
        finally:
            if self.sdb:
                self.sdb.set(False)

    def wake(self) -> None:
        self.want_asleep(False)
        self.show()

    def assume_shown(self) -> None:
        self.check_frame()
        self.forget()  # left standing by Ctrl-C
        self.shader.measure()
        self.assume(ONE)

    def deinit(self, keep_lit: bool) -> None:
        if not keep_lit:
            self.sleep()
            if self.sdb:
                self.sdb.release()  # a released pin floats, so keep_lit keeps it
        chip = self.controls.chip
        chip._closed = True
        del chip._frame, chip._pusher
