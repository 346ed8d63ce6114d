"""Which interpreter a target runs."""

from dataclasses import dataclass

# An expression for the target; its value is the fields of Firmware, in order.
PROBE = (
    "(lambda s, i: (i.name, tuple(i.version)[:3], s.platform, getattr(i, '_machine', s.platform),"
    " getattr(i, '_mpy', 0)))(__import__('sys'), __import__('sys').implementation)"
)

_TITLES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}
_OLDEST = {"micropython": (1, 23), "circuitpython": (9, 0)}
# In the order of their codes in bits 10-13 of sys.implementation._mpy, from 1.
_ARCHITECTURES = (
    "x86 x64 armv6 armv6m armv7m armv7em armv7emsp armv7emdp xtensa xtensawin rv32imc rv64imc"
)


@dataclass(frozen=True)
class Firmware:
    """What `sys` says on the target. `mpy` is `sys.implementation._mpy`, or 0."""

    name: str
    version: tuple[int, ...]
    platform: str
    machine: str
    mpy: int

    def __str__(self) -> str:
        return f"{_TITLES.get(self.name, self.name)} {'.'.join(map(str, self.version))}"

    @property
    def arch(self) -> str | None:
        """mpy-cross's `-march`; None if the firmware runs no native code."""
        return dict(enumerate(_ARCHITECTURES.split(), 1)).get(self.mpy >> 10 & 0xF)

    @property
    def is_rp2(self) -> bool:
        return self.platform.lower().startswith("rp2")

    @property
    def supported(self) -> bool:
        return self.name in _OLDEST and self.version >= _OLDEST[self.name]
