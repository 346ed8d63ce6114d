"""Register-level models of the chips, written from the datasheets and not from the drivers."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from issi_sim.clock import Clock

NAMES = (
    "IS31FL3236A",
    "IS31FL3766",
    "IS31FL3196A",
    "IS32FL3240",
    "IS31BL3228A",
    "IS31BL3228B",
    "IS31FL3236",
    "IS31FL3235A",
    "IS31FL3199",
    "IS31FL3731",
    "IS31FL3741",
    "IS31FL3741A",
    "IS31FL3733",
    "IS31FL3733B",
)


def model_class(name: str) -> "Any":
    """The model of the named chip. Only that chip's module is imported."""
    part = name.upper() if isinstance(name, str) else ""
    if part == "IS31BL3228":
        part += "A"
    if part not in NAMES:
        raise ValueError("unknown chip %r: choose from %s" % (name, ", ".join(NAMES)))
    module = "is31bl3228" if part.startswith("IS31BL") else part.lower()
    return getattr(__import__("issi_sim.chips." + module, None, None, (part,)), part)


def create(name: str, clock: "Clock", address: "int | None" = None, **options: "Any") -> "Any":
    """A freshly powered chip. `address` defaults to the one with AD tied to GND."""
    return model_class(name)(clock, address, **options)
