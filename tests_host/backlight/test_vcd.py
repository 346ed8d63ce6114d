"""The backlight's wire in a waveform file."""

import pytest
from vcd.reader import TokenKind, tokenize

from issi_tools.vcd import Recorder

pytestmark = pytest.mark.host


def test_the_file_has_every_edge_of_a_burst(rig, tmp_path):
    path = tmp_path / "backlight.vcd"
    with Recorder(path) as recorder:
        rig.bench.listen(recorder)
        rig.open(10)
    with path.open("rb") as file:
        tokens = list(tokenize(file))
    [wire] = [t.var.id_code for t in tokens if t.kind is TokenKind.VAR and t.var.reference == "GP7"]
    changes = [t.scalar_change for t in tokens if t.kind is TokenKind.CHANGE_SCALAR]
    assert "".join(change.value for change in changes if change.id_code == wire) == "01" * 5
