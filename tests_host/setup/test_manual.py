"""The install and troubleshooting pages say what the source says."""

import ast
import functools
import re
from pathlib import Path

import pytest

from issi_tools.catalogue import boards
from issi_tools.doctor.board.faulty_bench import FAULTS

pytestmark = pytest.mark.host

CHECKOUT = Path(__file__).parents[2]
TROUBLE = (CHECKOUT / "docs/troubleshooting.md").read_text(encoding="utf-8")
INSTALL = (CHECKOUT / "docs/install.md").read_text(encoding="utf-8")


def quoted(section):
    table = TROUBLE.partition(f"### {section}\n")[2].partition("###")[0]
    found = re.findall(r"^\| `([^`]+)`", table, re.MULTILINE)
    assert found, section
    return found


@functools.cache
def strings(*folders):
    """Each file's string literals, but for its docstrings."""
    texts = []
    for file in (file for folder in folders for file in (CHECKOUT / folder).rglob("*.py")):
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
        docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        literals = (n for n in nodes if isinstance(n, ast.Constant) and id(n) not in docstrings)
        texts.append("\n".join(n.value for n in literals if isinstance(n.value, str)))
    return texts


@pytest.mark.parametrize(
    "error, folders",
    [(error, ("lib", "boards")) for error in quoted("From the library")]
    + [
        (error, ("tools/issi_tools/install", "tools/issi_tools/targets"))
        for error in quoted("From the command")
    ],
)
def test_each_quoted_error_is_in_the_source(error, folders):
    parts = [part.strip(" :") for part in error.split("…")]
    assert any(all(part in text for part in parts) for text in strings(*folders))


def test_every_board_and_fault_is_in_the_manual():
    assert [name for name in boards.NAMES if f"`{name}`" not in INSTALL] == []
    assert [name for name in FAULTS if f"`{name}`" not in TROUBLE] == []
