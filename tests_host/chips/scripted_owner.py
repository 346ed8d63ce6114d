"""An owner who answers the hardware report's questions from the light of a model."""

import re

from issi_sim import Bench

_LONG_ENOUGH_TO_SEE = 0.1


class Owner:
    """`kit` is the class of the board on the desk, which need not be the one that is checked."""

    def __init__(self, chip, kit=None, order=None):
        self.chip = chip
        self.questions = []
        self.board = None
        if kit:
            spare = Bench()
            spare.add(chip.name, chip.address)
            self.board = kit(spare.i2c("machine"), **({"order": order} if order else {}))

    def __call__(self, prompt):
        self.questions.append(prompt)
        if "Press Enter" in prompt:
            self.chip.clear_history()
            return ""
        answer = self.answer(prompt)
        return answer if isinstance(answer, str) else "ny"[bool(answer)]

    def answer(self, prompt):
        lit = {led for led, ma in enumerate(self.chip.ma) if ma}
        if "real chip" in prompt:
            return True
        if "any LED lit" in prompt:
            return lit
        if "every LED" in prompt:
            return lit >= self.fitted()
        if "colour" in prompt:
            return self.colour(lit)
        if "edge to edge" in prompt:
            return self.swept()
        if "brighter five times" in prompt:
            levels = [level for level in self.chip.levels if level]
            return len(levels) == 6 and levels == sorted(levels)
        if "flash" in prompt:
            return max(self.chip.levels) > 3 or min(self.chip.levels) == 0
        if "glow" in prompt:
            return 0 in lit
        names = self.chip.pin_names()
        named = {names.index(pin) for pin in re.findall(r"SW\d+/CS\d+|OUT\d+|C\d-\d+", prompt)}
        assert named, f"the owner does not understand {prompt!r}"
        return lit == named if "no other" in prompt else lit >= named

    def leds_at(self, x, y):
        index = self.board.index(x, y)
        if index is None:
            return ()
        return self.board.pixels.indices(index) if hasattr(self.board, "pixels") else (index,)

    def lines(self):
        """The LEDs of each column, and those of each row."""
        xs, ys = map(range, self.board.size)
        columns = [{led for y in ys for led in self.leds_at(x, y)} for x in xs]
        return columns, [{led for x in xs for led in self.leds_at(x, y)} for y in ys]

    def fitted(self):
        return set().union(*self.lines()[0]) if self.board else set(range(self.chip.LEDS))

    def swept(self):
        history = self.chip.history
        pictures = [
            {led for led, current in enumerate(ma) if current}
            for (start, _, ma), (end, _, _) in zip(history, history[1:])
            if end - start > _LONG_ENOUGH_TO_SEE and any(ma)
        ]
        return pictures in self.lines()

    def colour(self, lit):
        pixels = self.board.pixels
        for name in ("red", "green", "blue"):
            at = pixels.order.index(name[0].upper())
            if lit == {pixels.indices(pixel)[at] for pixel in range(len(pixels))}:
                return name
        return "other"
