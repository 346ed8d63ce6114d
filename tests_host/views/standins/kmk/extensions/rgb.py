"""A stand-in for KMK's RGB extension: its names and its habits, with simpler pictures."""

from kmk.keys import KC


class AnimationModes:
    STATIC, STATIC_STANDBY, KNIGHT, SWIRL, USER = "static", "standby", "knight", "swirl", "user"


class RGB:
    enable = True
    pos = 0

    def __init__(
        self,
        pixel_pin,
        num_pixels,
        rgb_order,
        *,
        pixels,
        val_default=255,
        val_limit=255,
        animation_speed=1,
        animation_mode=AnimationModes.STATIC,
        user_animation=None,
        refresh_rate=60,
    ):
        (self.strip,) = self.pixels = pixels
        self.num_pixels, self.rgbw = num_pixels, len(rgb_order) > 3
        self.val, self.refresh_rate = val_default, refresh_rate
        self.animation_mode, self.animation_speed = animation_mode, animation_speed
        self.val_limit = val_limit
        self.user_animation = user_animation
        self._substep = 0
        KC.RGB_TOG = self.toggle

    def toggle(self):
        self.enable = not self.enable
        if not self.enable:
            self.off()
        elif self.animation_mode == AnimationModes.STATIC_STANDBY:
            self.animation_mode = AnimationModes.STATIC

    def off(self):
        self.strip.fill(0)
        self.show()

    def set_hsv(self, hue, sat, val, index):
        """Only for RGBW, and only in white."""
        self.strip[index] = (0, 0, 0, val)

    def animate(self):
        """At speed 4, `pos` grows by one a frame. A still picture is drawn only once."""
        mode = self.animation_mode
        if not self.enable or mode == AnimationModes.STATIC_STANDBY:
            return
        whole, self._substep = divmod(self._substep + self.animation_speed / 4, 1)
        self.pos += int(whole)
        if mode == AnimationModes.STATIC:
            self.strip.fill((self.val, 0, 0, 0)[: 3 + self.rgbw])
            self.animation_mode = AnimationModes.STATIC_STANDBY
        elif mode == AnimationModes.KNIGHT:
            self.off()  # the real one too shows black first
            for key in (-1, self.pos % self.num_pixels, self.num_pixels):  # and runs off the ends
                self.set_hsv(0, 255, self.val, key)
        elif mode == AnimationModes.SWIRL:
            for key in range(self.num_pixels):
                self.set_hsv((self.pos + key) * 8 % 256, 255, self.val, key)
        else:
            self.user_animation(self)
        self.show()
