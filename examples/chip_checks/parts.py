"""What the checks know of each chip and kit. Registers and pins are from the datasheets."""

from hardware_checks import DARK_3240, DARK_3766

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

LIMIT_MA = 20
BACKLIGHTS = ("IS31BL3228A", "IS31BL3228B")

# For each family: the writes that shut it down, those that select a page, a dim level, and the
# driver's settings. A bare chip's resistor is not known, so `r_ext` is the lowest on any kit.
_FAMILIES: "dict[str, tuple[str, str, int, dict[str, Any]]]" = {
    "3196": ("00 00", "", 32, {}),
    "3236": ("00 00", "", 32, {}),
    "3240": (DARK_3240, "", 32, {}),
    "3766": (DARK_3766, "FF C5; FE %02X", 96, {}),
    "3731": ("FD 0B; 0A 00", "FD %02X", 48, {"r_ext": 10_000}),
    "3733": ("FE C5; FD 03; 00 00 00", "FE C5; FD %02X", 128, {"r_ext": 10_000}),
    "3741": ("FE C5; FD 04; 00 00 00", "FE C5; FD %02X", 128, {"r_ext": 2200}),
}
# Each chip's family, its first address, how many addresses it has, and the step between them.
_CHIPS = {
    "IS31FL3196A": ("3196", 0x64, 4, 1),
    "IS31FL3199": ("3196", 0x64, 4, 1),
    "IS31FL3235A": ("3236", 0x3C, 4, 1),
    "IS31FL3236": ("3236", 0x3C, 4, 1),
    "IS31FL3236A": ("3236", 0x3C, 4, 1),
    "IS31FL3731": ("3731", 0x74, 4, 1),
    "IS31FL3733": ("3733", 0x50, 16, 1),
    "IS31FL3733B": ("3733", 0x50, 16, 1),
    "IS31FL3741": ("3741", 0x30, 4, 1),
    "IS31FL3741A": ("3741", 0x30, 4, 1),
    "IS31FL3766": ("3766", 0x60, 4, 5),
    "IS32FL3240": ("3240", 0x34, 4, 1),
}
KITS = {
    "charlieplex": ("CharliePlex", "IS31FL3731", 0x74),
    "charlieplex_featherwing": ("CharliePlexFeatherWing", "IS31FL3731", 0x74),
    "framework16": ("Framework16", "IS31FL3741A", 0x30),
    "keybow2040": ("Keybow2040", "IS31FL3731", 0x74),
    "led_glasses": ("LEDGlasses", "IS31FL3741", 0x30),
    "led_shim": ("LEDShim", "IS31FL3731", 0x75),
    "matrix_11x7": ("Matrix11x7", "IS31FL3731", 0x75),
    "rgb_matrix_13x9": ("RGBMatrix13x9", "IS31FL3741", 0x30),
    "rgb_matrix_5x5": ("RGBMatrix5x5", "IS31FL3731", 0x74),
    "scroll_phat_hd": ("ScrollPhatHD", "IS31FL3731", 0x74),
}
# LEDs at the edges of a register map, with the page and register of each one's PWM.
PWM_REGISTERS = {
    "3240": {0: (0, 0x03), 5: (0, 0x0F), 29: (0, 0x45)},
    "3766": {0: (0, 0x01), 84: (0, 0xDF), 107: (1, 0x3E)},
    "3741": {0: (0, 0x00), 30: (1, 0x5A), 224: (0, 0xB3), 234: (1, 0x00), 350: (1, 0xAA)},
}


class Part:
    """The chip or kit that `text` names, such as "IS31FL3731@0x74" or "led_shim"."""

    def __init__(self, text: str) -> None:
        name, at, address = text.strip().partition("@")
        self.kit = name.lower() if name.lower() in KITS else None
        self.chip = self.title = KITS[self.kit][1] if self.kit else name.upper()
        if self.chip in BACKLIGHTS:
            if at:
                raise ValueError("the %s has no address" % self.chip)
            return
        if self.chip not in _CHIPS:
            names = ", ".join(list(BACKLIGHTS) + sorted(_CHIPS) + sorted(KITS))
            raise ValueError("%r is not a chip or a kit. Choose from %s." % (name, names))
        self.family, first, count, step = _CHIPS[self.chip]
        self.dark, self.page, self.level, self.settings = _FAMILIES[self.family]
        self.addresses = range(first, first + count * step, step)
        self.address = KITS[self.kit][2] if self.kit else first
        if at:
            legal = ["0x%02x" % each for each in self.addresses]
            if address.lower() not in legal:
                raise ValueError(
                    "the %s answers at %s, not at %r" % (self.chip, ", ".join(legal), address)
                )
            self.address = int(address, 16)
        self.title += " at 0x%02X" % self.address
        if self.kit:
            self.title += ", on the kit " + self.kit

    def start(self, i2c: "Any") -> "Any":
        """The kit, or else the chip's driver."""
        if self.kit:
            module, name, settings = "kits." + self.kit, KITS[self.kit][0], {}
        else:
            module, name, settings = self.chip.lower(), self.chip, self.settings
        kind = getattr(__import__("issi_led." + module, None, None, [name]), name)
        return kind(i2c, self.address, limit_ma=LIMIT_MA, **settings)

    def pins(self, led: int) -> str:
        """The datasheet's name for an LED."""
        if self.family == "3731":
            return "C%d-%d" % (led // 16 + 1, led % 16 + 1)
        columns = {"3733": 16, "3741": 39, "3766": 18}.get(self.family)
        if columns:
            return "SW%d/CS%d" % (led // columns + 1, led % columns + 1)
        return "OUT%d" % (led + 1)
