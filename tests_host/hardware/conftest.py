"""The hardware set runs once for each chip that `--chip` says is wired to the board."""

import pytest

from issi_sim.chips import model_class
from issi_tools import targets
from issi_tools.remote_tests.marks import deselect

NOT_WIRED = "not-wired"


def pytest_generate_tests(metafunc):
    """Give `name` and `address` for each wired chip in the `one_of` of the `needs` mark."""
    if "address" not in metafunc.fixturenames:
        return
    names = metafunc.definition.get_closest_marker("needs").kwargs["one_of"]
    cases = []
    for chip in map(targets.parse_chip, metafunc.config.getoption("issi_chip")):
        if chip.name in names:
            address = chip.address or model_class(chip.name).ADDRESSES[0]
            cases.append(pytest.param(chip.name, address, id=f"{chip.name}@0x{address:02X}"))
    metafunc.parametrize("name, address", cases or [pytest.param(None, None, id=NOT_WIRED)])


def pytest_collection_modifyitems(config, items):
    deselect(config, items, [item for item in items if item.name.endswith(f"[{NOT_WIRED}]")])
