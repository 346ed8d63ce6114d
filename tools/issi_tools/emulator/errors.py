"""The emulator's own failure."""

from issi_tools.errors import CommandError


class EmulatorError(CommandError):
    """The emulator is not installed, or the firmware in it crashed or did not start."""
