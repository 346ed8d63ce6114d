"""The timed jobs. Each takes a Rig, and leaves its results in it."""

import gc

from . import drivers, patterns
from .buses import null_bus
from .rig import Rig, allocated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Chip = dict[str, Any]

_PEER_LEDS = 108
_KEYS = 70


def run(job: str, emulated: bool, rounds: int, chip: "Chip", *arguments: "Any") -> "Any":
    rig = Rig(emulated, chip["hz"], rounds)
    globals()[job](rig, chip, *arguments)
    return rig.cases


def _case(rig: Rig, name: str, prepare: "Any", act: "Any", cycle: int = 2) -> "dict[str, Any]":
    case = rig.time(name, prepare, act, cycle)
    prepare(0)
    case["allocated"] = allocated(act)
    return case


def _loader(buffer: "Any", frames: "list[Any]") -> "Any":
    def prepare(frame: int) -> None:
        buffer[:] = frames[frame % len(frames)]

    return prepare


def _limit(leds: "Any", prepare: "Any") -> None:
    """Set a limit of half what the dimmer of two frames would draw."""
    draws = []
    for frame in (0, 1):
        prepare(frame)
        leds.show()
        draws.append(leds.draw_ma)
    leds.limit_ma = min(draws) / 2


def _dim(leds: "Any", phases: int = 2) -> "Any":
    """Turn on gamma, brightness and a limit that bites. Returns the loader of full frames."""
    leds.gamma = 2.2
    leds.brightness = 0.8
    prepare = _loader(leds.buffer, patterns.full(len(leds), leds.frame_bits, phases))
    _limit(leds, prepare)
    return prepare


def frames(rig: Rig, chip: "Chip", driver: str) -> None:
    """`show()` of the library's driver, or of its twin, for each workload."""
    leds = getattr(drivers, driver)(rig.bus, chip)
    for name, pattern in patterns.WORKLOADS:
        cycle = pattern(len(leds), leds.frame_bits, chip["phases"])
        _case(rig, name, _loader(leds.buffer, cycle), leds.show, len(cycle))
    prepare = _dim(leds, chip["phases"])
    _case(rig, "full, dimmed", prepare, leds.show, chip["phases"])
    _case(rig, "unchanged, dimmed", lambda frame: None, leds.show)
    if chip["unlatched"]:
        before, after = patterns.rising_first(len(leds))

        def light_the_end(frame: int) -> None:
            leds.buffer[:] = before
            leds.show()
            leds.buffer[:] = after

        _case(rig, "two passes, dimmed", light_the_end, leds.show)

    def store() -> None:
        leds[3] = 77

    def fill() -> None:
        leds.fill(9)

    rig.cases[0]["pusher"] = leds.pusher
    if driver == "ours":
        store()  # Anything that loads on first use has now done so.
        fill()
        rig.cases[0]["setters"] = [allocated(store), allocated(fill)]


def plain(rig: Rig, chip: "Chip") -> None:
    """The plain driver is told which LEDs changed, so it pays nothing for finding them."""
    from .plain import create

    leds = create(rig.bus, chip)
    changes: "list[tuple[int, int]]" = []
    cycle: "list[Any]" = []

    def prepare(frame: int) -> None:
        before, after = cycle[(frame - 1) % len(cycle)], cycle[frame % len(cycle)]
        changes[:] = [(led, after[led]) for led in range(len(after)) if after[led] != before[led]]

    def act() -> None:
        for led, level in changes:
            leds[led] = level
        leds.show()

    for name, pattern in patterns.WORKLOADS:
        cycle[:] = pattern(chip["leds"], chip["frame_bits"])
        _case(rig, name, prepare, act, len(cycle))


def dimmed(rig: Rig, chip: "Chip", driver: str) -> None:
    """Only the dimmed full frame, by the library's driver or by its twin."""
    leds = getattr(drivers, driver)(rig.bus, chip)
    _case(rig, driver, _dim(leds), leds.show)


def peer(rig: Rig, chip: "Chip") -> None:
    """The same loop and the same frames for our driver and for Adafruit's."""
    leds = drivers.ours(rig.bus, chip)
    _like_the_peer(rig, "ours", leds.buffer, leds.show)
    theirs = drivers.peer(rig.bus)
    _like_the_peer(rig, "peer", theirs, theirs.show)


def _like_the_peer(rig: Rig, driver: str, store: "Any", show: "Any") -> None:
    def write(levels: "Any") -> None:
        for led in range(_PEER_LEDS):
            store[led] = levels[led]

    cycle = patterns.full(_PEER_LEDS)
    chosen = [cycle[0]]

    def choose(frame: int) -> None:
        chosen[0] = cycle[frame % len(cycle)]

    def write_and_show() -> None:
        write(chosen[0])
        show()

    def choose_and_write(frame: int) -> None:
        choose(frame)
        write(chosen[0])

    _case(rig, driver + " write and show", choose, write_and_show)
    for name, pattern in patterns.WORKLOADS:
        cycle[:] = pattern(_PEER_LEDS, 8)
        _case(rig, driver + " " + name, choose_and_write, show, len(cycle))


def native(rig: Rig, chip: "Chip") -> None:
    """36 pixels of a NativePixels and of a bare PixelBuf. A show() here only copies."""
    from adafruit_pixelbuf import PixelBuf

    from issi_led.pixelbuf import NativePixels

    class Bare(PixelBuf):  # CircuitPython cannot show a PixelBuf without a subclass
        pass

    def time(name: str, pixels: "Any") -> None:
        def set_all() -> None:
            for index in range(36):
                pixels[index] = colours[index]

        _case(rig, name, lambda frame: None, set_all)

    colours = [(index, 7 * index, 255 - index) for index in range(36)]
    leds = drivers.ours(rig.bus, chip)
    straight = NativePixels(leds)
    time("set", straight)
    time("set, bare", Bare(36, byteorder="RGB"))
    wired = NativePixels(leds, wiring=[(at, at + 36, at + 72) for at in range(36)])
    _case(rig, "fill", lambda frame: None, lambda: straight.fill(0xFF8040))
    _case(rig, "show", lambda frame: None, straight.show)
    _case(rig, "show, wired", lambda frame: None, wired.show)
    wired.brightness = 0.5
    _case(rig, "show, wired and dimmed", lambda frame: None, wired.show)


