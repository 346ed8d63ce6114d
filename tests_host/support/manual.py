"""The README and the pages under docs/, parsed as a Markdown renderer would."""

import functools
import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt

CHECKOUT = Path(__file__).parents[2]
_PARSER = MarkdownIt("commonmark").enable("table")


class Block(NamedTuple):
    """A code block. `output` is the text block that follows it in the same section, or ""."""

    page: str
    section: str
    line: int
    language: str
    text: str
    output: str = ""

    def __str__(self):
        return f"{self.page}:{self.line}"


class Code(NamedTuple):
    """Inline code. In a table, `column` counts from 0 and `heading` is that column's."""

    text: str
    section: str  # the anchor of its second-level heading
    column: int | None
    heading: str | None


class Page:
    def __init__(self, path, text=None):
        self.path = path
        self.name = path.name
        self.text = path.read_text("utf-8") if text is None else text
        self.anchors, self.outline, self.blocks, self.code = [], [], [], []
        self.links = []  # of (the anchor of its second-level heading, its target)
        self._read(_PARSER.parse(self.text))

    def _read(self, tokens):
        anchor = chapter = ""
        headings, column, seen = [], None, Counter()
        for before, token in zip([None, *tokens], tokens):
            if token.type in ("fence", "code_block"):
                block = Block(self.name, anchor, token.map[0] + 1, token.info, token.content)
                self._add_block(block)
            elif token.type == "html_block":
                self.links += [(chapter, target) for target in _html_links(token.content)]
            elif token.type == "table_open":
                headings = []
            elif token.type == "tr_open":
                column = -1
            elif token.type == "table_close":
                column = None
            elif token.type == "inline":
                if before.type == "heading_open":
                    slug = re.sub(r"[^\w\- ]", "", token.content.lower()).replace(" ", "-")
                    anchor = f"{slug}-{seen[slug]}" if seen[slug] else slug
                    seen[slug] += 1
                    self.anchors.append(anchor)
                    if before.tag == "h2":
                        chapter = anchor
                        self.outline.append(token.content)
                elif column is not None:
                    column += 1
                    if before.type == "th_open":
                        headings.append(token.content)
                self._add_inline(token, chapter, column, headings)

    def _add_block(self, block):
        last = self.blocks[-1] if self.blocks else None
        follows_code = last and last.section == block.section and last.language in ("python", "sh")
        if block.language == "text" and follows_code and not last.output and not is_error(block):
            self.blocks[-1] = last._replace(output=block.text)
        else:
            self.blocks.append(block)

    def _add_inline(self, token, chapter, column, headings):
        for child in token.children:
            if child.type == "code_inline":
                heading = None if column is None else headings[column]
                self.code.append(Code(child.content, chapter, column, heading))
            elif child.type in ("link_open", "image"):
                self.links.append((chapter, child.attrs.get("href", child.attrs.get("src"))))
            elif child.type == "html_inline":
                self.links += [(chapter, target) for target in _html_links(child.content)]


def _html_links(html):
    return re.findall(r'(?:src|href)="([^"]*)"', html)


def is_error(block):
    return bool(re.match(r"\w+Error: ", block.text))


@functools.cache
def pages():
    """Every page, by its file's name."""
    paths = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").rglob("*.md"))]
    return {path.name: Page(path) for path in paths}


def blocks(*languages):
    found = [block for page in pages().values() for block in page.blocks]
    return [block for block in found if not languages or block.language in languages]


def saved_files():
    """The blocks that the reader is to save, by the name in their first line: `# first.py`."""
    named = ((re.match(r"# (\w+\.py)\n", block.text), block) for block in blocks("python"))
    return {name[1]: block for name, block in named if name}


def assert_printed(block, printed):
    """The page's sample is among what was printed, in order. `...` stands for lines left out."""
    rest = iter(line.strip() for line in printed.splitlines())
    for line in map(str.strip, block.output.splitlines()):
        assert line in ("", "...") or line in rest, f"{block} did not print {line!r}:\n{printed}"
