"""How each family of chips looks for open and shorted LEDs. `_scan` runs the scan.

Each class has `prepare(settings)`, which changes the settings to those that detection needs, and
`find(chip, shorts)`, which returns the open LEDs or the shorted ones.
"""

import time

from micropython import const

from ._read import read

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class IS31FL3766:
    """One row at a time."""

    DETECT = 0x65
    RESULTS = b"\x66"  # three registers of six bits
    OPEN = 0x80
    SHORT = 0xC0

    def prepare(self, settings: bytearray) -> None:
        settings[0x61] = 0x0F  # the least global current that the datasheet allows for detection
        settings[0x62] = 0  # no de-ghosting
        settings[0x63] &= ~0x30  # neither half current nor low power

    def find(self, chip: "Any", shorts: bool) -> "list[int]":
        write = chip._registers.write
        found = []
        for row in range(chip.rows):
            write(self.DETECT, 0)  # detection may be one-shot, so arm it afresh
            write(self.DETECT, (self.SHORT if shorts else self.OPEN) | row * chip.gang)
            time.sleep(0.002 + 3 * chip.rows / chip.frequency)  # two scans, and to spare
            results = read(chip, self.RESULTS, bytearray(3))
            found += [18 * row + at for at in range(18) if results[at // 6] >> at % 6 & 1]
        write(self.DETECT, 0)
        return found


class IS32FL3240:
    DETECT = 0x71
    RESULTS = b"\x72"  # a bit for each of the 36 slots; those with no output may read anything
    OPEN = 0x03
    SHORT = 0x02

    def prepare(self, settings: bytearray) -> None:
        settings[0x6E] = 0x01  # the global current that the datasheet asks for detection
        settings[0x78] &= ~0xE0  # no DC groups

    def find(self, chip: "Any", shorts: bool) -> "list[int]":
        write = chip._registers.write
        write(self.DETECT, 0)
        write(self.DETECT, self.SHORT if shorts else self.OPEN)
        time.sleep(0.002 + 2 / chip.frequency)  # two PWM periods, and to spare
        results = read(chip, self.RESULTS, bytearray(5))
        write(self.DETECT, 0)
        slots = [first + slot for first, count in chip._SLOTS for slot in range(count)]
        return [led for led, slot in enumerate(slots) if results[slot // 8] >> slot % 8 & 1]


class IS31FL3741:
    CONFIG = 0x00
    RESULTS = 0x03  # five registers for each row
    OPEN = 0x02
    SHORT = 0x04

    def prepare(self, settings: bytearray) -> None:
        settings[0x01] = 0x01  # the global current that the datasheet asks for detection

    def find(self, chip: "Any", shorts: bool) -> "list[int]":
        registers = chip._registers
        config = registers.known[self.CONFIG]
        registers.write(self.CONFIG, config | (self.SHORT if shorts else self.OPEN))
        time.sleep(0.002 + 20 / chip.frequency)  # two scans, and to spare
        found = []
        for row in range(chip.rows):
            results = read(chip, bytes((self.RESULTS + 5 * row,)), bytearray(5))
            found += [39 * row + at for at in range(39) if results[at // 8] >> at % 8 & 1]
        registers.write(self.CONFIG, config)  # each trigger fires once
        return found


class IS31FL3733:
    """One trigger finds both kinds. Its LEDs have switches, so its pattern cannot be dimmed."""

    CONFIG = 0x00
    DETECT = 0x04
    OPENS = 0x18  # on page 0, a bit for each LED
    SHORTS = 0x30
    LEAST_SCALING = 255

    def prepare(self, settings: bytearray) -> None:
        settings[0x01] = 0x01  # the global current that the datasheet asks for detection
        settings[self.CONFIG] &= ~0x80  # a follower's leader may be asleep, and give it no clock

    def find(self, chip: "Any", shorts: bool) -> "list[int]":
        registers = chip._registers
        if not shorts:
            config = registers.known[self.CONFIG]
            registers.write(self.CONFIG, config | self.DETECT)
            time.sleep(0.002 + 28 / chip.frequency)  # two scans, and to spare
            registers.write(self.CONFIG, config)
        found = []
        for half in (0, 12):
            register = bytes(((self.SHORTS if shorts else self.OPENS) + half,))
            results = read(chip, register, bytearray(12), 0)
            found += [8 * half + at for at in range(96) if results[at // 8] >> at % 8 & 1]
        return found