def race(rig: Rig, chip: "Chip") -> None:
    """A board drawn by `pixel()`, through its kit and then through Adafruit's class."""
    from .race import cases

    for name, prepare, act, cycle in cases(rig.bus, chip["name"]):
        _case(rig, name, prepare, act, cycle)


def keyboard(rig: Rig, chip: "Chip", addresses: "list[int]") -> None:
    """Every key changes colour: through the views, then by writing the chips' buffers."""
    from issi_led.chain import Chain
    from issi_led.pixels import Pixels

    chips = [drivers.ours(rig.bus, chip, address=address) for address in addresses]
    count = len(chips[0])
    # A key's three LEDs are on three SW rows of one CS column, and the keys are in no order.
    places = [key * 29 % 72 for key in range(_KEYS)]
    wiring = [[place // 18 * 54 + row * 18 + place % 18 for row in range(3)] for place in places]
    levels = patterns.full(2 * count)
    halves = [(frame[:count], frame[count:]) for frame in levels]
    colours = [[tuple(frame[led] for led in key) for key in wiring] for frame in levels]
    chosen = [0]

    def choose(frame: int) -> None:
        chosen[0] = frame & 1

    def write_buffers() -> None:
        for which in (0, 1):
            buffer, half = chips[which].buffer, halves[chosen[0]][which]
            for led in range(count):
                buffer[led] = half[led]
            chips[which].show()

    for which, leds in enumerate(chips):
        _limit(leds, _loader(leds.buffer, [pair[which] for pair in halves]))
    _case(rig, "buffers", choose, write_buffers)

    limit_ma = sum(leds.limit_ma for leds in chips)
    for leds in chips:
        leds.limit_ma = None
    pixels = Pixels(Chain(*chips, limit_ma=limit_ma), wiring=wiring)

    def set_keys() -> None:
        frame = colours[chosen[0]]
        for key in range(_KEYS):
            pixels[key] = frame[key]

    def set_keys_and_show() -> None:
        set_keys()
        pixels.show()

    def choose_and_set_keys(frame: int) -> None:
        choose(frame)
        set_keys()

    _case(rig, "pixels", choose, set_keys_and_show)
    _case(rig, "show", choose_and_set_keys, pixels.show)


def colour(rig: Rig, chip: "Chip") -> None:
    """A rainbow, and panels drawn cell by cell, on a Chain of two chips."""
    from issi_led.chain import Chain

    from .colour import cases

    for name, act in cases(Chain(*[drivers.ours(null_bus(), chip) for _ in range(2)])):
        _case(rig, name, lambda frame: None, act)


def dither(rig: Rig, chip: "Chip") -> None:
    """A Dither at its busiest: every LED is half way between two codes, so each step moves all."""
    from issi_led.dither import Dither

    layer = Dither(drivers.ours(rig.bus, chip))
    layer.fill(10 * 257 + 128)
    _case(rig, "show", lambda frame: None, layer.show)
    _case(rig, "step", lambda frame: None, layer.step, 8)


def sliced(rig: Rig, chip: "Chip", addresses: "list[int]") -> None:
    """The keyboard's chips, with gamma and a limit that dims: by show(), and then step by step."""
    from issi_led.chain import Chain
    from issi_led.sliced import Sliced

    chain = Chain(*[drivers.ours(rig.bus, chip, address=at, gamma=2.2) for at in addresses])
    frames = patterns.full(len(chain))
    for frame in frames:
        frame[3 * _KEYS :] = bytes(len(chain) - 3 * _KEYS)
    _limit(chain, _loader(chain.buffer, frames))
    _case(rig, "show", _loader(chain.buffer, frames), chain.show)

    leds = Sliced(chain)
    load = _loader(leds.buffer, frames)
    for name, start in (("calls", leds.show), ("calls of a refresh", leds.refresh)):
        calls: "list[Any]" = []  # for two frames: the picture, and every step that it takes
        for number in (1, 0, 1):
            calls = calls[:0] if number == 0 else calls
            load(number)
            start()
            calls += [(number, start), (number, leds.step)]
            while leds.step():
                calls.append((number, leds.step))
        _each_call(rig, name, calls, load)
    rig.cases[0]["calls"] = rig.cases[-2]["cycle"] / 2


def _each_call(rig: Rig, name: str, calls: "list[Any]", load: "Any") -> None:
    due = [calls[0][1]]

    def prepare(at: int) -> None:
        number, due[0] = calls[at % len(calls)]
        load(number)

    rig.time(name, prepare, lambda: due[0](), len(calls))["cycle"] = len(calls)


def sixteen(rig: Rig, chip: "Chip") -> None:
    """A Chain of one chip and of sixteen, on null buses: two real ones have too few addresses."""
    from issi_led.chain import Chain

    for count in (1, 16):
        cycle = patterns.full(count * chip["leds"])
        chips = []
        for _ in range(count):
            gc.collect()  # or the constructors' garbage leaves a Pico's heap in small pieces
            chips.append(drivers.ours(null_bus(), chip))
        chain = Chain(*chips)
        rig.time(str(count), _loader(chain.buffer, cycle), chain.show)
