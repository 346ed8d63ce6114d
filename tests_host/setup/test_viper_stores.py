"""No viper code in the library stores through a constant index other than 0.

For Xtensa, MicroPython 1.25.0 stores the wrong register whenever the index is an immediate from 1
to 255, at any pointer width (emit_native_store_subscr in py/emitnative.c). A board that is given
source compiles it itself, so a newer mpy-cross does not help. Write `ptr8(int(p) + 1)[0] = x`.

The check errs on the safe side: it does not ask what is subscripted, or how large the index is.
"""

import ast
import contextlib

import pytest

from issi_tools.catalogue import library

pytestmark = pytest.mark.host


def viper_functions(tree):
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    return [f for f in functions if any("viper" in ast.unparse(d) for d in f.decorator_list)]


def value_of(node, names):
    return eval(ast.unparse(node), {"__builtins__": {"const": int, "int": int}, **names})


def constants(tree, outer=()):
    names = dict(outer)
    for node in tree.body:
        match node:
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"))) | ast.AnnAssign(
                ast.Name(name), _, ast.Call(ast.Name("const"))
            ):
                names[name] = value_of(node.value, names)
    return names


def is_safe(index, variables, names):
    """Whether an index is 0, or is sure to be worked out as the code runs."""
    match index:
        case ast.IfExp(body=first, orelse=second):  # the compiler may choose the branch
            return all(is_safe(each, variables, names) for each in (first, second))
        case ast.BoolOp(values=choices):
            return all(is_safe(each, variables, names) for each in choices)
        case ast.NamedExpr(value=inner) | ast.Call(ast.Name("int" | "uint"), [inner]):
            return is_safe(inner, variables, names)
    if any(isinstance(node, ast.Name) and node.id in variables for node in ast.walk(index)):
        return True
    with contextlib.suppress(NameError):
        return value_of(index, names) == 0
    return False


def unsafe_stores(source):
    tree = ast.parse(source)
    names = constants(tree)
    found = []
    for function in viper_functions(tree):
        nodes = list(ast.walk(function))
        stores = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Store)]
        variables = {node.arg for node in nodes if isinstance(node, ast.arg)}
        variables |= {node.id for node in stores if isinstance(node, ast.Name)}
        variables -= set(constants(function, names))
        found += [
            f"line {node.lineno}: {ast.unparse(node)}"
            for node in stores
            if isinstance(node, ast.Subscript) and not is_safe(node.slice, variables, names)
        ]
    return found


def test_the_library_has_none():
    files = {m: library.file_of(m) for m in library.all_modules()}
    sources = {module: file.read_bytes() for module, file in files.items()}
    with_viper = [module for module, text in sources.items() if viper_functions(ast.parse(text))]
    assert "_viper" in with_viper and with_viper == list(filter(library.is_viper, sources))
    assert [f"{m}, {store}" for m in with_viper for store in unsafe_stores(sources[m])] == []


SAMPLE = """
_ZERO = const(0)
_TWO = const(_ZERO + 2)
class Loops:
    @micropython.viper
    def run(self, p, x: int):
        {}
def plain(p):
    p[1] = 0
"""


@pytest.mark.parametrize(
    "line",
    [
        "p[1] = x",
        "ptr16(p)[_TWO] = x",
        "ptr32(p)[_TWO >> 1] |= x",
        "p[int(1)] = x",
        "p[1 if _TWO else x] = x",
        "p[_ZERO or 1] = x",
        "x = p[1] = 0",
        "x, p[1] = 0, 0",
        "for p[1] in range(x): pass",
        "ONE = const(1); p[ONE] = x",
    ],
)
def test_each_form_is_caught(line):
    assert len(unsafe_stores(SAMPLE.format(line))) == 1


@pytest.mark.parametrize(
    "line", ["p[0] = p[1]", "p[_TWO - 2] = x", "p[x + 1] = x", "ptr8(int(p) + 1)[_ZERO] = x"]
)
def test_the_safe_forms_pass(line):
    assert unsafe_stores(SAMPLE.format(line)) == []
