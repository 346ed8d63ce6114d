"""The KMK extension's logic, under our stand-in for KMK. test_real_kmk.py has the real one."""

import runpy

import pytest

from issi_led.sliced import Sliced
from issi_tools import default_wiring, paths
from views.rig import Rig

pytestmark = [pytest.mark.host, pytest.mark.usefixtures("kmk_stand_in")]

PAIR = ("IS31FL3766", "IS31FL3766")
RED = [255, 0, 0]


class Keyboard:
    """The extension on models, and the loop that calls it."""

    def __init__(self, bench, *names, wrap=None, **options):
        from issi_led.kmk_rgb import RGB

        bench.install("circuitpython")
        self.bench = bench
        self.rig = Rig(bench, *names or PAIR)
        self.models = self.rig.models
        self.rgb = RGB(wrap(self.rig.leds) if wrap else self.rig.leds, **options)
        self.rgb.during_bootup(None)
        self.most_bytes = 0

    def run(self, ms, pass_ms=1):
        bench = self.bench
        end = bench.seconds + ms / 1000
        while bench.seconds < end:
            before = bench.wire_bytes
            self.rgb.before_matrix_scan(None)
            self.most_bytes = max(self.most_bytes, bench.wire_bytes - before)
            bench.sleep(pass_ms)

    def pictures(self, chip=0):
        return [duty for _, duty, _ in self.models[chip].history]


@pytest.mark.parametrize("wrap", [None, Sliced])
@pytest.mark.parametrize("names", [("IS31FL3236A",), ("IS32FL3240",), ("IS31FL3731",), PAIR])
def test_it_lights_a_chip_a_chain_or_a_sliced(bench, names, wrap):
    keyboard = Keyboard(bench, *names, wrap=wrap, val_default=200)
    keyboard.run(150)
    assert keyboard.rgb.num_pixels == len(keyboard.rig.leds) // 3
    assert keyboard.rig.light() == [200, 0, 0] * keyboard.rgb.num_pixels
    assert keyboard.rgb.error is None


@pytest.mark.parametrize(
    "options, lit",
    [
        ({"order": "BGR", "wiring": [(30, 2, 17), (4, 5, 6)]}, [6, 17]),
        ({"wiring": [(30, 2, 17), (4, 5, 6)], "num_pixels": 1}, [30]),
        ({"order": "GRBW", "num_pixels": 2}, [1, 5]),
        ({"order": "GRBW", "num_pixels": 2, "animation_mode": "swirl"}, [3, 7]),
    ],
)
def test_order_wiring_and_num_pixels_choose_the_leds(bench, options, lit):
    keyboard = Keyboard(bench, "IS31FL3236A", **options)
    keyboard.run(60)
    assert keyboard.rig.lit() == dict.fromkeys(lit, 255)


def test_set_hsv_keeps_to_val_limit(bench):
    def paint(rgb):
        for key, (hue, sat, val) in enumerate([(0, 255, 300), (128, 255, 50), (9, 0, 99)]):
            rgb.set_hsv(hue, sat, val, key)
        rgb.set_hsv(0, 0, -4, 3)

    keyboard = Keyboard(
        bench, "IS31FL3236A", val_limit=100, animation_mode="user", user_animation=paint
    )
    keyboard.run(60)
    assert keyboard.rig.light()[:12] == [100, 0, 0, 0, 50, 50, 99, 99, 99, 0, 0, 0]


def test_swirl_is_painted_in_parts_and_shown_whole(bench):
    from issi_led.color import hsv

    options = {"animation_speed": 4, "val_limit": 90}
    keyboard = Keyboard(bench, "IS31FL3766", animation_mode="swirl", **options)
    (strip,) = keyboard.rgb.pixels
    most = 0
    for _ in range(200):
        before = strip[:]
        keyboard.run(1)
        most = max(most, sum(old != new for old, new in zip(before, strip[:])))
    assert most == 18
    wheel = b"".join(hsv(8 * key, 255, 90).to_bytes(3, "big") for key in range(96))
    pictures = [bytes(duty) for duty in keyboard.pictures() if any(duty)]
    assert len(set(pictures)) > 3 and all(picture in wheel for picture in pictures)


def test_no_pass_sends_more_than_a_slice_even_while_restoring(bench):
    keyboard = Keyboard(bench, animation_mode="swirl", animation_speed=4, restore_ms=150)
    keyboard.run(500)
    assert len(keyboard.pictures()) > 5
    assert 0 < keyboard.most_bytes < 60  # a frame is 390


