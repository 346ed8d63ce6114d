"""Each example, run whole, and judged by the light of the chip models."""

import runpy
import sys
from itertools import groupby

import pytest

from issi_tools import default_wiring, paths
from issi_tools.runner.job import Fault
from support.running import EMULATED, SHIMMED, on

pytestmark = pytest.mark.host

FULL_3236A = 76050 / 3300 * 255 / 256  # mA, from the datasheet's formula


def lit(ma):
    return [led for led, current in enumerate(ma) if current]


def changes(values):
    return [value for value, _ in groupby(values)]


@on(*SHIMMED, *EMULATED)
def test_first_3236a_runs_a_comet(play):
    frames = [ma for ma in play("first_3236a.py", seconds=1).ma() if any(ma)]
    heads = [ma.index(max(ma)) for ma in frames]
    assert len(heads) > 5 and heads == sorted(heads) and heads[-1] > 8
    tail = frames[-1][heads[-1] - 5 : heads[-1] + 1]
    assert len(lit(frames[-1])) == 6 and tail == sorted(tail)
    assert tail[-1] == pytest.approx(FULL_3236A, rel=0.01)


@on()
def test_first_3766_rolls_a_diagonal_wave(play):
    frames = play("first_3766.py", seconds=0.5).ma()
    for ma in frames[1:]:
        assert ma[18:35] == ma[1:18] and len(lit(ma)) == 102
        assert max(ma) == pytest.approx(20 / 6.75, rel=0.03)
    assert len(changes(ma.index(max(ma)) for ma in frames)) > 5


@on()
def test_first_3196a_breathes_in_turn_with_no_traffic(play):
    played = play("first_3196a.py", seconds=2.2)
    red, blue = ([ma[led] for ma in played.ma()] for led in (0, 5))
    assert red.index(max(red)) == pytest.approx(1.04 * 20, abs=2)
    assert blue.index(max(blue)) == pytest.approx(2.08 * 20, abs=2)
    assert max(red) > 18 and max(blue) > 18
    assert max(event["ns"] for event in played.events) < 0.1e9


@on()
def test_first_3240_fades_up_and_down(play):
    frames = play("first_3240.py", seconds=3).ma()
    assert all(len(set(ma)) == 1 for ma in frames)
    levels = [ma[0] for ma in frames]
    top = levels.index(max(levels))
    assert levels[:top] == sorted(levels[:top]) and levels[top:] == sorted(levels[top:])[::-1]
    assert max(levels) == pytest.approx(10, rel=0.06)
    assert 0 < min(filter(None, levels)) < 10 / 256


@on()
def test_breathing_mark_changes_colour_only_in_the_dark(play):
    frames = play("breathing_mark.py", seconds=7.5).ma()
    breaths = [list(group) for on_, group in groupby(frames, key=any) if on_]
    crests = [max(breath, key=sum) for breath in breaths]
    assert [lit(crest) for crest in crests] == [[0], [0, 1], [1], [1, 2], [0, 2]]
    for breath, crest in zip(breaths, crests):
        assert all(set(lit(ma)) <= set(lit(crest)) for ma in breath)


@on()
def test_rgb_keyboard_ripples_inside_its_budget(play):
    played = play("rgb_keyboard.py", seconds=2)
    assert 115 < played.session.most_ma <= 120  # so the limit was needed, and held
    (panel,) = played.panels
    assert panel.caption == "12 x 3 RGB matrix"
    h_key, far_key = 12 + 6, 12 + 1
    glow = [[max(colour) for colour in panel.colours(frame)] for frame in played.frames]
    assert glow[0].index(max(glow[0])) == h_key
    assert max(keys[far_key] for keys in glow) > 4 * glow[0][far_key]


