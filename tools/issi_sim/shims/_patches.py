"""Changes to modules that can be taken back."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

ABSENT = object()


class Patches:
    def __init__(self) -> None:
        self._undo: "list[tuple[dict[str, Any], str, object]]" = []

    def set(self, namespace: "dict[str, Any]", name: str, value: object) -> None:
        """Set an entry of a module's globals or of `sys.modules`, or remove it with ABSENT."""
        self._undo.append((namespace, name, namespace.get(name, ABSENT)))
        _put(namespace, name, value)

    def undo(self) -> None:
        while self._undo:
            _put(*self._undo.pop())


def _put(namespace: "dict[str, Any]", name: str, value: object) -> None:
    if value is ABSENT:
        namespace.pop(name, None)
    else:
        namespace[name] = value
