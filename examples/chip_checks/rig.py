"""An I2C chip under test, with its SDB pin, the owner who watches it, and the report."""

import time

from hardware_checks import Chip, sdb_setter

from .report import Skip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .owner import Owner
    from .parts import Part
    from .report import Report


class Rig(Chip):
    def __init__(self, i2c: "Any", part: "Part", owner: "Owner", report: "Report") -> None:
        super().__init__(i2c, part.address)
        self.part, self.owner, self.report = part, owner, report
        self._set_sdb = sdb_setter()
        self.has_sdb = self._set_sdb is not None
        self.sdb_works = False  # until the owner has seen it turn the light off

    def look(self, question: str) -> bool:
        return self.owner.choose(question) == "yes"

    def page(self, number: int) -> None:
        if self.part.page:
            self.send(self.part.page % number)

    def sdb(self, level: bool) -> None:
        if self.has_sdb:
            self._set_sdb(level)
            time.sleep(0.01)

    def need_sdb(self) -> None:
        if not self.sdb_works:
            raise Skip("SDB was not seen to work")

    def darken(self) -> None:
        """Shut the chip down, and leave SDB high so that it listens."""
        try:
            self.send(self.part.dark)
        except OSError:
            pass  # not every chip listens while SDB is low
        self.sdb(True)
        self.send(self.part.dark)

    def doubt(self, name: str, switch: str, assumed: str, observe: "Callable[[Rig], Any]") -> None:
        """Make an experiment on a chip that is shut down, and shut it down again."""
        self.report.doubt(name, switch, assumed, observe, self)
        self.darken()

    def open_doubt(self, switch: str, needs: str) -> None:
        self.report.skip("`%s`" % switch, "it needs " + needs)
