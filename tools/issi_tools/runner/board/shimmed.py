"""Runs a script under the shims, on CPython or the unix port, through all of its reboots."""

import sys

from issi_sim import Bench, _heap
from issi_tools.runner.board.rig import Rig
from issi_tools.runner.board.threads import Threads
from issi_tools.runner.board.watch import Watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def take_modules(packages: "list[str]") -> "dict[str, Any]":
    """Remove packages from sys.modules, so that they are imported afresh, and return them."""
    names = [name for name in sys.modules if name.split(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}


def _report_first_show(module: str, tell: "Callable[..., Any]") -> None:
    """Wrap the show() of a driver, or of Chain, until it is first called."""
    name = "Chain" if module == "chain" else module.upper()
    kind: "Any" = getattr(__import__("issi_led." + module, None, None, [name]), name, None)
    show = getattr(kind, "show", None)
    if show is None:
        return

    def first_show(*args: "Any", **kwargs: "Any") -> "Any":
        if kind.show is first_show:
            kind.show = show
            depth = _heap.unlock()
            tell("show")
            _heap.relock(depth)
        return show(*args, **kwargs)

    kind.show = first_show


def run(
    code: "Any",
    plan: "dict[str, Any]",
    ask: "Callable[..., Any]",
    tell: "Callable[..., Any]",
    threads: "type[Threads]" = Threads,
) -> None:
    bench = Bench(keep=1)  # events are passed on as they happen
    bench.mcu.written_for = plan["firmware"]
    bench.mcu.warned.update(plan["warned"])
    clock = bench.clock
    rig = Rig(bench, plan, ask, tell)
    alarm = status = None

    def tick() -> None:
        nonlocal alarm
        rig.sample()
        if rig.over:
            bench.mcu.deadline = clock.ns
        else:
            alarm = clock.call_at(clock.ns + rig.wait_ns, tick)

    def route(name: str, *args: "Any") -> "Any":
        return rig.driver(*args) if name == "driver" else tell(name, *args)

    def boot() -> "int | str":
        take_modules(plan["packages"])
        Watch(route, plan["watched"])
        for name in ["chain"] + plan["watched"]:
            _report_first_show(name, tell)
        tell("boot")
        return threads(bench.mcu, plan["seconds"] is not None).run(code, plan["argv"])

    alarm = clock.call_at(rig.wait_ns, tick)
    with bench:
        try:
            status = bench.run(boot, reboot=True)
            if status is not None:
                tell("exit", status)
        finally:
            clock.cancel(alarm)
            rig.finish(linger=status == 0)
