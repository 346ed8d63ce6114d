"""Whole programs as a user would write them, and what they cost in heap and in time.

A program is sent as text, after the heap has first been read, so every name that it shares with
the library is counted. What runs before that keeps to `_`, `i2c` and the firmware's own names: any
other would go into the interpreter's table of names, which doubles as it fills.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from issi_tools import targets
from issi_tools.benchmark import chips
from issi_tools.benchmark.board.drivers import PEER_ADDRESS
from issi_tools.benchmark.board.rig import MARK_PIN
from issi_tools.benchmark.chips import Chip
from issi_tools.benchmark.session import JobFailed, Session

HEAP_STEP = 512
_MOST_HEAP = 128 * 1024
_USED = "(gc.collect(), gc.mem_alloc())[1]"

# `_` holds the mark pin, the first chip while a second is measured, and the ballast.
_PREPARE = "import gc\n_ = [None] * 4"
_MARK = {
    "micropython": (
        f"_[0] = __import__('machine').Pin({MARK_PIN}, __import__('machine').Pin.OUT, value=0)",
        "_[0].value({})",
    ),
    "circuitpython": (
        f"_[0] = __import__('digitalio').DigitalInOut(__import__('board').GP{MARK_PIN})\n"
        "_[0].switch_to_output()",
        "_[0].value = {}",
    ),
}
# Sets one piece aside, fills the rest, and frees the piece. With the collector on, each failure
# would first scan the whole heap.
_LEAVE_FREE = """
gc.collect()
_[2] = bytearray({} - 16)  # its header is the other 16
gc.disable()
for _[1] in (16384, 1024, 64):
    try:
        while True:
            _[3] = (_[3], bytearray(_[1]))
    except MemoryError:
        pass
gc.enable()
_[2] = None
gc.collect()
"""
_FAILING_SHOW = """
leds.fill(40)
try:
    leds.show()
except OSError:
    pass
else:
    raise RuntimeError("show() did not report the bus error")
"""


@dataclass(frozen=True)
class Program:
    """Pieces of source that run in this order. `i2c` is the bus, and `wiring` the Pico's pins."""

    #: The chips that the emulator needs models of.
    chips: Sequence[Chip]
    #: Imports and constructs `leds`. It is timed.
    start: str
    draw: str = "leds.fill(200)\nleds.show()"
    #: The first change of brightness. It is timed.
    dim: str = "leds.brightness = 0.5"
    rest: str = "leds.show()\nleds.draw_ma\nleds.sleep()\nleds.wake()"
    #: Whether it ends with a `show()` that is not acknowledged, and the one that heals it.
    bus_error: bool = True
    #: Whether a second run of it stands for a further chip.
    repeats: bool = True


class Cost(NamedTuple):
    """Bytes of heap, and times, which only the emulator gives."""

    kept: int
    further: int | None
    start_ms: float | None
    dim_ms: float | None


def _import(chip: Chip) -> str:
    return f"from issi_led.{chip.name.lower()} import {chip.name}\n"


def _construct(chip: Chip) -> str:
    depth = f", pwm_bits={chip.pwm_bits}" if chip.pwm_bits > 8 else ""
    return f"{chip.name}(i2c, {chip.address}{depth}, gamma=2.2, limit_ma=100)"


def ordinary(chip: Chip) -> Program:
    return Program([chip], f"{_import(chip)}leds = {_construct(chip)}")


def _backlight(keywords: str) -> Program:
    return Program(
        [],
        "from issi_led.is31bl3228 import IS31BL3228\n"
        f"leds = IS31BL3228(wiring.BACKLIGHT{keywords})",
        draw="leds.level = 8",
        rest="leds.current_ma\nleds.level = 0\nleds.level = 8",
        bus_error=False,
        repeats=False,
    )


_PAIR = chips.IS31FL3766_12, chips.IS31FL3766_12._replace(address=0x65)
_CHAIN = f"""{_import(_PAIR[0])}
from issi_led.chain import Chain
from issi_led.pixels import Pixels
leds = Chain({_construct(_PAIR[0])}, {_construct(_PAIR[1])}, limit_ma=150)
pixels = Pixels(leds, wiring=((3 * key + 2, 3 * key + 1, 3 * key) for key in range(70)))
"""
_DITHER = f"""{_import(chips.IS31FL3236A)}
from issi_led.dither import Dither
leds = IS31FL3236A(i2c, limit_ma=100)
dither = Dither(leds, gamma=2.2)
"""

