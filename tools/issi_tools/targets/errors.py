"""What can go wrong on a target. Each error reads well as one line."""

import re

from issi_tools.errors import CommandError

_FRAME = re.compile(r'^  File "(?P<file>[^"]*)"(?:, line (?P<line>\d+))?(?:, in (?P<name>.*))?$')


class TargetError(CommandError):
    """The target could not be opened or used."""


class TargetLost(TargetError):
    """The target reset, crashed or was unplugged."""


class TargetTimeout(TargetError):
    """The code ran past its time limit, and was interrupted if it could be."""

    #: What the interrupt raised, which shows where the code was.
    interrupted: "RemoteError | None" = None


class CompileError(TargetError):
    """mpy-cross refused a file."""


class RemoteError(TargetError):
    """An exception ended the code on the target.

    `frames` lists (file, line, function), outermost first.
    """

    def __init__(self, traceback: str) -> None:
        self.traceback = traceback
        self.frames: list[tuple[str, int, str]] = []
        text: list[str] = []
        # CircuitPython prints a chain of exceptions; the last is the one that was raised.
        for line in traceback.rpartition("Traceback (most recent call last):\n")[2].splitlines():
            frame = _FRAME.match(line)
            if frame and not text:
                self.frames.append((frame["file"], int(frame["line"] or 1), frame["name"] or "?"))
            else:
                text.append(line)
        type_name, _, message = "\n".join(text).strip().partition(":")
        self.type_name, self.message = type_name, message.strip()
        summary = ": ".join(filter(None, [type_name, self.message.partition("\n")[0]]))
        where = " ({}, line {})".format(*self.frames[-1][:2]) if self.frames else ""
        super().__init__(summary + where)
