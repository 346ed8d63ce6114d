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
    #: The frames in a workload's cycle. A chip that flips between two would hold both of two.
    phases: int = 2
    #: Whether it shows each byte as it arrives, so that a frame under a limit may take two passes.
    unlatched: bool = False

    @property
    def label(self) -> str:
        return f"{self.name}-{self.pwm_bits}"


IS31FL3236A = Chip("IS31FL3236A", 36, 0x3C, 400_000)
IS31FL3766 = Chip("IS31FL3766", 108, 0x60, 1_000_000)
IS31FL3766_12 = IS31FL3766._replace(pwm_bits=12)
IS31FL3196A = Chip("IS31FL3196A", 6, 0x64, 400_000)
IS32FL3240 = Chip("IS32FL3240", 30, 0x34, 1_000_000)
IS32FL3240_16 = IS32FL3240._replace(pwm_bits=16, frame_bits=16)
IS31FL3731 = Chip("IS31FL3731", 144, 0x74, 400_000, phases=4)
IS31FL3741 = Chip("IS31FL3741", 351, 0x30, 1_000_000, unlatched=True)
IS31FL3733 = Chip("IS31FL3733", 192, 0x50, 1_000_000, unlatched=True)
MATRICES = IS31FL3731, IS31FL3741, IS31FL3733

CHIPS = (
    IS31FL3236A,
    IS31FL3766,
    IS31FL3766_12,
    IS31FL3196A,
    IS32FL3240,
    IS32FL3240._replace(pwm_bits=10),
    IS32FL3240._replace(pwm_bits=12),
    IS32FL3240_16,
    *MATRICES,
    Chip("IS31FL3236", 36, 0x3C, 400_000),
    Chip("IS31FL3235A", 28, 0x3C, 400_000),
    Chip("IS31FL3199", 9, 0x64, 400_000),
)
