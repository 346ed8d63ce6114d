"""The open and short scan: shows a dim test pattern, has the chip look, and puts all back."""

from micropython import const

from . import _detect, integer, new_levels, plain
from ._errors import each
from ._registers import ONE, PACK, REWRITE, SHADE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any


class Faults:
    """`open` and `short` are tuples of LED indices. False when both are empty."""

    def __init__(self, opens: "Iterable[int]", shorts: "Iterable[int]") -> None:
        self.open = tuple(opens)
        self.short = tuple(shorts)

    def __bool__(self) -> bool:
        return bool(self.open or self.short)

    def __repr__(self) -> str:
        return "Faults(open=%r, short=%r)" % (self.open, self.short)


def fitted_leds(only: "Any", count: int) -> "list[int]":
    """The LEDs to scan, checked and in order."""
    if only is None:
        return list(range(count))
    if isinstance(plain(only), (int, float)):
        raise TypeError("only must be None or a sequence of LED indices, not %r" % (only,))
    return sorted({integer("an LED in only", led, 0, count - 1) for led in only})


def scan(chip: "Any", only: "Any") -> Faults:
    registers = chip._registers
    registers.check()
    fitted = fitted_leds(only, len(chip))
    if not fitted:
        return Faults((), ())
    pattern = new_levels(len(chip), chip.frame_bits)
    for led in fitted:
        pattern[led] = chip._top
    settings = registers.wanted[0][:]
    detection = getattr(_detect, chip._FAMILY)()
    detection.prepare(settings)
    try:
        registers.busy[0] += 1
        _fit_scales(chip, settings, len(fitted), getattr(detection, "LEAST_SCALING", 1))
        with registers.bus:
            _show_instead(chip, pattern, settings, ONE)
            opens = detection.find(chip, False)
            shorts = detection.find(chip, True)
            if registers.asleep:  # leave its own frame and settings behind the gate
                settings = registers.wanted[0][:]
                settings[chip._GATE[0]] = chip._GATE[1]
                _show_instead(chip, registers.frame, settings, registers.shading[1])
    finally:
        registers.busy[0] -= 1
    if registers.chain:  # show() would wait for a scan of the whole Chain to end
        registers.chain._deliver(None)
    elif registers.asleep:
        chip.sleep()
    else:
        with registers.bus:
            _show(chip)
    return Faults((led for led in fitted if led in opens), (led for led in fitted if led in shorts))


def _show(chip: "Any") -> None:
    kinds = chip._stage()
    chip._registers.render(SHADE | PACK | ONE)
    chip._registers.send(kinds)
    chip._settle()


def _show_instead(chip: "Any", frame: "Any", settings: bytearray, gain: int) -> None:
    """Send this the way of any frame, so that no current rises under the wrong one."""
    registers = chip._registers
    shading = registers.shading
    saved = registers.frame, registers.wanted, registers.limit_ma, registers.chain, shading[1]
    try:
        registers.frame, registers.chain, shading[1] = frame, None, gain
        chip._accept(settings, None)
        registers.limit_ma = 0  # not for dimming, but so that a takeover minds the old currents
        registers.pending |= REWRITE
        _show(chip)
    finally:
        registers.frame, registers.wanted, registers.limit_ma, registers.chain, shading[1] = saved
        registers.pending |= REWRITE


def _fit_scales(chip: "Any", settings: bytearray, lit: int, least: int) -> None:
    """Give every output the highest scaling that keeps `lit` LEDs within the limits."""
    needed_ma = allowed_ma = lit * chip._supply(settings)[1]
    if chip.limit_ma is not None:
        allowed_ma = min(allowed_ma, chip.limit_ma)
    if chip._registers.chain and allowed_ma >= needed_ma * least / 255:
        allowed_ma = _make_room(chip._registers.chain, chip, allowed_ma)
    scaling = int(255 * (allowed_ma / needed_ma))
    if scaling < least:
        needed_ma *= least / 255
        raise ValueError("limit_ma must leave at least %.2f mA for a scan" % needed_ma)
    chip._store_scales(settings, [scaling / 255])


def _make_room(chain: "Any", chip: "Any", wanted_ma: float) -> float:
    """Dim the other chips of a Chain so that this one can draw `wanted_ma`, or all that it may."""
    member = chain._members[chain.chips.index(chip)]
    fixed = sum([other.registers.wanted[5][2] for other in chain._members if other is not member])
    granted = min(int(wanted_ma * 1000) + 1, chain._limit - fixed)
    member.most = max(member.most, granted)
    chain._deliver(chip)
    return min(wanted_ma, granted / 1000)


def scan_chain(chain: "Any", only: "Any") -> Faults:
    """Scan the chips of a Chain that can, one after another."""
    fitted = fitted_leds(only, len(chain))
    opens: list[int] = []
    shorts: list[int] = []

    def scan_one(chip: "Any") -> None:
        if hasattr(chip, "faults"):
            start = sum([len(each) for each in chain.chips[: chain.chips.index(chip)]])
            found = chip.faults([led - start for led in fitted if 0 <= led - start < len(chip)])
            opens.extend([start + led for led in found.open])
            shorts.extend([start + led for led in found.short])

    busy = chain._members[0].registers.busy
    shut_down = chain._sdb and chain._sdb.lowered
    try:
        busy[0] += 1
        if shut_down:
            chain._sdb.rise(chain.chips)
        try:
            each(chain, scan_one)
        except (OSError, ValueError):
            try:
                chain._deliver(None)  # a chip that failed half-way still has its pattern
            except OSError:
                pass
            raise
    finally:
        if shut_down:
            chain._sdb.set(False)
        busy[0] -= 1
    return Faults(opens, shorts)