@on()
def test_ticker_crosses_the_join_intact(play):
    played = play("ticker.py", seconds=2)
    assert played.chips == ["IS31FL3766 0x6A", "IS31FL3766 0x6F"]
    pictures = changes(
        ["".join("#" if (left, right)[x // 18][18 * y + x % 18] else "." for x in range(36))
         for y in range(6)]
        for left, right in zip(played.ma(0), played.ma(1))
    )  # fmt: skip
    for before, after in zip(pictures, pictures[1:]):
        assert any([row[n:] for row in before] == [row[:-n] for row in after] for n in (1, 2))
    letter_h = ["#..#", "#..#", "####", "#..#", "#..#", "...."]
    assert any([row[16:20] for row in picture] == letter_h for picture in pictures)


@on()
def test_badge_beats_in_red_and_scrolls_in_green(play):
    played = play("badge.py", seconds=1)
    icon, sign = played.panels
    assert (icon.caption, sign.caption) == ("6 x 6 RGB matrix", "12 x 6 RGB matrix")
    heart = [icon.colours(frame)[14] for frame in played.frames[1:]]
    assert all(red > 5 * max(green, blue) for red, green, blue in heart)
    assert max(heart)[0] > 3 * min(heart)[0]
    pictures = []
    for frame in played.frames:
        marks = "".join("#" if green > red else "." for red, green, _ in sign.colours(frame))
        pictures.append([marks[at + 4 : at + 8] for at in range(0, 72, 12)])
    assert ["#..#", "#..#", "####", "#..#", "#..#", "...."] in pictures


def test_badge_follows_its_knob(bench):
    chips = [bench.add("IS31FL3766", address) for address in (0x60, 0x65, 0x6A)]
    bench.install("micropython")
    bench.set_analog(26, lambda seconds: 65535 if seconds < 0.5 else 16384)
    with default_wiring.fallback():
        bench.run(lambda: runpy.run_path(str(paths.EXAMPLES / "badge.py")), seconds=0.8)
    assert max(max(duty) for _, duty, _ in chips[2].history) == 255
    assert max(chips[2].duty) == 64


@on("circuitpython_uf2")
def test_circuitpython_has_the_asyncio_and_the_knob_that_the_badge_needs(play):
    pytest.importorskip("adafruit_ticks", reason="install the emulator extra again")
    script = """
        import asyncio, analogio, board
        async def main():
            await asyncio.sleep(0)
            print(analogio.AnalogIn(board.A0).value >> 8)
        asyncio.run(main())
    """
    assert play(script).out.startswith("128\n")


@on()
def test_sunrise_starts_below_one_8_bit_step_and_ends_in_daylight(play):
    played = play("sunrise.py")
    frames = played.ma()
    red = [ma[12] for ma in frames]
    assert len({ma for ma in red if 0 < ma < 23 / 256}) > 10
    assert red[:200] == sorted(red[:200])
    assert frames[160][12] > 5 * frames[160][14]  # embers
    assert min(frames[-5]) > 5 and played.session.most_ma <= 450
    assert played.code == 0 and not any(frames[-1])


@on(*SHIMMED, *EMULATED)
def test_status_light_breathes_through_reboots(play):
    played = play("status_light.py", seconds=6)
    assert played.out.startswith("first boot\nawake again\n")
    assert max(e["ns"] for e in played.events if e["kind"] == "i2c") < 3e9  # all in the first boot
    green = [ma[1] for ma in played.ma()]
    starts = [n / 20 for n in range(1, len(green)) if green[n] > 5 >= green[n - 1]]
    assert starts[1] - starts[0] == pytest.approx(1.04 + 0.26 + 1.04 + 0.52, abs=0.06)


@on()
def test_set_led_remembers_the_others(play, tmp_path, monkeypatch):
    monkeypatch.setenv("LED_FRAME", str(tmp_path / "frame"))
    assert lit(play("set_led.py", arguments=["3", "255"]).ma()[-1]) == [3]
    for bad in (["36", "1"], ["4", "256"], ["4"], ["four", "1"]):
        refused = play("set_led.py", arguments=bad)
        assert refused.code == 2 and "usage" in refused.out and not refused.events
    ma = play("set_led.py", arguments=["35", "128"]).ma()[-1]
    assert lit(ma) == [3, 35] and ma[3] == pytest.approx(FULL_3236A, rel=0.01)


def test_set_led_never_blinks_the_others_on_blinka(bench, tmp_path, monkeypatch):
    monkeypatch.setenv("LED_FRAME", str(tmp_path / "frame"))
    chip = bench.add("IS31FL3236A")
    bench.install("blinka")
    for arguments in (["3", "255"], ["7", "255"]):
        chip.clear_history()
        bench.reboot()
        monkeypatch.setattr(sys, "argv", ["set_led.py", *arguments])
        with default_wiring.fallback():
            runpy.run_path(str(paths.EXAMPLES / "set_led.py"))
    assert [lit(duty) for _, duty, _ in chip.history] == [[3], [3, 7]]


@on()
def test_line_check_passes_a_good_board(play):
    played = play("line_check.py")
    assert played.code == 0 and played.out.startswith("PASS\n")
    assert len(lit(played.ma()[-1])) == 108


@on()
def test_line_check_points_at_each_fault(play):
    played = play("line_check.py", faults=[Fault("open", (5,)), Fault("short", (40,))])
    assert played.code == 1
    assert played.out.startswith("open: LED 5, SW1/CS6\nshort: LED 40, SW3/CS5\nFAIL\n")
    crossing = {led for led in range(108) if led // 18 in (0, 2) or led % 18 in (4, 5)}
    assert set(lit(played.ma()[-1])) == crossing - {5, 40}


@on()
def test_demo_animates_every_chip_and_ends(play):
    played = play("demo.py")
    assert played.code == 0 and played.session.status == 0
    names = {chip.split()[0] for chip in played.chips}
    assert names == {"IS31FL3236A", "IS31FL3766", "IS31FL3196A", "IS32FL3240", "IS31BL3228A"}
    for chip in range(len(played.chips)):
        assert len(changes(played.ma(chip))) > 10
    pusher = "viper" if play.where == "micropython" else "python"
    assert f"on {play.where}, {pusher} pusher" in played.out
