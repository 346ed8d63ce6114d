"""A pty with just enough of a raw REPL behind it to go wrong in a board's ways."""

import os
import select
import threading
import tty

_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_GREETING = b'MicroPython v1.23.0\r\nType "help()" for more information.\r\n>>> '


class ScriptedBoard:
    """It runs nothing. Source that holds one of its words makes it misbehave."""

    def __init__(self, version=(1, 23, 0), silent=False, reboot="MPY: soft reboot"):
        self._reboot = f"\r\n{reboot}\r\n".encode()
        self.reboots = 0
        self._identity = repr(("micropython", version, "esp32", "ESP32", 0x2B06)).encode()
        self._silent = silent
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        self.port = os.ttyname(self._far)
        self.heard = b""
        self._source = b""
        self._running = None
        self._unplugged = threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._unplugged.set()
        self._thread.join()
        os.close(self._far)

    def _serve(self):
        while not self._unplugged.is_set():
            if select.select([self._near], [], [], 0.01)[0]:
                key = os.read(self._near, 1)
                self.heard += key
                if not self._silent:
                    os.write(self._near, self._answer(key))
        os.close(self._near)

    def _answer(self, key):
        if self._running:
            if key == b"\x03" and self._running == "hang":
                self._running = None
                return b"\x04KeyboardInterrupt: \r\n\x04>"
            return b""
        source, self._source = self._source, b""
        if key == b"\x01":
            return b"R\x00" if source == b"\x05A" else _BANNER
        if key == b"\x04":
            self.reboots += not source
            return b"OK" + (self._run(source) if source else self._reboot + _BANNER)
        self._source = b"" if key == b"\x03" else source + key
        return b""

    def _run(self, source):
        if b"hang()" in source or b"freeze()" in source:
            self._running = "hang" if b"hang()" in source else "freeze"
            return b""
        if b"auf_deutsch()" in source:
            return '\x04Zurückverfolgung:\r\n  Datei "a", Zeile 1\r\nOSError: 5\r\n\x04>'.encode()
        if b"neustart()" in source:
            return "\r\n\r\nDrücke eine Taste um REPL zu betreten. Drücke STRG-D zum".encode()
        if b"unplug()" in source:
            self._unplugged.set()
            return b""
        if b"soft_reset()" in source:
            return b"\x04\x04MPY: soft reboot\r\n" + _BANNER
        if b"reset()" in source:
            return b"ets Jul 29 2019\r\n" + _GREETING
        if b"('wiring')" in source:
            return b"False\r\n\x04\x04>"
        if b"'_machine'" in source:
            return self._identity + b"\r\n\x04\x04>"
        return (source[7:-2] + b"\r\n" if source.startswith(b"print('") else b"") + b"\x04\x04>"
