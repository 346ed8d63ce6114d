"""What the matrix chips with no latch share: pages behind FDh, and light that follows each byte."""

from issi_sim.chips._i2c import I2CModel, check_resistor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from issi_sim.chips._model import Dice
    from issi_sim.clock import Clock

PAGE = 0xFD


class MatrixModel(I2CModel):
    """A paged chip with blocks of registers that hold one byte for each LED.

    Working the whole light out for each byte of a block would be slow. A burst is instead shown
    at the byte where the total current is highest, at the one where it is lowest, and at its end.
    """

    READABLE = True
    _R_EXT = 20_000
    _BLOCKS: "Sequence[tuple[int, int]]" = ()  # the first register of each, and its length

    def __init__(
        self,
        clock: "Clock",
        address: "int | None" = None,
        *,
        r_ext: "float | None" = None,
        **options: "Any",
    ) -> None:
        self.r_ext = check_resistor(self._R_EXT if r_ext is None else r_ext)
        super().__init__(clock, address, **options)

    @property
    def page(self) -> int:
        return self._base >> 8

    def write(self, data: bytes) -> None:
        if len(data) < 2:
            return super().write(data)
        start = self._base + data[0]
        for first, length in self._BLOCKS:
            low, high = max(start, first), min(start + len(data) - 1, first + length)
            if low < high and first >> 8 == self.page:
                if start < low:
                    super().write(data[: 1 + low - start])
                self._catch_up()
                self._burst(low, data[1 + low - start : 1 + high - start])
                return super().write(bytes([high & 0xFF]) + data[1 + high - start :])
        return super().write(data)

    def _burst(self, key: int, data: bytes) -> None:
        held = self._registers[key : key + len(data)]
        if held == data:
            return
        done = 0
        for cut in self._turning_points(key, held, data) + [len(data)]:
            self._registers[key + done : key + cut] = data[done:cut]
            self._block_changed(key)
            done = cut

    def _turning_points(self, key: int, held: bytearray, data: bytes) -> "list[int]":
        """After how many bytes the total is above, or below, what it is at both ends."""
        weights = self._weights(key, len(data))
        total = most = least = 0.0
        most_at = least_at = count = 0
        for weight, old, new in zip(weights, held, data):
            count += 1
            if old != new:
                total += (new - old) * weight
                if total > most:
                    most, most_at = total, count
                elif total < least:
                    least, least_at = total, count
        return sorted(
            [at for at, extreme in ((most_at, most), (least_at, least)) if at and extreme != total]
        )

    def _unless_open(self, values: "Sequence[float]") -> "list[float]":
        """A value for each LED, made zero for those that can carry no current."""
        result = list(values)
        for led, fault in self._faults.items():
            if fault == "open" and led < len(result):
                result[led] = 0
        return result

    def _switched(self, key: int, ma: float) -> "list[float]":
        """`ma` for each LED whose bit is set in the registers from `key`, and 0 for the others."""
        bits = self._registers[key : key + self.LEDS // 8]
        return [ma if byte & bit else 0.0 for byte in bits for bit in (1, 2, 4, 8, 16, 32, 64, 128)]

    def _scramble(self, dice: "Dice", key: int, length: int) -> None:
        self._registers[key : key + length] = bytes([dice.below(256) for _ in range(length)])

    def _weights(self, key: int, count: int) -> "Sequence[float]":
        """In proportion, what a step of each register from `key` adds to the total current.

        Empty if these registers have no effect now.
        """
        raise NotImplementedError

    def _block_changed(self, key: int) -> None:
        raise NotImplementedError