#: The programs that need only a bus, by the label that their job and their figures go by.
ON_A_BUS = {
    **{
        chip.label: ordinary(chip)
        for chip in (chips.IS31FL3236A, chips.IS31FL3766_12, chips.IS31FL3196A, chips.IS32FL3240)
    },
    "dither": Program(
        [chips.IS31FL3236A], _DITHER, "dither.fill(9000)\ndither.show()\ndither.step()"
    ),
    **{chip.label: ordinary(chip) for chip in chips.MATRICES},
    "chain": Program(_PAIR, _CHAIN, "pixels.fill(0xFF8040)\npixels.show()", repeats=False),
}
#: Those that need an RP2040's pin.
ON_A_PIN = {
    "IS31BL3228-pio": _backlight(', method="pio"'),
    "IS31BL3228-bitbang": _backlight(', method="bitbang"'),
}
#: Adafruit's driver has no gamma, limit or recovery, so its program only shows a frame.
PEER = Program(
    [chips.IS31FL3741],
    "from adafruit_is31fl3741 import IS31FL3741, MUST_BUFFER\n"
    f"leds = IS31FL3741(i2c, {PEER_ADDRESS}, MUST_BUFFER)",
    draw="leds[0] = 1\nleds.show()",
    dim="",
    rest="",
    bus_error=False,
)


def measure(session: Session, program: Program) -> Cost:
    """Run `program` in a fresh interpreter, and again for a further chip."""
    stopwatch = session.begin(program.chips)
    _prepare(session, program)
    before = session.evaluate(_USED)
    _run(session, program)
    after = session.evaluate(_USED)
    start_ms, dim_ms = [lap.ns / 1e6 for lap in stopwatch.laps] or (None, None)
    further = None
    if program.repeats:
        session.execute("_[1] = leds")
        _run(session, program)
        further = session.evaluate(_USED) - after
    return Cost(after - before, further, start_ms, dim_ms)


def start_ms(session: Session, program: Program) -> float:
    """The time that the imports and constructors alone take on the emulator."""
    stopwatch = session.begin(program.chips)
    _prepare(session, program)
    session.execute(_timed(session, program.start))
    return stopwatch.laps[0].ns / 1e6


def runs_within(session: Session, program: Program, free: int) -> bool:
    """Whether `program` gets to its end with only `free` bytes of heap, in one piece."""
    session.begin(program.chips)
    _prepare(session, program)
    session.execute(_LEAVE_FREE.format(free))
    try:
        _run(session, program)
    except targets.RemoteError as error:
        if error.type_name != "MemoryError":
            raise
        return False
    return True


def least_heap(session: Session, program: Program) -> int:
    """By halving: a size at which `program` runs, while at `HEAP_STEP` less it does not."""
    too_little, enough = 0, _MOST_HEAP
    while enough - too_little > HEAP_STEP:
        middle = (too_little + enough) // 2
        if runs_within(session, program, middle):
            enough = middle
        else:
            too_little = middle
    if enough == _MOST_HEAP:
        raise JobFailed(f"the program ran out of memory with {too_little:,} B free")
    return enough


def _prepare(session: Session, program: Program) -> None:
    lines = [_PREPARE]
    if session.is_rp2040:
        lines.append("import wiring")
    if session.emulated:
        lines.append(_MARK[session.firmware][0])
    if program.chips and session.emulated:
        lines.append(f"i2c = wiring.i2c({program.chips[0].hz})")
    elif program.chips:
        lines.append("from issi_bench.buses import null_bus as i2c\ni2c = i2c()")
    session.execute("\n".join([*lines, "gc.collect()"]))


def _timed(session: Session, source: str) -> str:
    if not session.emulated:
        return source
    mark = _MARK[session.firmware][1]
    return "\n".join([mark.format(1), source, mark.format(0)])


def _run(session: Session, program: Program) -> None:
    start, dim = _timed(session, program.start), _timed(session, program.dim)
    session.execute("\n".join([start, program.draw, dim, program.rest]))
    if program.bus_error:
        session.refuse_next_write()
        session.execute(_FAILING_SHOW + "leds.show()")
