"""The chips and depths that are measured."""

from typing import NamedTuple

from issi_sim.chips import model_class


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


def _as_modelled(name: str) -> Chip:
    model = model_class(name)
    return Chip(name, model.LEDS, model.ADDRESSES[0], model.MAX_HZ)


IS31FL3236A = _as_modelled("IS31FL3236A")
IS31FL3766 = _as_modelled("IS31FL3766")
IS31FL3766_12 = IS31FL3766._replace(pwm_bits=12)
IS31FL3196A = _as_modelled("IS31FL3196A")
IS32FL3240 = _as_modelled("IS32FL3240")
IS32FL3240_16 = IS32FL3240._replace(pwm_bits=16, frame_bits=16)
IS31FL3731 = _as_modelled("IS31FL3731")._replace(phases=4)
IS31FL3741 = _as_modelled("IS31FL3741")._replace(unlatched=True)
IS31FL3733 = _as_modelled("IS31FL3733")._replace(unlatched=True)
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
    _as_modelled("IS31FL3236"),
    _as_modelled("IS31FL3235A"),
    _as_modelled("IS31FL3199"),
)
