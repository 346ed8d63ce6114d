"""Calls from the target to the host's `Target.handlers`, over the console."""

import builtins
import json
import sys
from binascii import a2b_base64

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_calls = 0


def send(name: str, *arguments: "Any") -> None:
    """Have the host run a handler, and do not wait for it."""
    sys.stdout.write("\x180 %r\n" % ((name, arguments),))


def call(name: str, *arguments: "Any") -> "Any":
    """Have the host run a handler, and return its result or raise its exception."""
    global _calls
    _calls += 1
    number = "%d " % _calls
    sys.stdout.write("\x18%s%r\n" % (number, (name, arguments)))
    line = ""
    while not line.startswith(number):  # an interrupted call leaves its answer behind
        line = sys.stdin.readline()
        if not line:
            raise SystemExit  # the host has gone
    tag = line[len(number)]
    text = line[len(number) + 1 :]
    if tag == "j":
        return json.loads(text)
    if tag == "b":
        return a2b_base64(text)
    value = eval(text)
    if tag == "e":
        return value
    kinds, argument = value
    for kind in kinds:
        if kind == "DatasheetError":
            raise __import__("issi_sim").DatasheetError(argument)
        if hasattr(builtins, kind):
            raise getattr(builtins, kind)(argument)
