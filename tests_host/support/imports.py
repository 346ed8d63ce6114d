"""Reads which of the project's modules import which, without running any."""

import ast
import graphlib
import os


def sources_of(package):
    """The text of each file in a package's folder, by names such as "issi_led.kits.__init__"."""
    return {
        ".".join(file.relative_to(package.parent).with_suffix("").parts): file.read_text("utf-8")
        for file in sorted(package.rglob("*.py"))
    }


def at_run_time(node):
    """Every node, inside functions too, except those that only a type checker reads."""
    yield node
    for_checkers = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if for_checkers else ast.iter_child_nodes(node):
        yield from at_run_time(child)


def imported(module, source, walk=at_run_time):
    """The dotted names that a module imports, made absolute: "a.b" for `from a import b`."""
    for node in walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = module.split(".")[: -node.level] if node.level else []
            origin = ".".join(base + [node.module] * bool(node.module))
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def cycle_in(sources, walk=at_run_time):
    """A ring of modules or folders that import one another, or None.

    To whatever is outside it, a folder counts as one module.
    """
    graph = {}
    for module, text in sources.items():
        for name in imported(module, text, walk):
            parent = name.rpartition(".")[0]
            files = (name, f"{name}.__init__", parent, f"{parent}.__init__")
            other = next((file for file in files if file in sources), module)
            if other != module:
                ends = module.split("."), other.split(".")
                depth = len(os.path.commonprefix(ends)) + 1
                here, there = (".".join(end[:depth]) for end in ends)
                graph.setdefault(here, set()).add(there)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None