@pytest.mark.parametrize("pass_ms", [1, 7])
def test_late_frames_are_dropped_and_the_animation_keeps_its_speed(bench, pass_ms):
    drawn = []

    def note(rgb):
        drawn.append((bench.seconds, rgb.pos))
        rgb.pixels[0].fill(len(drawn) * 0x010101)

    bench.wrap_ticks_in(300)
    keyboard = Keyboard(
        bench, animation_mode="user", user_animation=note, animation_speed=4, refresh_rate=100
    )
    keyboard.run(900, pass_ms)
    (start, first), (end, last) = drawn[0], drawn[-1]
    assert 3 < len(drawn) < 45 and end - start > 0.5  # of 90 that were due
    assert last - first == pytest.approx(100 * (end - start), abs=1)


def test_a_long_pause_is_not_replayed(bench):
    keyboard = Keyboard(bench, "IS31FL3196A", animation_mode="swirl", animation_speed=4)
    bench.sleep(60_000)
    keyboard.run(15)
    assert 1 <= keyboard.rgb.pos <= 2


def test_refresh_rate_is_the_most_that_is_drawn(bench):
    drawn = []
    options = {"animation_mode": "user", "user_animation": drawn.append, "refresh_rate": 10}
    Keyboard(bench, "IS31FL3196A", **options).run(550)
    assert len(drawn) == 5


def test_knight_never_shows_its_black_frame(bench):
    keyboard = Keyboard(bench, "IS31FL3236A", animation_mode="knight", animation_speed=4)
    keyboard.run(40)
    bench.clear_history()
    keyboard.run(300)
    pictures = keyboard.pictures()
    assert len(pictures) > 12 and all(sum(duty) == 255 for duty in pictures)


def test_a_still_picture_costs_no_traffic_without_restores(bench):
    keyboard = Keyboard(bench, restore_ms=None)
    keyboard.run(150)
    bench.sent()
    keyboard.run(5000, 10)
    assert bench.sent() == []


def test_a_brown_out_is_mended_and_the_other_chip_never_blinks(bench):
    keyboard = Keyboard(bench)
    keyboard.run(150)
    bench.clear_history()
    keyboard.models[1].brown_out()
    assert keyboard.rig.light() == RED * 36 + [0] * 108
    keyboard.run(2100, 2)
    assert keyboard.rig.light() == RED * 72
    assert all(duty == RED * 36 for duty in keyboard.pictures())


def toggle(rgb, on):
    rgb.toggle()


def power_save(rgb, on):
    (rgb.on_powersave_disable if on else rgb.on_powersave_enable)(None)


def runtime(rgb, on):
    (rgb.on_runtime_enable if on else rgb.on_runtime_disable)(None)


@pytest.mark.parametrize("switch", [toggle, power_save, runtime])
def test_the_chips_are_shut_down_and_woken(bench, switch):
    keyboard = Keyboard(bench, restore_ms=100)
    keyboard.run(25)  # into the middle of a frame
    switch(keyboard.rgb, False)
    keyboard.run(1)
    assert not any(model.running for model in keyboard.models)
    bench.sent()
    keyboard.run(300)
    assert bench.sent() == []
    keyboard.models[0].brown_out()  # as when KMK cuts their power
    switch(keyboard.rgb, True)
    keyboard.run(200)
    assert keyboard.rig.light() == RED * 72


def test_power_save_acts_at_once_and_its_end_does_not_undo_a_toggle(bench):
    keyboard = Keyboard(bench, "IS31FL3236A")
    keyboard.run(50)
    power_save(keyboard.rgb, False)
    assert not keyboard.models[0].running
    keyboard.rgb.toggle()
    power_save(keyboard.rgb, True)
    keyboard.run(50)
    assert not keyboard.models[0].running


def test_deinit_goes_dark_at_once(bench):
    keyboard = Keyboard(bench, animation_mode="swirl")
    keyboard.run(150)
    keyboard.rgb.deinit(None)
    assert not any(model.running for model in keyboard.models)


