"""Every signature in the manual can be called as it is written, by position or by name."""

import ast
import functools
import importlib
import inspect
import pkgutil
import re
from collections import defaultdict

import pytest

import issi_led
import issi_sim
from support import manual

pytestmark = [pytest.mark.host, pytest.mark.usefixtures("kmk_stand_in")]

# Python's own, other libraries', and the callbacks and devices that a user writes.
NOT_OURS = {"array", "const", "fn", "include", "len", "needs", "Pin", "read", "write"}
POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def modules():
    for package in (issi_led, issi_sim):
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if "._" not in found.name and ".shims" not in found.name:
                yield importlib.import_module(found.name)


@functools.cache
def callables():
    """By name: each function, class and method, as (the sections that it has, its signature)."""
    found = defaultdict(list)
    for module in modules():
        for name, thing in vars(module).items():
            if getattr(thing, "__module__", None) != module.__name__ or not callable(thing):
                continue
            if inspect.isclass(thing) and issubclass(thing, BaseException):
                continue
            sections = {name.lower()}
            found[name].append((sections, inspect.signature(thing)))
            if module.__name__.startswith("issi_sim.chips."):
                sections.add("chip")
            elif re.match(r"IS3\dFL", name):
                sections.update(manual.pages()["api.md"].anchors)
                found["Chip"].append((sections, inspect.signature(thing)))
            elif inspect.isfunction(thing):
                sections.add(module.__name__.rpartition(".")[2])
            for method, function in inspect.getmembers(thing, inspect.isfunction):
                whole = inspect.signature(function)
                rest = list(whole.parameters.values())[1:]
                found[method].append((sections, whole.replace(parameters=rest)))
    return found


def parse(text):
    """The name, the positional arguments and the keywords of `name(a, [b], *, c=1, d=, ...)`."""
    match = re.fullmatch(r"(?:await |@)?(?:\w+\.)*(\w+)\((.+)\)", text)
    if not match:
        return None
    arguments = re.sub(r"^\[(\w+)\]$", r"\1", match[2])
    before, star, after = arguments.partition("*,")
    arguments = before + re.sub(r"( [a-z_]\w*)(?=,|$)", r"\1=", after) if star else arguments
    arguments = re.sub(r"=(?=,|$)", "=...", re.sub(r"(^|, )\.\.\.(?=,|$)", "", arguments))
    try:
        call = ast.parse(f"f({arguments.lstrip(', ')})", mode="eval").body
    except SyntaxError:
        return None
    if not isinstance(call, ast.Call):
        return None
    return match[1], call.args, {each.arg: each.value for each in call.keywords if each.arg}


def mismatch(signature, arguments, keywords, states_defaults):
    """Why the manual's call does not fit `signature`, or None."""
    parameters = signature.parameters
    places = [name for name in parameters if parameters[name].kind in POSITIONAL]
    plain = [each for each in arguments if not isinstance(each, ast.Starred)]
    try:
        signature.bind_partial(*plain, **keywords)
    except TypeError as error:
        return str(error)
    for place, each in zip(places, plain):
        # A name is that of its place, or else a second name, which can only be a keyword.
        if isinstance(each, ast.Name) and each.id != place:
            if each.id not in parameters or each.id in places:
                return f"{each.id} is called {place}"
    for name, value in keywords.items() if states_defaults else ():
        default = parameters[name].default if name in parameters else None
        stated = getattr(value, "value", ...)
        if default is not None and stated is not ... and stated != default:
            return f"{name} is {default!r} by default"
    return None


def problem(code):
    parsed = parse(code.text)
    if not parsed or parsed[0] in NOT_OURS or code.text.startswith(("wiring.", "pio.", "machine.")):
        return None
    name, arguments, keywords = parsed
    owners = callables().get(name, [])
    own = [each for each in owners if code.section in each[0]]
    # A call with a value among its positional arguments, or in a sentence, is an example.
    states_defaults = (code.column == 0 or name[0].isupper()) and bool(own)
    states_defaults &= all(isinstance(each, ast.Name | ast.Starred) for each in arguments)
    reasons = [mismatch(each, arguments, keywords, states_defaults) for _, each in own or owners]
    # What a section describes must fit. Elsewhere, something of that name must.
    fits = not any(reasons) if own else None in reasons
    return None if fits else f"{code.text}: {set(filter(None, reasons)) or 'there is none'}"


@pytest.mark.parametrize("page", manual.pages().values(), ids=manual.pages())
def test_each_signature_fits_the_code(page):
    assert [found for found in map(problem, page.code) if found] == []


@pytest.mark.parametrize(
    "text",
    [
        "text(s, x, y, colour=255)",
        "text(words, x, y)",
        "hline(y, x, w, c)",
        "index(x, y, z)",
        "sparkle(x)",
        "scroll_text(s, grey=128)",
        "Matrix(leds, width, height, *, rotation=90)",
    ],
)
def test_a_wrong_signature_is_caught(text):
    assert problem(manual.Code(text, "matrix", 0, "Member"))
