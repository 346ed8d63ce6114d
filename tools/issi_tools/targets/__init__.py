"""One interface over the places where board code runs: the unix port, the emulator, a board."""

from issi_tools.targets.locate import HOW_TO_GET_MICROPYTHON, find_micropython, installed_module

__all__ = ["HOW_TO_GET_MICROPYTHON", "find_micropython", "installed_module"]
