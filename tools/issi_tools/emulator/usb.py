"""The host's end of the Pico's USB serial port."""

from collections import deque
from collections.abc import Callable

from rp2040py.peripherals.usb import RPUSBController
from rp2040py.usb.cdc import USBCDC


class UsbSerial(USBCDC):
    """Holds the firmware's read until there is data, as a real host does.

    rp2040py answers every read at once with an empty packet, and the interrupts for those take
    up to two thirds of the emulated CPU.
    """

    def __init__(self, usb: RPUSBController, wake_host: Callable[[], None]) -> None:
        super().__init__(usb)
        self.received = bytearray()
        self.connected = False
        self.dropped = False
        self._wake_host = wake_host
        self._unsent: deque[int] = deque()
        self._room = 0
        self._control_read = usb.on_endpoint_read
        usb.on_endpoint_read = self._on_read
        self.on_serial_data = self._on_data
        self.on_device_connected = self._on_connected

    def send(self, data: bytes) -> None:
        """Queue bytes for the Pico. Safe from any thread."""
        self._unsent.extend(data)

    def deliver(self) -> None:
        """Answer the held read, if there is one and something to answer it with."""
        if self._room and self._unsent and self.connected:
            count = min(self._room, len(self._unsent))
            packet = bytes(self._unsent.popleft() for _ in range(count))
            self._room = 0
            self.usb.endpoint_read_done(self._out_endpoint, packet)

    def _on_read(self, endpoint: int, size: int) -> None:
        if endpoint == self._out_endpoint:
            self._room = size
            self.deliver()
        elif self._control_read:
            self._control_read(endpoint, size)

    def _on_data(self, data: bytes | bytearray) -> None:
        if data:
            self.received += data
            self._wake_host()

    def _on_connected(self) -> None:
        self.connected = True
        self._wake_host()

    def _on_controller_reset(self) -> None:
        super()._on_controller_reset()
        self.dropped |= self.connected
        self.connected = False
        self._room = 0
        self._unsent.clear()
        self._wake_host()
