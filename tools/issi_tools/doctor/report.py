"""Prints findings as they are made, and counts the faults."""


class Report:
    def __init__(self) -> None:
        self._faults: set[str] = set()

    @property
    def faults(self) -> int:
        return len(self._faults)

    def good(self, text: str) -> None:
        self._say("ok", text)

    def note(self, text: str) -> None:
        self._say("note", text)

    def fault(self, text: str) -> None:
        """A fault that two checks find is told once."""
        if text not in self._faults:
            self._faults.add(text)
            self._say("FAULT", text)

    def detail(self, text: str) -> None:
        self._say("", text)

    def _say(self, tag: str, text: str) -> None:
        print(f"{tag:<6}{text}", flush=True)
