"""What is known of the calling program. Only CPython can look at a caller."""

from issi_sim._runtime import ON_HOST
from issi_sim.shims import active

if ON_HOST:
    from issi_sim.shims._mismatch import Date as Date
    from issi_sim.shims._mismatch import check as check
    from issi_sim.shims._mismatch import firmware as firmware
else:
    Date = tuple  # type: ignore[assignment, misc]

    def check(name: str) -> None:
        """Here `issi-led run` warns, from the source."""

    def firmware() -> "str | None":
        mcu = active.current
        return None if mcu is None else mcu.platform or mcu.written_for
