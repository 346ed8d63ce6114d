"""The chips and depths that are measured."""

from typing import NamedTuple


class Chip(NamedTuple):
    """A chip at one depth. `hz` is its top bus clock."""

    name: str
    leds: int
    address: int
    hz: int
    pwm_bits: int = 8
    frame_bits: int = 8

    @property
    def label(self) -> str:
        return f"{self.name}-{self.pwm_bits}"


IS31FL3236A = Chip("IS31FL3236A", 36, 0x3C, 400_000)
IS31FL3766 = Chip("IS31FL3766", 108, 0x60, 1_000_000)
IS31FL3766_12 = IS31FL3766._replace(pwm_bits=12)
IS31FL3196A = Chip("IS31FL3196A", 6, 0x64, 400_000)
IS32FL3240 = Chip("IS32FL3240", 30, 0x34, 1_000_000)
IS32FL3240_16 = IS32FL3240._replace(pwm_bits=16, frame_bits=16)

CHIPS = (
    IS31FL3236A,
    IS31FL3766,
    IS31FL3766_12,
    IS31FL3196A,
    IS32FL3240,
    IS32FL3240._replace(pwm_bits=10),
    IS32FL3240._replace(pwm_bits=12),
    IS32FL3240_16,
    Chip("IS31FL3236", 36, 0x3C, 400_000),
    Chip("IS31FL3235A", 28, 0x3C, 400_000),
    Chip("IS31FL3199", 9, 0x64, 400_000),
)
