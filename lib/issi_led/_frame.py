"""The frame API that a chip and a Chain share: a row of levels that refuses bad ones."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Self = TypeVar("Self", bound="Frame")


class Frame:
    """Levels, counted from 0. A subclass sets `_frame` and `_top`, and adds `show` and `deinit`."""

    _frame: "Any"
    _top: int

    @property
    def buffer(self) -> "Any":
        """The levels themselves: a bytearray, or an array("H") with 16-bit frames."""
        return self._frame

    @property
    def frame_bits(self) -> int:
        return 8 if self._top == 0xFF else 16

    def __len__(self) -> int:
        return len(self._frame)

    def __getitem__(self, index: "Any") -> "Any":
        frame = self._frame
        try:
            if type(index) is int:
                return frame[index]
        except IndexError:
            pass
        from ._slices import read

        return read(frame, index)

    def __setitem__(self, index: "Any", level: "Any") -> None:
        frame = self._frame
        try:
            if type(level) is int is type(index) and 0 <= level <= self._top:
                frame[index] = level
                return
        except IndexError:
            pass
        from ._slices import write

        write(frame, index, level, self._top)

    def fill(self, level: int) -> None:
        """Set every LED to `level`."""
        self[0] = level
        frame = self._frame
        for led in range(len(frame)):
            frame[led] = level

    def __enter__(self: "Self") -> "Self":
        return self

    def __exit__(self, *args: object) -> None:
        self.deinit()  # type: ignore[attr-defined]

    if not TYPE_CHECKING:
        # deinit() deletes the working attributes, which frees them and brings every later use
        # here. So no method has to pay for a check.
        def __getattr__(self, name: str) -> "Any":
            if name in ("_frame", "_pusher"):
                raise ValueError("used after deinit()")
            raise AttributeError(name)
