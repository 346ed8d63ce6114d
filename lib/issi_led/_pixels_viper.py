"""Setting one pixel in viper. `_pixels_python` is its twin, and has the comments.

It holds no pointer: each store is an ordinary subscript, which the interpreter checks.
"""

import micropython

_int = int  # within viper, `int` is a cast


class Setter:
    @micropython.viper
    def __setitem__(self, index, color):  # type: ignore[no-untyped-def]
        frame, reds, greens, blues, whites, colors, boxed_gain = self._state
        gain = int(boxed_gain)
        red = green = blue = white = first = 0
        may_whiten = True
        try:
            if type(color) is _int:
                red = int(color) >> 16
                green = int(color) >> 8 & 255
                blue = int(color) & 255
            else:
                if int(len(color)) == 3:
                    r, g, b = color
                else:
                    r, g, b, w = color
                    white = int(w)
                    may_whiten = False
                red = int(r)
                green = int(g)
                blue = int(b)
            table = reds if reds else whites
            first = int(table[index])
        except Exception:
            red = -1
        if (red | green | blue | white) >> 8:
            self._set_other(index, color)
            return
        if whites:
            if not reds:
                white = int(max(red, green, blue, white))
            elif may_whiten and red == green and red == blue:
                white = red
                red = green = blue = 0
            frame[whites[index]] = (white * gain + 4095) >> 12
        if reds:
            frame[first] = (red * gain + 4095) >> 12
            frame[greens[index]] = (green * gain + 4095) >> 12
            frame[blues[index]] = (blue * gain + 4095) >> 12
        if colors:
            at = int(index) * 4
            colors[at] = red
            colors[at + 1] = green
            colors[at + 2] = blue
            colors[at + 3] = white
        if self.auto_write:
            self.show()
