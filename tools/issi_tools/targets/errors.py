"""What can go wrong on a target. Each error reads well as one line."""

import re

from issi_tools.errors import CommandError

_FRAME = re.compile(r'^  File "(?P<file>[^"]*)"(?:, line (?P<line>\d+))?(?:, in (?P<name>.*))?$')
_HEADING = "Traceback (most recent call last):\n"
# A heading and its frames in any of CircuitPython's languages, and the parts of such a frame.
_ANY_TRACEBACK = re.compile(r'^\S.*\n((?:  [^"\n]*"[^"\n]*".*\n)+)', re.MULTILINE)
_ANY_FRAME = re.compile(r'"(.*)"\D*(\d*)(.*)')


def in_english(traceback: str) -> str:
    """A translated traceback with the usual heading and frames. The message stays as it is."""
    if re.search(re.escape(_HEADING) + r'  File "[^"]*", line \d+(, in |$)', traceback, re.M):
        return traceback

    def translate(found: re.Match[str]) -> str:
        text = _HEADING
        for file, line, rest in _ANY_FRAME.findall(found[1]):
            name = "".join(re.findall(r"([\w<>]+)\W*$", rest, re.ASCII))
            text += f'  File "{file}"{line and ", line "}{line}{name and ", in "}{name}\n'
        return text

    return _ANY_TRACEBACK.sub(translate, traceback)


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
        for line in traceback.rpartition(_HEADING)[2].splitlines():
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
