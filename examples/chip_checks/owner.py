"""Asks the owner what the LEDs do."""

from .report import Skip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

YES_OR_NO = ("yes", "no")


class Owner:
    """`read_line(prompt)` returns what was typed, or None if there is no keyboard."""

    def __init__(self, read_line: "Callable[[str], str | None]") -> None:
        self._read_line = read_line

    def say(self, prompt: str) -> "str | None":
        try:
            return self._read_line(prompt + " ")
        except EOFError:
            return None

    def choose(
        self,
        question: str,
        choices: "tuple[str, ...]" = YES_OR_NO,
        play: "Callable[[], None] | None" = None,
    ) -> str:
        """One of `choices`, or else Skip. `play` is what to watch, and the owner can repeat it."""
        words = choices + (("again",) if play else ()) + ("skip", "quit")
        if play:
            if self.say("Watch the LEDs for a few seconds. Press Enter to start.") in ("q", "quit"):
                raise KeyboardInterrupt
            play()
        while True:
            line = self.say("%s [%s]" % (question, "/".join(words)))
            if line is None:
                raise Skip("nobody answered")
            line = line.strip().lower()
            word = line and "".join([each for each in words if each.startswith(line)])
            if word in choices:
                return word
            if word == "skip":
                raise Skip("the owner could not tell")
            if word == "quit":
                raise KeyboardInterrupt
            if word == "again" and play:
                play()
            else:
                print("Type one of those words, or its first letter.")
