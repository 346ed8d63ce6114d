"""IS31FL3741: taken to be the IS31FL3741A at 29 kHz only, as its own datasheet was not found."""

from issi_sim.chips.is31fl3741a import IS31FL3741A, PFS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from issi_sim.chips._model import Dice


class IS31FL3741(IS31FL3741A):
    name = "IS31FL3741"
    DOUBTS = dict(IS31FL3741A.DOUBTS, frequency_register=(False, True))

    def _soil(self, dice: "Dice", seed: int) -> None:
        super()._soil(dice, seed)
        if not self.doubts["frequency_register"]:
            self._registers[PFS] = 0

    def _changed(self, key: int, old: int) -> None:
        # QMK writes 00h here on both parts, which changes nothing and so is let through.
        if key == PFS and not self.doubts["frequency_register"]:
            self._registers[PFS] = 0
            self._undocumented("write to", PFS & 0xFF)
        super()._changed(key, old)
