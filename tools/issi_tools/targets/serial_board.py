"""A real board on a serial port."""

import contextlib
import errno

import serial
from mpremote.transport import TransportError
from serial.tools import list_ports

from issi_tools.catalogue.boards import recognise, wiring_file
from issi_tools.targets.errors import TargetError
from issi_tools.targets.modules import standard_modules
from issi_tools.targets.repl import ReplTarget, Transport

_HAS_WIRING = """\
def _issi_has(name):
    import os, sys
    for folder in sys.path:
        for ending in (".py", ".mpy"):
            try:
                return bool(os.stat((folder + "/" if folder else "") + name + ending))
            except OSError:
                pass
    return False
"""


def find_port() -> str:
    """The one USB serial port. With several, a guess could send Ctrl-C to the wrong machine."""
    ports = sorted(port.device for port in list_ports.comports() if port.vid is not None)
    if not ports:
        raise TargetError("no board found: plug one in with a USB data cable, or name its port")
    if len(ports) > 1:
        raise TargetError(f"there are several USB serial ports; name one of {', '.join(ports)}")
    return ports[0]


def _why_not(port: str) -> str:
    """mpremote hides why a port did not open, so ask again."""
    try:
        serial.Serial(port, exclusive=True).close()
    except OSError as error:
        # On Windows pyserial gives no errno, only the text of the error that it caught.
        if error.errno == errno.ENOENT or "FileNotFoundError" in str(error):
            return "there is no such port; is the board plugged in? `mpremote devs` lists them"
        if error.errno in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
            return "it is busy; close the program that has it open (Thonny, Mu, mpremote)"
        if error.errno == errno.EACCES:
            return "permission denied; on Linux, join the group that owns it (dialout or uucp)"
        return f"it is not a working serial port ({error})"
    return "it was busy a moment ago; try again"


class SerialTarget(ReplTarget):
    """With `link=False`, nothing of the host's is importable: the board has its own files only."""

    kind = "serial"

    def __init__(self, port: str, *, link: bool = True) -> None:
        super().__init__()
        self.port = find_port() if port.lower() == "auto" else port
        try:
            self.transport = Transport(self.port)
        except TransportError:
            raise TargetError(f"cannot open {self.port}: {_why_not(self.port)}") from None
        try:
            with self._console():
                self.transport.serial.write_timeout = self.connect_seconds
            self.soft_reset()
            self.firmware = self._identify()
            self.compiled = self._server.compiler is not None
            if link:
                self._offer_library()
        except BaseException:
            self.close()
            raise

    @property
    def place(self) -> str:
        return f"the board on {self.port}"

    @property
    def features(self) -> frozenset[str]:
        return super().features | {"board", "local_models"}

    def close(self) -> None:
        if not self.lost:
            # The reset drops the host's modules, which the board could no longer fetch.
            with contextlib.suppress(TargetError), self._console():
                if self._server.mounted:
                    self.soft_reset()
                self.transport.exit_raw_repl()
        with contextlib.suppress(OSError):
            self.transport.close()
        self.transport.serial.close()
        self.lost = f"{self.place} is closed"

    def _offer_library(self) -> None:
        modules = standard_modules(self.firmware.name)
        self.exec(_HAS_WIRING)
        has_wiring = self.eval("globals().pop('_issi_has')('wiring')")
        # Another board's pins could be this one's button or speaker, so an unknown board gets none.
        board = recognise(self.firmware.machine)
        if board and not has_wiring:
            modules["wiring"] = wiring_file(board, self.firmware.name)
        for name, source in modules.items():
            self.add_module(name, source)
