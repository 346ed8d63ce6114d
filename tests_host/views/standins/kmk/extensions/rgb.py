"""A stand-in for KMK's RGB extension: it makes each call on a strip that the real one makes."""


class AnimationModes:
    SWIRL = "swirl"


class RGB:
    def __init__(self, pixel_pin, *, pixels, animation_mode):
        self.strips = pixels

    def during_bootup(self, sandbox):
        # KMK loops over whatever is not a PixelBuf, so a bare strip fails here as it does there.
        for strip in self.strips:
            strip.auto_write = False

    def animate(self):
        for strip in self.strips:
            strip.fill((0, 0, 40))
            strip[len(strip) - 1] = (255, 0, 0)
            strip.show()

    def deinit(self, sandbox):
        for strip in self.strips:
            strip.deinit()
