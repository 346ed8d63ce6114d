"""The manual names every public member of each driver and view, and names none that is missing."""

import ast
import importlib
import inspect
import pkgutil
import re

import pytest

import issi_led
from issi_led._layer import Layer
from issi_led.is31fl3766 import IS31FL3766
from issi_led.pixels import Pixels
from support import manual

pytestmark = [pytest.mark.host, pytest.mark.usefixtures("kmk_stand_in")]

PAGES = manual.pages()
MODULES = [m.name for m in pkgutil.iter_modules(issi_led.__path__) if not m.name.startswith("_")]
# Where a module has more than one class, the others are listed as "module.Class".
FURTHER_CLASSES = ["fade.Dim"]
MODULES += FURTHER_CLASSES
MODULES.remove("kits")  # a package: tests_host/kits checks its page
MODULES.remove("color")  # it has functions, and no class
I2C_CHIP_PAGES = [name for name in PAGES if re.match(r"is3\dfl", name)]
VIEW_ARGUMENTS = {
    "Chain": (),
    "ColorMatrix": (6, 6),
    "Dim": (0.5, 100),
    "Dither": (),
    "Fade": (255, 100),
    "Matrix": (18, 6),
    "NativePixels": (),
    "Pixels": (),
    "PWMChannel": (0,),
    "RGB": (),
    "Sliced": (),
}
# The columns of a table that hold a member's name.
NAMING = ("API", "Argument", "Keyword", "Member", "Name")
# Python's own words, and the manual's variables.
NOT_MEMBERS = {"len", "with", "None", "True", "False", "I2C", "leds", "chain", "p"}
# A Matrix keeps these for adafruit_framebuf, whose fields they are, and Linux's PixelBuf has one.
BASE_CLASS_FIELDS = {"buf", "format", "stride"} | {"parse_byteorder"}


def class_in(module_name):
    if module_name in FURTHER_CLASSES:
        return pkgutil.resolve_name(f"issi_led.{module_name}")
    module = importlib.import_module(f"issi_led.{module_name}")
    classes = inspect.getmembers(module, inspect.isclass)
    classes = [(name, c) for name, c in classes if f"{module_name}.{name}" not in FURTHER_CLASSES]
    (found,) = (c for name, c in classes if c.__module__ == module.__name__ and name[0] != "_")
    return found


def build(bench, cls):
    if cls.__name__ in VIEW_ARGUMENTS:
        bench.add("IS31FL3766")
        leds = IS31FL3766(bench.i2c())
        return cls(
            Pixels(leds) if cls.__name__ == "ColorMatrix" else leds, *VIEW_ARGUMENTS[cls.__name__]
        )
    if cls.__name__ == "I2C":
        return cls(0, sda=4, scl=5)
    if cls.__name__ == "IS31BL3228":
        return cls(bench.pin(7))
    bench.add(cls.__name__)
    return cls(bench.i2c())


def members(thing):
    names = dir(thing)
    if type(thing).__name__ == "RGB":  # the rest are KMK's, and in its manual
        names = {"leds", "error", "restore_ms", "show", "set_hsv"}.intersection(names)
    return {name for name in names if not name.startswith("_")}


def parameters(thing):
    """The names that its constructor and its methods take."""
    found = (getattr(type(thing), name, None) for name in ("__init__", *members(thing)))
    functions = filter(inspect.isfunction, found)
    return {name for function in functions for name in inspect.signature(function).parameters}


def code_about(cls):
    """The inline code of the parts of the manual that describe a class."""
    name = cls.__name__
    if name == "I2C":
        return PAGES["dma.md"].code, []
    if name in VIEW_ARGUMENTS:
        # A Chain has the members of its chips.
        shared = [code for page in ["api.md", *I2C_CHIP_PAGES] for code in PAGES[page].code]
        shared = shared if name == "Chain" else []
        every = (code for page in PAGES.values() for code in page.code)
        return [code for code in every if code.section == name.lower()], shared
    page = next(
        f"{c.__name__.lower()}.md" for c in cls.__mro__ if f"{c.__name__.lower()}.md" in PAGES
    )
    assert name in PAGES[page].text
    return PAGES[page].code, [] if name == "IS31BL3228" else PAGES["api.md"].code


def named_in_tables(code):
    texts = (each.text for each in code if each.heading in NAMING)
    names = (re.match(r"(?:await |leds\.|chain\.)?([A-Za-z_]\w*)", text) for text in texts)
    return {name[1] for name in names if name} - NOT_MEMBERS


@pytest.mark.parametrize("module", MODULES)
def test_every_public_member_is_in_the_manual(bench, module):
    cls = class_in(module)
    own, shared = code_about(cls)
    words = set(re.findall(r"\w+", " ".join(code.text for code in own + shared)))
    thing = build(bench, cls)
    if issubclass(cls, Layer):  # it has the members of what is under it
        words |= members(Layer)
    keywords = set(inspect.signature(cls).parameters) - {"settings"}
    assert (members(thing) | keywords) - words - BASE_CLASS_FIELDS == set()


@pytest.mark.parametrize("module", MODULES)
def test_every_member_in_a_table_exists(bench, module):
    cls = class_in(module)
    thing = build(bench, cls)
    named = named_in_tables(code_about(cls)[0])
    assert named and named - members(thing) - parameters(thing) - {"reset"} == set()


@pytest.mark.parametrize("module", [module for module in MODULES if "fl3" in module])
def test_every_i2c_chip_has_what_the_api_page_names(bench, module):
    leds = build(bench, class_in(module))
    named = named_in_tables(PAGES["api.md"].code)
    assert named - members(leds) == {"i2c", "reset", "sdb"}  # keywords that cannot be read back


@pytest.mark.parametrize("page", I2C_CHIP_PAGES)
def test_the_defaults_of_a_chip_page_are_the_drivers(bench, page):
    leds = build(bench, class_in(page.removesuffix(".md")))
    features = PAGES[page].text.partition("## Features")[2].partition("## Registers")[0]
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\| (`[^`]+`|[\d.]+)[ ;]", features, re.MULTILINE)
    stated = {name: ast.literal_eval(text.strip("`")) for name, text in rows if name in dir(leds)}
    assert len(stated) >= 5
    assert set(leds.scales) == {stated.pop("scales")}
    if "current_ma" in stated:  # it reads back as the chip's step below
        assert leds.current_ma == pytest.approx(stated.pop("current_ma"), rel=0.01)
    assert {name: getattr(leds, name) for name in stated} == stated


@pytest.mark.parametrize("page", I2C_CHIP_PAGES)
def test_the_addresses_of_a_chip_page_are_the_drivers(page):
    cells = [f"`0x{address:02X}`" for address in class_in(page[:-3]).ADDRESSES]
    stated = f"| `address` | {' | '.join(cells)} |"
    if len(cells) == 16:  # two pins
        stated = f"from {cells[0]} (the default) to {cells[-1]}"
    assert stated in PAGES[page].text


@pytest.mark.parametrize("section", ["bench", "chip"])
def test_the_simulators_members_exist(bench, section):
    models = bench.add("IS31FL3196A"), bench.add("IS31BL3228A", pin=7)
    real = members(bench) if section == "bench" else set().union(*map(members, models))
    code = [c for c in PAGES["testing.md"].code if c.section == section and c.column == 0]
    named = {re.match(r"\w+", each.text)[0] for each in code}
    assert named and named - real == set()
