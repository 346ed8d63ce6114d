"""Wires."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# What can set a wire's level, strongest first.
_STUCK, _DRIVE, _PULL, _WEAK_PULL = range(4)


class Net:
    """One wire. The strongest source sets its level; among equals low wins; floating reads 0."""

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.level = 0
        self._sources: "dict[tuple[int, object], int]" = {}
        self._listeners: "list[Callable[[int], object]]" = []

    @property
    def floating(self) -> bool:
        """True while nothing drives or pulls the wire."""
        return not self._sources

    def listen(self, fn: "Callable[[int], object]") -> None:
        """Call `fn(level)` on each edge."""
        self._listeners = self._listeners + [fn]  # a new list, as an edge may be under way

    def unlisten(self, fn: "Callable[[int], object]") -> None:
        self._listeners = [other for other in self._listeners if other != fn]

    def drive(self, level: "int | None", by: object = None) -> None:
        """Drive the wire on behalf of `by`, or let go of it with None."""
        self._set(_DRIVE, by, level)

    def pull(self, level: "int | None", by: object = None, weak: bool = False) -> None:
        """Fit a resistor, or remove it with None. A microcontroller's own pulls are `weak`."""
        self._set(_WEAK_PULL if weak else _PULL, by, level)

    def stick(self, level: "int | None") -> None:
        """Short the wire to ground (0) or to the supply (1), or mend it with None."""
        self._set(_STUCK, None, level)

    def _set(self, strength: int, by: object, level: "int | None") -> None:
        sources = self._sources
        if level is None:
            sources.pop((strength, by), None)
        else:
            sources[strength, by] = 2 * strength + (1 if level else 0)
        level = min(sources.values()) & 1 if sources else 0
        if level != self.level:
            self.level = level
            for fn in self._listeners:
                fn(level)
