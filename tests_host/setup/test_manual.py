"""The install and troubleshooting pages say what the source says."""

import ast
import functools
import re
from pathlib import Path

import pytest

from issi_tools.doctor.board.faulty_bench import FAULTS
from issi_tools.install import boards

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


def test_the_doctors_sample_is_what_it_prints(command):
    arguments = re.search(r"^issi-led (doctor --target host.*)", TROUBLE, re.MULTILINE)[1]
    sample = re.search(r"```text\n(.*?)```", TROUBLE, re.DOTALL)[1]
    assert sample in command(*arguments.split(), "--fault", "open:5").out


def test_every_option_board_and_fault_is_in_the_manual(command):
    for name, page in (("install", INSTALL), ("doctor", TROUBLE)):
        options = set(re.findall(r"^  (--[\w-]+)", command(name, "--help").out, re.MULTILINE))
        assert len(options) > 5
        assert [option for option in options - {"--firmware"} if f"`{option}" not in page] == []
    assert [name for name in boards.NAMES if f"`{name}`" not in INSTALL] == []
    assert [name for name in FAULTS if f"`{name}`" not in TROUBLE] == []
