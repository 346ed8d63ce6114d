"""The long error messages, which take RAM only once something has gone wrong."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EIO = 5


def describe(chip: "Any") -> str:
    return "%s at 0x%02X" % (type(chip).__name__, chip.address)


def bus_error(cause: OSError, text: str) -> OSError:
    """An OSError that says `text` and keeps the errno of `cause`."""
    errno = cause.args[0] if cause.args and isinstance(cause.args[0], int) else _EIO
    return OSError(errno, text)


def bad_address(chip: "Any") -> Exception:
    address = chip.address
    text = "address must be 0x%02X, 0x%02X, 0x%02X or 0x%02X" % chip.ADDRESSES
    text += " (AD tied to GND, SCL, SDA or VCC), not "
    if type(address) is not int:
        return TypeError(text + repr(address))
    text += "0x%02X" % address
    if address >> 1 in chip.ADDRESSES:
        text += ", which is the 8-bit form of 0x%02X" % (address >> 1)
    return ValueError(text)


def failed_start(chip: "Any", error: BaseException) -> BaseException:
    """Give back what the constructor took, and return the error for it to raise."""
    controls = chip._pusher.controls
    if controls and controls.delivery.sdb:
        controls.delivery.sdb.release()
    if not isinstance(error, OSError):
        return error
    advice = "check its power, SDA, SCL and their pull-ups, the AD pin and SDB"
    return bus_error(error, "no answer from the %s: %s" % (describe(chip), advice))


def over_limit(fixed_ma: float, limit_ma: float) -> ValueError:
    return ValueError(
        "outputs in DC or audio mode cannot be dimmed, and may draw %.1f mA: limit_ma must be at "
        "least that, not %g. Lower current_ma or scales first" % (fixed_ma, limit_ma)
    )


def failed_chips(chips: "Any", failures: "list[tuple[int, OSError]]") -> OSError:
    """One error for the chips of a Chain that failed, each given as (position, error)."""
    names = ("chip %d, the %s (%s)" % (at, describe(chips[at]), error) for at, error in failures)
    return bus_error(failures[0][1], "a Chain could not reach " + " and ".join(names))
