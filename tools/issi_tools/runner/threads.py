"""A script's threads on the host, where there is `threading` too."""

import ctypes
import threading
from collections.abc import Callable
from typing import Any
from unittest import mock

from issi_sim.shims import callers
from issi_tools.runner.board.threads import Threads


class HostThreads(Threads):
    def run(self, code: Any, argv: list[str]) -> int | str:
        real_start = threading.Thread.start

        def start(thread: threading.Thread) -> None:
            if thread.ident is not None:
                return real_start(thread)  # which refuses a second start

            def launch(live: Callable[[], None]) -> None:
                thread.run = live  # type: ignore[method-assign]
                thread.daemon = True  # or the command could not exit
                real_start(thread)

            self.start(launch, thread.run, not thread.daemon)

        before = callers.set_threads(self.alive)
        try:
            with mock.patch.object(threading.Thread, "start", start):
                return super().run(code, argv)
        finally:
            callers.set_threads(before)

    def cut_short(self, thread: int) -> None:
        stop = ctypes.py_object(SystemExit)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), stop)
