"""The one interface, on every kind of target."""

import array
import threading

import pytest

from issi_tools import targets
from issi_tools.errors import UsageError

pytestmark = pytest.mark.host

FOR_EVER = "print('started')\nwhile True:\n    pass"


@pytest.fixture(scope="module")
def target(way):
    with targets.open_target(*way, modules={"early": "VALUE = 1"}) as target:
        target.handlers["echo"] = lambda value: value
        yield target


def test_globals_last_until_a_soft_reset_and_modules_beyond_it(target):
    assert target.exec("import early\nearly.VALUE += 1\nprint('é', early.VALUE)") == "é 2\n"
    assert target.eval("early.VALUE") == 2
    target.soft_reset()
    assert target.eval("'early' in globals(), __import__('early').VALUE") == (False, 1)


def test_the_library_and_the_wiring_import(target):
    if "shims" in target.features:
        target.exec("import issi_sim\nissi_sim.Bench().install()")
    target.exec("import wiring\nfrom issi_led.is31fl3236a import IS31FL3236A")
    assert target.eval("callable(wiring.i2c)") is True


def test_an_error_names_the_hosts_file(target, tmp_path):
    package = tmp_path / "late"
    package.mkdir()
    (package / "__init__.py").write_text("from .inner import divide")
    (package / "inner.py").write_text("def divide():\n    return 1 // 0\n")
    target.add_module("late", package)
    with pytest.raises(
        targets.RemoteError, match=r"^ZeroDivisionError.*inner.py, line 2\)$"
    ) as got:
        target.exec("import late\nlate.divide()", filename="script.py")
    assert got.value.frames == [
        ("script.py", 2, "<module>"),
        (str(package / "inner.py"), 2, "divide"),
    ]


@pytest.mark.parametrize(
    "value",
    [
        None,
        -(2**40),
        "\x03\x04\x18é\n",
        bytes(range(256)),
        [1, 0.5, "x", [True]],
        tuple((n,) for n in range(500)),
        {1: (bytearray(b"\r"), float("-inf"))},
    ],
    ids=lambda value: type(value).__name__,
)
def test_plain_data_crosses_both_ways(target, value):
    target.handlers["value"] = lambda: value
    target.exec("from issi_link import call")
    assert target.eval("call('echo', call('value'))") == value


def test_an_array_comes_back_and_an_object_does_not(target):
    assert target.eval("__import__('array').array('H', [300])") == array.array("H", [300])
    with pytest.raises(targets.TargetError, match="only plain data"):
        target.eval("object()")


def test_a_handlers_exception_is_raised_on_the_target(target):
    target.handlers["number"] = int
    with pytest.raises(targets.RemoteError, match="^ValueError: invalid literal"):
        target.exec("import issi_link\nissi_link.call('number', 'x')")


def test_output_streams_and_another_thread_can_interrupt(target):
    def on_output(text):
        if "\n" in text:
            threading.Thread(target=target.interrupt).start()

    with pytest.raises(targets.RemoteError, match="^KeyboardInterrupt"):
        target.exec(FOR_EVER, on_output=on_output)
    assert target.eval("1 + 1") == 2


def test_ctrl_c_on_the_host_stops_the_target_too(target):
    presses = [KeyboardInterrupt]

    def on_output(_):
        if presses:
            raise presses.pop()

    with pytest.raises(KeyboardInterrupt):
        target.exec(FOR_EVER, on_output=on_output)
    assert target.eval("1 + 1") == 2


def test_calls_keep_in_step_after_a_time_limit_cuts_one_short(target):
    with pytest.raises(targets.TargetTimeout, match="still busy after 0.3 s$"):
        target.exec("import issi_link\nwhile True:\n    issi_link.call('echo', 0)", timeout=0.3)
    assert target.eval("__import__('issi_link').call('echo', 7)") == 7


def test_code_that_swallows_ctrl_c_is_given_up_on(micropython_exe):
    deaf = "while True:\n  try:\n    while True: pass\n  except KeyboardInterrupt: pass"
    with targets.open_target("micropython") as target:
        target.grace_seconds = 0.05
        with pytest.raises(targets.TargetTimeout, match="does not answer Ctrl-C"):
            target.exec(deaf, timeout=0.2)
        with pytest.raises(targets.TargetLost):
            target.eval("1")
        target.soft_reset()
        assert target.eval("1") == 1


@pytest.mark.parametrize(
    "arguments, text",
    [
        (("host",), "other than host"),
        (("emulator",), "needs --firmware"),
        (("micropython", "x.uf2"), "goes with --target emulator"),
        (("emulator", "absent.uf2"), "absent.uf2"),
        (("emulator", __file__), "UF2"),
    ],
)
def test_options_that_make_no_sense(arguments, text):
    with pytest.raises(UsageError, match=text):
        targets.open_target(*arguments)


def test_chip_option():
    assert targets.parse_chip("is31fl3766@0x60") == ("IS31FL3766", 0x60)
    assert targets.parse_chip("IS31BL3228") == ("IS31BL3228A", None)
    for text, why in [
        ("WS2812", "IS31FL3766"),
        ("IS31FL3766@", "number"),
        ("IS31FL3236A@0x78", "0x78 is 0x3C"),
    ]:
        with pytest.raises(UsageError, match=why):
            targets.parse_chip(text)
