"""The light that a chip should give, from its datasheet's formulas and nothing in lib/."""

GAMMA_32 = (
    (0, 1, 2, 4, 6, 10, 13, 18, 22, 28, 33, 39, 46, 53, 61, 69)
    + (78, 86, 96, 106, 116, 126, 138, 149, 161, 173, 186, 199, 212, 226, 240, 255)
)  # fmt: skip
GAMMA_64 = (
    (0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 29, 32, 35, 38, 41, 44)
    + (47, 50, 53, 57, 61, 65, 69, 73, 77, 81, 85, 89, 94, 99, 104, 109, 114, 119, 124, 129)
    + (134, 140, 146, 152, 158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237)
    + (244, 251, 255)
)  # fmt: skip

R_EXT = {"3731": 20_000, "3741": 10_000, "3733": 20_000}

DEFAULTS = {
    "gamma": 1.0,
    "brightness": 1.0,
    "scales": (1,),
    "limit_ma": None,
    "blank": False,
    "half_current": False,
    "dc_groups": (),
    "audio_gain_db": None,
}


def curve(gamma, fraction):
    """The light, from 0 to 1, for a level from 0 to 1."""
    if not isinstance(gamma, tuple):
        return fraction**gamma
    position = fraction * (len(gamma) - 1)
    step = min(int(position), len(gamma) - 2)
    return (gamma[step] + (gamma[step + 1] - gamma[step]) * (position - step)) / 255


def peaks(name, count, settings):
    """Each LED's current while it is on."""
    scales = settings["scales"]
    r_ext = settings.get("r_ext", R_EXT.get(name[6:10], 3300))
    if name.startswith("IS31FL323"):
        full = 0 if settings["blank"] else 76050 / r_ext
        steps = [min((0, 1 / 4, 1 / 3, 1 / 2, 1), key=lambda s, x=x: abs(s - x)) for x in scales]
    elif name.startswith("IS31FL319"):
        full = settings.get("current_ma", 20) // 5 * 5
        steps = [round(scale) for scale in scales]
    elif name == "IS31FL3731":
        full = 64_700 * 10.5 / r_ext
        steps = [round(scale) for scale in scales]
    elif name.startswith("IS31FL3733"):
        most = 840_000 / r_ext
        full = most * min(int(settings.get("current_ma", 20) / most * 256), 255) / 256
        steps = [round(scale) for scale in scales]
    else:
        most = {"3766": 40.32, "3741": 383_000 / r_ext, "3240": 76492 / r_ext}[name[6:10]]
        wanted = settings.get("current_ma", most if name == "IS32FL3240" else 20)
        gcc = min(int(wanted / most * 256 * 256 / 255), 255)
        full = most * gcc / 256 / (2 if settings["half_current"] else 1)
        steps = [round(scale * 255) / 256 for scale in scales]
    outputs = 18 if name == "IS31FL3766" else count
    return [full * steps[led % outputs % len(steps)] for led in range(count)]


def slots(name, count):
    """An LED is on for one part in this many."""
    return {
        "3766": 1.125 * (count // 18),
        "3741": 1.125 * (count // 39),
        "3731": 10.5,
        "3733": 12.75,
    }.get(name[6:10], 1)


def fitting(limit_ma, fixed_ma, dimmable_ma):
    """The gain that brings a draw down to a limit."""
    if limit_ma is None or fixed_ma + dimmable_ma <= limit_ma or not dimmable_ma:
        return 1
    return max(limit_ma - fixed_ma, 0) / dimmable_ma


class Light:
    """The least and the most PWM code that rounding allows each LED, under the chip's own limit."""

    def __init__(self, name, levels, frame_bits, pwm_bits, settings):
        count = len(levels)
        self.top = top = (1 << pwm_bits) - 1
        self.peaks = peaks(name, count, settings)
        on_time = 1 / slots(name, count)
        self.steps = [peak * on_time / (top + 1) for peak in self.peaks]  # mA for each PWM code
        self.always_on = [led for led in range(count) if led // 10 in settings["dc_groups"]]
        self.audio = settings["audio_gain_db"] is not None
        self.fixed_ma = sum(self.peaks[led] for led in self.always_on)
        if self.audio:
            self.fixed_ma, self.steps = sum(self.peaks), [0] * count

        gamma, brightness = settings["gamma"], settings["brightness"]
        self.low, self.high = [0] * count, [0] * count
        exact = gamma == 1 and brightness == 1 and frame_bits == pwm_bits
        slack = 0 if exact else 1 + top / 2048
        for led, level in enumerate(levels):
            if level and brightness and self.peaks[led] and led not in self.always_on:
                ideal = level
                if not exact:
                    ideal = top * brightness * curve(gamma, level / ((1 << frame_bits) - 1))
                self.low[led], self.high[led] = max(ideal - slack, 1), min(ideal + slack, top)
        dim([self], settings["limit_ma"])

    def ma(self, codes):
        return sum(code * step for code, step in zip(codes, self.steps))


def dim(lights, limit_ma):
    """Dim these evenly, if together they are over the limit."""
    if limit_ma is None:
        return
    fixed = sum(light.fixed_ma for light in lights)
    # A limit may be approached from up to a quarter of a percent, or a few microamps, below.
    most = sum(light.ma(light.high) for light in lights)
    least_gain = fitting(limit_ma * 0.9975 - 0.01, fixed, most)
    most_gain = fitting(limit_ma, fixed, sum(light.ma(light.low) for light in lights))
    for light in lights:
        if least_gain < 1 and not light.audio:
            slack = 1 + light.top / 4096
            light.low = [code * least_gain - slack for code in light.low]
            light.high = [code * most_gain * 1.0025 for code in light.high]
