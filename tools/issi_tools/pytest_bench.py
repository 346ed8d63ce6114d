"""pytest plugin: the `bench` fixture and the `issi_shims` ini option.

pytest loads this in every project of the environment, so it imports nothing until it is used.
"""

import contextlib
from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from issi_sim import Bench

_IMPORT_BENCH = pytest.StashKey["Bench"]()


@contextlib.contextmanager
def _installed_bench() -> Iterator["Bench"]:
    from issi_sim import Bench
    from issi_tools import default_wiring

    with Bench() as bench, default_wiring.fallback():
        yield bench


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini(
        "issi_shims",
        "install issi-led's shims (machine, board, busio...) before collection",
        type="bool",
        default=False,
    )


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    # This early, because a conftest.py may import the program too.
    if early_config.getini("issi_shims"):
        stack = contextlib.ExitStack()
        early_config.add_cleanup(stack.close)
        early_config.stash[_IMPORT_BENCH] = stack.enter_context(_installed_bench())


@pytest.fixture
def bench(request: pytest.FixtureRequest) -> Generator["Bench", None, None]:
    """A simulated Pico with no chips yet, behind `machine`, `busio`, `time` and the like."""
    with _installed_bench() as bench:
        if _IMPORT_BENCH in request.config.stash:
            bench.mcu.copy(request.config.stash[_IMPORT_BENCH].mcu)
        yield bench
