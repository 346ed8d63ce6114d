"""The long error messages of rare calls, which take RAM only once they are needed."""

from micropython import const

from ._registers import bus_error

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def bad_address(legal: "tuple[int, ...]", i2c: "Any", address: "Any") -> Exception:
    if type(address) is int and address in legal:
        return TypeError("i2c must be a machine.I2C or a busio.I2C, not %r" % (i2c,))
    if len(legal) == 4:
        text = "address must be 0x%02X, 0x%02X, 0x%02X or 0x%02X" % legal
        text += " (AD tied to GND, SCL, SDA or VCC), not "
    else:
        text = "address must be from 0x%02X to 0x%02X, as ADDR1 and ADDR2 set it, not "
        text %= legal[0], legal[-1]
    if type(address) is not int:
        return TypeError(text + repr(address))
    text += "0x%02X" % address
    if address >> 1 in legal:
        text += ", which is the 8-bit form of 0x%02X" % (address >> 1)
    return ValueError(text)


def bad_chip(chips: "Any", position: int, is_driver: bool) -> Exception:
    """The error for a chip that cannot be in a Chain."""
    if not chips:
        return ValueError("a Chain takes one chip or more")
    chip = chips[position]
    if not is_driver:
        return TypeError("chip %d must be an I2C chip's driver, not %r" % (position, chip))
    if chip.frame_bits != chips[0].frame_bits:
        return ValueError("chip %d must have the frame_bits of the first" % position)
    return ValueError("chip %d is here twice, or in a Chain with a limit" % position)


def failed_start(chip: "Any", error: BaseException) -> BaseException:
    """Give back what the constructor took, and return the error for it to raise."""
    if chip._sdb:
        chip._sdb.release()
    if not isinstance(error, OSError):
        return error
    text = "no answer from the %s: check its power, SDA, SCL and their pull-ups, the AD pin and SDB"
    if error.args and error.args[0] in (22, 95):  # bus_error adds the cure
        text = "the I2C adapter refused a write to the %s, which may be too long for it"
    elif hasattr(chip._registers.i2c, "tca"):
        text += ", and the TCA9548A"
    return bus_error(error, text % chip._registers.name)


def each(chain: "Any", step: "Callable[[Any], object]") -> None:
    """Do something to every chip of a Chain, and then raise one error for those that failed."""
    errors: list[OSError | None] = []
    refusal = None
    for chip in chain.chips:
        errors.append(None)
        try:
            step(chip)
        except OSError as error:
            errors[-1] = error
        except ValueError as error:
            refusal = refusal or error  # it must not hide another chip's bus error
    for member in chain._members:
        member.error = errors.pop(0)
    chain._report()
    if refusal:
        raise refusal


def over_limit(fixed_ma: float, limit_ma: float) -> ValueError:
    return ValueError(
        "outputs in DC or audio mode cannot be dimmed, and may draw %.1f mA: limit_ma must be at "
        "least that, not %g. Lower current_ma or scales first" % (fixed_ma, limit_ma)
    )
