"""The manual holds together: its blocks, its links, its contents table and its outline."""

import ast
import functools
import re

import pytest

from issi_tools import cli
from support import manual, shell

pytestmark = pytest.mark.host

PAGES = manual.pages()
each_page = pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
CHIP_OUTLINE = [
    "Addresses",
    "Wiring",
    "A first program",
    "Features",
    "Registers",
    "Fault scan",
    "Datasheet doubts",
    "Datasheet errata",
]


def test_the_parser_finds_blocks_wherever_markdown_allows_them():
    text = (
        "# A\n\n- item\n\n  ~~~py\n  x\n  ~~~\n\n> ```sh\n> y\n> ```\n\n```text\nz\n```\n\n    w\n"
    )
    blocks = manual.Page(manual.CHECKOUT / "sample.md", text).blocks
    found = [(block.language, block.text, block.output) for block in blocks]
    assert found == [("py", "x\n", ""), ("sh", "y\n", "z\n"), ("", "w\n", "")]


@each_page
def test_every_block_is_in_a_language_that_is_checked(page):
    known = ("python", "sh", "text", "toml")
    assert [str(block) for block in page.blocks if block.language not in known] == []


@functools.cache
def library_messages():
    """A pattern for each string in the library, with its % fields open."""
    trees = (ast.parse(file.read_bytes()) for file in (manual.CHECKOUT / "lib").rglob("*.py"))
    values = (n.value for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Constant))
    messages = (value for value in values if isinstance(value, str) and value.count(" ") > 3)
    return [".+".join(map(re.escape, re.split(r"%[\d.]*[a-zA-Z]", text))) for text in messages]


@pytest.mark.parametrize("block", manual.blocks("text"), ids=str)
def test_text_that_is_no_blocks_output_is_a_real_error_or_holds_no_command(block):
    if manual.is_error(block):
        message = block.text.strip().partition(": ")[2]
        assert any(re.fullmatch(pattern, message) for pattern in library_messages())
    else:
        first_words = {line.split()[0] for line in block.text.splitlines() if line.strip()}
        assert not first_words & {*shell.PROGRAMS, "import"}, "tag it sh or python, so that it runs"


@each_page
def test_every_relative_link_resolves(page):
    by_path = {other.path: other for other in PAGES.values()}
    broken = []
    for _, link in page.links:
        if re.match(r"https?://", link):
            continue
        file, _, anchor = link.partition("#")
        path = (page.path.parent / file).resolve() if file else page.path
        anchors = by_path[path].anchors if path in by_path else []
        if not path.exists() or (anchor and anchor not in anchors):
            broken.append(link)
    assert broken == []


@each_page
def test_every_path_in_inline_code_exists(page):
    folders = "(boards|docs|examples|lib|mip|tests_host|tools)"
    paths = [code.text for code in page.code if re.fullmatch(folders + r"/[\w./*]*", code.text)]
    assert [path for path in paths if not any(manual.CHECKOUT.glob(path.rstrip("/")))] == []


def test_the_private_modules_that_the_architecture_names_exist():
    code = (each.text for each in PAGES["architecture.md"].code)
    names = {text.removesuffix(".py") for text in code if re.fullmatch(r"_[a-z][\w*.]+", text)}
    library = manual.CHECKOUT / "lib" / "issi_led"
    assert names and [name for name in names if not any(library.glob(f"{name}.py"))] == []


def test_the_readmes_table_lists_every_page():
    listed = {link for section, link in PAGES["README.md"].links if section == "manual"}
    assert listed == {f"docs/{name}" for name in PAGES if name != "README.md"}


def test_every_example_is_listed():
    listed = {link for section, link in PAGES["simulator.md"].links if section == "the-examples"}
    examples = (manual.CHECKOUT / "examples").glob("*.py")
    assert {f"../examples/{path.name}" for path in examples} - listed == set()


@pytest.mark.parametrize("name", [name for name in PAGES if re.match(r"is3\d", name)])
def test_the_chip_pages_share_one_outline(name):
    # The backlight has no I2C. What only one chip has is a subsection.
    lacks = ("Addresses", "Registers", "Fault scan") if name == "is31bl3228.md" else ()
    outline = [heading for heading in PAGES[name].outline if heading != "Siblings"]
    assert outline == [heading for heading in CHIP_OUTLINE if heading not in lacks]


@pytest.mark.parametrize(
    "command, page",
    [
        ("run", "simulator.md"),
        ("demo", "simulator.md"),
        ("bench", "performance.md"),
        ("install", "install.md"),
        ("doctor", "troubleshooting.md"),
    ],
)
def test_the_manual_and_a_commands_help_have_the_same_options(command, page, capsys):
    with pytest.raises(SystemExit):
        cli.main([command, "--help"])
    options = set(re.findall(r"^  (--[\w-]+)", capsys.readouterr().out, re.MULTILINE))
    assert options and options - set(re.findall(r"--[\w-]+", PAGES[page].text)) == set()
    inline = [code.text for each in PAGES.values() for code in each.code]
    quoted = " ".join(text for text in inline if text.startswith(f"issi-led {command}"))
    assert set(re.findall(r"--[\w-]+", quoted)) - {"--help"} <= options