@pytest.mark.parametrize("how", ["address_nack", "data_nack", "timeout"])
@pytest.mark.parametrize("during", ["a frame", "sleep", "wake"])
def test_one_failed_write_heals(bench, during, how):
    keyboard = Keyboard(bench, "IS31FL3236A", restore_ms=None)
    rgb = keyboard.rgb
    if during != "a frame":
        keyboard.run(50)
        rgb.toggle()
    if during == "wake":
        keyboard.run(1)
        rgb.toggle()
    bench.fail(0, how)
    while not rgb.error:
        assert bench.seconds < 1
        keyboard.run(1)
    assert isinstance(rgb.error, OSError)
    keyboard.run(33_000 if how == "timeout" else 1000, 50)
    assert rgb.error is None
    assert keyboard.models[0].running == (during != "sleep")
    assert keyboard.rig.light() == ([0] * 36 if during == "sleep" else RED * 12)


def test_an_absent_chip_holds_up_neither_the_keys_nor_the_other_chip(bench):
    keyboard = Keyboard(bench, animation_mode="swirl", animation_speed=4, restore_ms=None)
    absent = keyboard.models[0]
    bench.remove(absent.address)
    absent.brown_out()
    keyboard.run(500)
    assert "chip 0" in str(keyboard.rgb.error)
    assert len(keyboard.pictures(1)) > 5 and keyboard.most_bytes < 60
    bench.add_device(absent.address, absent)
    keyboard.run(200)
    assert keyboard.rgb.error is None and max(absent.duty) == 255


def test_a_stuck_bus_takes_little_of_the_time_and_is_tried_again(bench):
    keyboard = Keyboard(bench, animation_mode="swirl")
    bench.stick("scl")
    waited = 0
    for _ in range(3000):
        before = bench.seconds
        keyboard.rgb.before_matrix_scan(None)
        waited += bench.seconds - before
        bench.sleep(50)
    assert keyboard.rgb.error and 0 < waited < bench.seconds / 20
    bench.stick("scl", None)
    while keyboard.rgb.error:
        assert bench.seconds < 300
        keyboard.run(100, 10)
    assert all(max(model.duty) == 255 for model in keyboard.models)


@pytest.mark.parametrize("mode", ["static", "swirl"])
def test_a_show_in_every_pass_stops_nothing(bench, mode):
    keyboard = Keyboard(bench, animation_mode=mode, animation_speed=4)
    for _ in range(250):
        keyboard.rgb.show()
        keyboard.run(1)
    assert all(max(model.duty) == 255 for model in keyboard.models)
    assert mode == "static" or len(keyboard.pictures()) > 4


def test_another_view_on_the_sliced_is_sent_and_cannot_stop_the_animation(bench):
    from issi_led.pixels import Pixels

    options = {"num_pixels": 4, "animation_mode": "swirl", "animation_speed": 4}
    keyboard = Keyboard(bench, "IS31FL3236A", **options)
    logo = Pixels(keyboard.rgb.leds, "W", wiring=[35], auto_write=True)
    for ms in range(600):
        logo[0] = ms % 2 + 1
        keyboard.run(1)
    assert keyboard.rgb.pos > 25 and keyboard.rig.light()[35] in (1, 2)


@pytest.mark.parametrize(
    "options, error, text",
    [
        ({"pixel_pin": None}, TypeError, "leave out pixel_pin"),
        ({"rgb_order": (1, 0, 2)}, TypeError, "leave out rgb_order"),
        ({"num_pixels": 13}, ValueError, "num_pixels must be an int from 0 to 12"),
        ({"refresh_rate": 0}, ValueError, "refresh_rate must be"),
        ({"restore_ms": 0}, ValueError, "restore_ms must be"),
        ({"order": "RG"}, ValueError, "order must be RGB or RGBW"),
        ({"hue_defualt": 3}, TypeError, "hue_defualt"),
        ({"wrap": list}, TypeError, "leds must be"),
    ],
)
def test_bad_options_are_named(bench, options, error, text):
    with pytest.raises(error, match=text):
        Keyboard(bench, "IS31FL3236A", **options)


@pytest.mark.parametrize("addresses", [(0x60, 0x6F), (0x60,)])
def test_the_example_lights_70_keys_or_types_without_light(bench, capsys, addresses):
    models = [bench.add("IS31FL3766", address, sdb=6) for address in addresses]
    bench.install("circuitpython")
    with default_wiring.fallback():
        example = runpy.run_path(str(paths.EXAMPLES / "kmk_keyboard.py"), run_name="__main__")
    assert len(example["keyboard"].keymap[0]) == 70
    if len(models) == 1:
        assert "No light" in capsys.readouterr().out
        return
    assert 0 < bench.most_ma <= 350
    for model in models:
        brightest = max((duty for _, duty, _ in model.history), key=sum)
        assert [key for key in range(36) if any(brightest[3 * key : 3 * key + 3])] == [*range(35)]
