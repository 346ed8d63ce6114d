"""The catalogue names every chip that has a model or a driver."""

import pytest

from issi_sim.chips import NAMES, model_class
from issi_tools.catalogue import chips, library
from issi_tools.preview.layout import _FITTED

pytestmark = pytest.mark.host


def test_the_chips_are_those_of_the_models_and_the_drivers():
    assert sorted(chips.CHIPS) == sorted(NAMES)
    assert chips.MODULES == [name for name in library.public_modules() if name.startswith("is3")]


@pytest.mark.parametrize("name", chips.CHIPS)
def test_a_chips_row_fits_its_model(name):
    chip, model = chips.CHIPS[name], model_class(name)
    assert name.lower() in (chip.module, chip.module + "a", chip.module + "b")
    assert chip.on_i2c == bool(model.ADDRESSES)
    assert model.LEDS % (chip.row_length or 1) == 0
    assert chip.colour in _FITTED
