"""Puts chip models on a bench as the script needs them, and reports their light."""

from issi_sim.chips import model_class
from issi_tools.runner.board.eye import Eye

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from issi_sim.bench import Bench

# As in the Pico's wiring file.
BACKLIGHT_PIN = 7
_MARK_PIN = 8
_LOAD_NS = 500_000_000  # the bus load is the average over this long
_LINGER_NS = 5_000_000_000  # from the start: long enough to see a breath


def _has_mark(model: "Any") -> bool:
    return hasattr(model, "breathing_mark")


class Rig:
    """`ask(name, *plain_data)` calls the session, and `tell` does so without waiting.

    `plan` is a Job's `plan()`. Chips are numbered in the order that they are attached.
    """

    def __init__(
        self,
        bench: "Bench",
        plan: "dict[str, Any]",
        ask: "Callable[..., Any]",
        tell: "Callable[..., Any]",
    ) -> None:
        self.period_ns = plan["period_ms"] * 1_000_000
        self.over = False  # the time is up, or the session wants no more
        self._bench, self._plan, self._ask, self._tell = bench, plan, ask, tell
        self._start_ns = bench.clock.ns
        self._end_ns = None if plan["seconds"] is None else round(plan["seconds"] * 1e9)
        self._numbers: "dict[tuple[int, int | None], int]" = {}  # by bus and address, or -1 and pin
        self._channels: "dict[tuple[int, int], list[int]]" = {}  # by a mux's bus and address
        self._leaders: "dict[Any, Any]" = {}  # by follower
        self._sent: "list[Any]" = []
        self._eyes: "dict[Any, Eye]" = {}  # by chip, while a script that dithers runs
        self._busy_ns = [0, 0]
        self._recent = [(0, (0, 0))]
        bench.listen(self._on_event, plan["describe"])
        for name, place in plan["chips"]:
            self._attach(name, {"bus": 0, "address": place, "pin": place})

    @property
    def ns(self) -> int:
        """The time since the script began."""
        return self._bench.clock.ns - self._start_ns

    @property
    def wait_ns(self) -> int:
        """How long it is until the next frame is due."""
        wait = self.period_ns - self.ns % self.period_ns
        return wait if self._end_ns is None else max(0, min(wait, self._end_ns - self.ns))

    def driver(self, name: str, facts: "dict[str, Any]") -> "int | None":
        """The chip that a new driver will reach. Unless --chip was given, it is attached now."""
        try:
            number = self._numbers.get(self._key(name, facts))
            if number is None and not self._plan["chips"]:
                number = self._attach(name, facts)
        except (TypeError, ValueError):
            return None  # bad arguments, which the driver is about to explain
        return number

    def sample(self) -> None:
        """Report one frame."""
        lit = []
        for number, chip in enumerate(self._bench.chips):
            ma = self._eyes.get(chip, chip).ma
            lit.append(None if ma == self._sent[number] else ma)
            self._sent[number] = ma
        totals = [chip.total_ma for chip in self._bench.chips]
        counts = self._bench.most_ma, self._bench.transactions, self._bench.wire_bytes
        go_on = self._ask("frame", self.ns, lit, totals, self._bus_load(), counts)
        self.over = not go_on or (self._end_ns is not None and self.ns >= self._end_ns)

    def finish(self, linger: bool) -> None:
        """Report the last frame. A chip that is breathing by itself is first given time to."""
        self._eyes.clear()  # the light that is left no longer flickers
        if not self.over:
            self.sample()
        if linger and any(any(getattr(chip, "breathing", ())) for chip in self._bench.chips):
            if self._end_ns is None:
                self._end_ns = _LINGER_NS
            while not self.over and self.wait_ns:
                self._bench.clock.advance(self.wait_ns)
                self.sample()
        chips = enumerate(self._bench.chips)
        self._ask("never_lit", [at for at, chip in chips if chip.ADDRESSES and not chip.most_ma])

    def _key(self, name: str, facts: "dict[str, Any]") -> "tuple[int, Any]":
        addresses = model_class(name).ADDRESSES
        if not addresses:
            return -1, BACKLIGHT_PIN if facts["pin"] is None else facts["pin"]
        bus, address = facts["bus"] or 0, facts.get("address")
        if "mux" in facts:
            mux, channel = facts["mux"]
            if (bus, mux) not in self._channels:
                self._channels[bus, mux] = self._bench.add_mux(mux, bus)
            bus = self._channels[bus, mux][channel]
        return bus, addresses[0] if address is None else address

    def _attach(self, name: str, facts: "dict[str, Any]") -> int:
        bench = self._bench
        bus, place = key = self._key(name, facts)
        if bus < 0:
            chip = bench.add(name, pin=place)
            address, label = None, "GP%d" % place
        else:
            options = {k: facts[k] for k in ("sdb", "r_ext") if facts.get(k) is not None}
            if _has_mark(model_class(name)) and not any(map(_has_mark, bench.chips)):
                options["mark"] = _MARK_PIN
            chip = bench.add(name, place, bus=bus, **options)
            if self._plan["dithers"]:
                self._eyes[chip] = Eye(chip, bench.clock)
            address, label = place, "0x%02X" % place
            if "mux" in facts:
                label += " on channel %d" % facts["mux"][1]
            elif bus:
                label += " on bus %d" % bus
            elif facts["bus"] is None:
                bench.add_device(place, chip, 1)  # it may be on either
        self._numbers[key] = len(self._sent)
        self._sent.append(None)
        for kind, led in self._ask("chip", chip.name, chip.LEDS, label, address):
            getattr(chip, kind + "_led")(led)
        return self._numbers[key]

    def _on_event(self, event: "dict[str, Any]") -> None:
        if event["kind"] == "i2c":
            self._busy_ns[event["bus"]] += event["end_ns"] - event["ns"]
            self._wire_followers()
        if self._plan["events"] and not self.over:
            event = dict(event)
            for key in ("ns", "end_ns"):
                if key in event:
                    event[key] -= self._start_ns
            self._tell("event", event)

    def _wire_followers(self) -> None:
        """Only the traffic tells that chips are in a cascade: two that both lead are not."""
        chips = [chip for chip in self._bench.chips if _has_mark(chip)]
        for at, chip in enumerate(chips):
            leader = self._leaders.get(chip)
            if not chip.follower or (leader and not leader.follower):
                continue
            for other in chips[:at][::-1] + chips[at + 1 :]:
                if other.running and not other.follower:
                    self._leaders[chip] = other
                    chip.wire_to(other)
                    break

    def _bus_load(self) -> float:
        now, recent = self.ns, self._recent
        while len(recent) > 1 and now - recent[1][0] >= _LOAD_NS:
            del recent[0]
        then, before = recent[0]
        recent.append((now, (self._busy_ns[0], self._busy_ns[1])))
        busiest = max(busy - earlier for busy, earlier in zip(self._busy_ns, before))
        return min(1.0, busiest / (now - then)) if now > then else 0.0
