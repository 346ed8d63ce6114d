"""Builds a simulated bench with faults on it, wired as in the Pico's wiring file."""

from issi_sim import Bench

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SDB, BACKLIGHT = 6, 7
_HOT_CELSIUS = 150
_BITS_LEFT = 5
_STUCK: "dict[str, tuple[str | int, int]]" = {
    "sda-low": ("sda", 0),
    "scl-low": ("scl", 0),
    "sda-high": ("sda", 1),
    "scl-high": ("scl", 1),
    "sdb-low": (SDB, 0),
    "backlight-low": (BACKLIGHT, 0),
    "backlight-high": (BACKLIGHT, 1),
}
FAULTS = tuple(_STUCK) + ("sda-held", "joined", "no-pull-ups", "unplugged", "hot")


class _OtherDevice:
    def write(self, data: bytes) -> None:
        pass

    def read(self, count: int) -> bytes:
        return bytes(count)


def build(devices: "list[Any]", faults: "list[Any]") -> Bench:
    """`devices` are (chip or None, address); `faults` are (kind, LEDs, address)."""
    bench = Bench()
    chips = {}
    for name, address in devices:
        if name is None:
            bench.add_device(address, _OtherDevice())
        elif address is None:
            bench.add(name, pin=BACKLIGHT)
        else:
            chips[address] = bench.add(name, address, sdb=SDB)
    for kind, leds, address in faults:
        for led in leds:
            getattr(chips[address], kind + "_led")(led)
        if not leds:
            _break(bench, kind, chips)
    return bench


def install(devices: "list[Any]", faults: "list[Any]") -> None:
    build(devices, faults).install("micropython")


def _break(bench: Bench, kind: str, chips: "dict[int, Any]") -> None:
    sda, scl = bench.bus(0).sda, bench.bus(0).scl
    if kind in _STUCK:
        bench.stick(*_STUCK[kind])
    elif kind == "no-pull-ups":
        bench.pull_ups(False)
    elif kind == "joined":
        scl.listen(lambda level: sda.drive(None if level else 0, by=kind))
    elif kind == "sda-held":  # a device that a reset caught in the middle of a byte
        edges = []

        def clocked(level: int) -> None:
            edges.append(level)
            if len(edges) == 2 * _BITS_LEFT - 1:
                sda.drive(None, by=kind)

        sda.drive(0, by=kind)
        scl.listen(clocked)
    for address, chip in chips.items():
        if kind == "unplugged":
            bench.remove(address)
        elif kind == "hot":
            chip.heat(_HOT_CELSIUS)
