"""pytest plugin: `--target` runs each portable test's body on another interpreter.

It is loaded in every project that has issi-led installed, so it does next to nothing unless asked.
"""

import os
from collections.abc import Generator

import pytest

from issi_tools.remote_tests.marks import FEATURES, deselect, needs

_HOST_FEATURES = frozenset({"busio", "local_models", "machine", "shims"})
_ALIASES = {
    "--target": "--issi-target",
    "--firmware": "--issi-firmware",
    "--chip": "--issi-chip",
    "--target-timeout": "--issi-target-timeout",
}
_MARKERS = {
    "host": "host: the test needs CPython, and is deselected on every other --target",
    "needs": f"needs(*features): deselected on a target that lacks one of {', '.join(FEATURES)}",
}
_OWNS_NEEDS = pytest.StashKey[bool]()
_JOINED_ARGUMENTS = pytest.StashKey[list[str]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup(
        "issi-led", "issi-led targets (leave out `issi-` unless your project has a --target)"
    )
    group.addoption(
        "--issi-target",
        default="host",
        metavar="TARGET",
        help="where the tests run: host, micropython, emulator, or a serial port or auto",
    )
    group.addoption("--issi-firmware", metavar="FILE", help="a Pico .uf2 image, for the emulator")
    group.addoption(
        "--issi-chip",
        action="append",
        default=[],
        metavar="NAME@ADDRESS",
        help="a chip that is wired to the board; may be repeated",
    )
    group.addoption(
        "--issi-target-timeout",
        type=float,
        metavar="SECONDS",
        help="time limit for each test on the target (default: 60, or 300 on the emulator)",
    )


def _with_full_names(arguments: list[str], unclaimed: set[str]) -> list[str]:
    """Turn `--target X` into `--issi-target=X`, and so on."""
    result = []
    rest = iter(arguments)
    for argument in rest:
        name, equals, value = argument.partition("=")
        if name in unclaimed:
            value = value if equals else next(rest, "")
            if not value or value.startswith("-"):
                raise pytest.UsageError(f"{name} needs a value")
            argument = f"{_ALIASES[name]}={value}"
        result.append(argument)
    return result


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(
    early_config: pytest.Config, parser: pytest.Parser, args: list[str]
) -> Generator[None, None, None]:
    """Take the short option names only if no conftest or other plugin has defined them."""
    yield
    if not any(argument.partition("=")[0] in _ALIASES for argument in args):
        return
    unknown = parser.parse_known_and_unknown_args(args)[1]
    unclaimed = {argument.partition("=")[0] for argument in unknown} & set(_ALIASES)
    if "--target" not in unclaimed and early_config.known_args_namespace.issi_target == "host":
        return
    # pytest has already looked for its configuration beside every argument that names a file,
    # and took a port or an image for one. With `=` it would not have.
    if any(name in unclaimed and os.path.exists(value) for name, value in zip(args, args[1:])):
        given = [str(argument) for argument in early_config.invocation_params.args]
        joined = _with_full_names(given, unclaimed)
        if joined != given and not early_config.known_args_namespace.inifilename:
            early_config.stash[_JOINED_ARGUMENTS] = joined
    args[:] = _with_full_names(args, unclaimed)


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config: pytest.Config) -> int | None:
    if _JOINED_ARGUMENTS in config.stash:
        return pytest.main(config.stash[_JOINED_ARGUMENTS], config.invocation_params.plugins)
    return None


@pytest.hookimpl(trylast=True)
def pytest_configure(config: pytest.Config) -> None:
    taken = {line.partition(":")[0].partition("(")[0].strip() for line in config.getini("markers")}
    config.stash[_OWNS_NEEDS] = "needs" not in taken
    for name in sorted(_MARKERS.keys() - taken):
        config.addinivalue_line("markers", _MARKERS[name])
    option = config.option
    if option.issi_target != "host" or option.issi_firmware or option.issi_chip:
        from issi_tools.remote_tests.plugin import TargetPlugin

        config.pluginmanager.register(TargetPlugin(config), "issi_target_run")


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    if config.option.issi_target == "host" and config.stash[_OWNS_NEEDS]:
        lacking = set(FEATURES) - _HOST_FEATURES
        deselect(config, items, [item for item in items if needs(item) & lacking])
