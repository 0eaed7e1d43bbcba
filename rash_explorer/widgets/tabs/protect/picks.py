"""What a search found: the headline, the curves, and the list of picks."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

import ipywidgets as widgets
import numpy as np

from ....plots.palette import series_colour
from ....scenarios import PARAMETERS
from ...components.chart import Chart, ticks
from ...components.parts import box, button, html, offer, reveal, segments
from ...components.text import brief, clipped, counted, duration, fixed, safe, table
from ...components.view import View
from ...state.observable import State
from ...state.searches import Result, budget, chosen_methods, method_title, question, shown_results

RESULT_INPUTS = {"scenario", "objective", "methods", "detailed", "results", "searching"}
_SYMBOLS = {**PARAMETERS, "beta": "β", "p": "p", "horizon": "T", "steepness": "κ"}


def percent(value: float, digits: int = 1) -> str:
    """Write a percentage, which can be huge where there was almost no harm to begin with."""
    return f"{fixed(value, digits)}%" if abs(value) < 1e6 else f"{value:.2g}%".replace("-", "−")


class Headline(View):
    """The result in one line, with how far to trust it, and what to do with it."""

    watches: ClassVar[set[str]] = RESULT_INPUTS | {"pinned"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-row rx-headline")
        self._text = html(classes="rx-grow")
        self._pin = self.on_click(
            button("Pin", tooltip="Keep this curve, to compare it with the next"),
            lambda: state.update(pinned=(*state.pinned, shown_results(state)[0])),
        )
        self._unpin = self.on_click(button("Clear pins"), lambda: state.update(pinned=()))
        watch = button("Watch these seeds", "rx-place", "Use the picks in place of your own seeds")
        self._watch = self.on_click(watch, self._place)
        self.mount(self._text, self._unpin, self._pin, self._watch)

    def draw(self, changed: set[str]) -> None:
        state, results = self.state, shown_results(self.state)
        reveal(self._unpin, state.pinned)
        reveal(self._pin, results)
        reveal(self._watch, results)
        if not results:
            k = counted(budget(state.scenario, state.objective), "seed")
            doing = "Searching for" if state.search.busy else "Press Run to pick"
            if not chosen_methods(state):
                doing = "Choose a method to pick"
            model = safe(state.scenario.model().description)
            self._text.value = f"<h4>{doing} {k}</h4><p>{model}</p>"
            return
        result = results[0]
        pinned = any(_same(result, pin) for pin in state.pinned)
        self._pin.description, self._pin.disabled = "Pinned" if pinned else "Pin", pinned
        self._watch.disabled = not result.answers(state) or not result.selection.seeds
        self._text.value = self._summary(result)

    def _summary(self, result: Result) -> str:
        state, picks, change = self.state, result.selection, result.reductions[-1]
        seeds = counted(len(picks.seeds), "blocker" if picks.objective.sign < 0 else "seed")
        look, way = ("rx-negative", "more") if change < 0 else ("", "less")
        title = f'<b class="{look}">{percent(abs(change))}</b> {way} harm with {seeds}'
        if math.isinf(change):
            title = f"Harm where there was none, with {seeds}"
        elif result.harmless:
            title = "There is no harm to reduce"
        badges = [("rx-good", "exact") if picks.exact else ("", "not exact")]
        k = budget(state.scenario, state.objective)
        if not result.answers(state):
            badges.append(("rx-alert rx-late", "stale: the settings have changed"))
        elif len(picks.seeds) < k and not state.search.busy:
            badges.append(("rx-alert", f"stopped after {len(picks.seeds)} of {k}"))
        facts = [method_title(picks.method), safe(picks.model.description), duration(picks.seconds)]
        if picks.reductions is None:
            facts.append(f"total awareness {brief(picks.values[0])} → {brief(picks.values[-1])}")
        elif picks.ceiling is not None and picks.seeds and picks.ceiling < 100:
            facts.append(f"no {seeds} can beat {percent(picks.ceiling)}")
        facts += [safe(note) for note in picks.notes if note.startswith("Later")]
        marks = "".join(f'<span class="rx-badge {look}">{text}</span>' for look, text in badges)
        return f"<h4>{title}{marks}</h4><p>{' · '.join(facts)}</p>"

    def _place(self) -> None:
        placed = shown_results(self.state)[0].placed()
        scenario = self.state.scenario.replace(
            seeds=placed.seeds, negative_seeds=placed.negative_seeds
        )
        self.state.change(scenario, tab="watch", step=0)


def _same(first: Result, second: Result) -> bool:
    keys = [(r.selection.method, r.selection.seeds, r.question) for r in (first, second)]
    return keys[0] == keys[1]


def named_curves(state: State) -> list[tuple[str, Result]]:
    """Return the shown and the pinned results, each named by how it differs from the controls."""
    shown = sorted(shown_results(state), key=lambda r: state.methods.index(r.selection.method))
    named = [("", result) for result in shown]
    named += [(f"Pin {count}: ", pin) for count, pin in enumerate(state.pinned, 1)]
    return [(prefix + _name(result, state), result) for prefix, result in named]


def _name(result: Result, state: State) -> str:
    method = result.selection.method
    then, now = result.question, question(state.scenario, state.objective, method)
    differences = [
        _setting(name, result) for name in then if then[name] != now.get(name, then[name])
    ]
    return ", ".join(dict.fromkeys([method_title(method), *differences]))


def _setting(name: str, result: Result) -> str:
    scenario, value = result.scenario, result.question[name]
    if name in _SYMBOLS or name in ("b_min", "b_max", "k"):
        unset = "hard gate" if name == "steepness" else f"{_SYMBOLS.get(name)} per node"
        return unset if value is None else f"{_SYMBOLS.get(name, name)} = {value:g}"
    words: dict[str, Any] = {
        "network": clipped(scenario.title or "another network", 24),
        "diffusion": scenario.model().description,
        "hostile": f"foes {value}",
        "objective": f"for {value}",
        "rng": "another draw",
        "overrides": "other single values",
        "seeds": "other seeds",
        "negative_seeds": counted(len(scenario.negative_seeds), "rumour source"),
    }
    return words[name]


class Curves(View):
    """Harm reduction against k, for each method and each pin, under the ceiling."""

    watches: ClassVar[set[str]] = (RESULT_INPUTS - {"searching"}) | {"pinned"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-curves")
        self._title = html(classes="rx-title")
        self._measure = segments({"Harm": "harm", "Awareness": "own"})
        self.on_change(self._measure, lambda _: self.redraw())
        self._chart, self._legend = html(classes="rx-grow"), html()
        head = box(self._title, self._measure, classes="rx-row rx-apart")
        self.mount(head, self._chart, self._legend)

    def draw(self, changed: set[str]) -> None:
        state, named = self.state, named_curves(self.state)
        reveal(self._measure, state.objective != "harm")
        own = state.objective != "harm" and self._measure.value == "own"
        self._title.value = "Total awareness, as the goal sees it" if own else "Harm removed"
        lines: list[tuple[str, Any, str, str]] = []
        for count, (name, result) in enumerate(named):
            if not own or result.selection.reductions is None:
                values = result.selection.values if own else np.array(result.reductions)
                look = "rx-pinned" if result in state.pinned else ""
                lines.append((name, values, series_colour(count), look))
        fullest = max(shown_results(state), key=lambda r: len(r.reductions), default=None)
        if fullest is not None and (ceilings := fullest.selection.ceilings) is not None and not own:
            lines.insert(0, ("Ceiling for any seeds", ceilings, "", "rx-ceiling"))
        self._chart.value = _chart(
            lines, budget(state.scenario, state.objective), "" if own else "%"
        )
        keys = "".join(
            f'<span><i class="rx-key-line {look}" style="color:{colour}"></i>{safe(name)}'
            f"<b>{brief(values[-1]) if own else percent(values[-1])}</b></span>"
            for name, values, colour, look in lines
        )
        self._legend.value = f'<div class="rx-legend">{keys}</div>'


def _chart(lines: Sequence[tuple[str, Any, str, str]], k: int, unit: str) -> str:
    values = np.concatenate([[0.0], *(line[1] for line in lines)])
    values = values[np.isfinite(values)]
    low, high = (values.min(), values.max()) if values.any() else (0, 100)
    margin = 0.06 * (high - low)
    longest = max([k, 1, *(len(line[1]) - 1 for line in lines)])
    chart = Chart((0, longest), (low - margin * (low < 0), high + margin))
    chart.y_axis(ticks(chart.y, 6), lambda value: brief(value) + unit)
    chart.x_axis(ticks(chart.x, 10, whole=True))
    for name, curve, colour, look in lines:
        curve = np.clip(curve, *chart.y)
        chart.line(np.arange(len(curve)), curve, f"rx-series {look}", colour=colour, tip=name)
        for count in range(1, len(curve) if colour else 0):
            tip = f"{name}, k = {count}: {brief(curve[count])}{unit}"
            chart.dot(count, curve[count], f"rx-pick {look}", colour=colour, tip=tip)
    return chart.html("rx-captioned", "seeds k")


class Picks(View):
    """One method's picks in order, with what each gained."""

    watches: ClassVar[set[str]] = RESULT_INPUTS - {"searching"}

    def __init__(self, state: State) -> None:
        super().__init__(state, "rx-card rx-column rx-picks")
        menu = widgets.Dropdown(tooltip="The method whose picks are shown in detail")
        self._method = self.on_change(menu, lambda method: state.update(detailed=method))
        self._table = html(classes="rx-grow rx-scroll")
        self.mount(box(html("Picks", "rx-title"), menu, classes="rx-row rx-apart"), self._table)

    def draw(self, changed: set[str]) -> None:
        results = shown_results(self.state)
        methods = [method for method in chosen_methods(self.state) if method in self.state.results]
        chosen = results[0].selection.method if results else None
        offer(self._method, [(method_title(method), method) for method in methods], chosen)
        reveal(self._method, len(methods) > 1)
        if not results:
            self._table.value = '<p class="rx-empty">The seeds appear here as they are picked.</p>'
            return
        picks, network = results[0].selection, results[0].scenario.network
        if picks.reductions is None:
            gains = [brief(gain) for gain in picks.gains]
        else:
            gains = [
                percent(gain, 1 if abs(gain) >= 10 else 2) for gain in np.diff(picks.reductions)
            ]
        rows = [
            (
                f"<small>{count}</small>{safe(clipped(seed, 24))}",
                gain,
                f"{network.in_degree[node]:,}",
                f"{network.out_degree[node]:,}",
                fixed(picks.model.susceptibility[node]),
            )
            for count, (seed, gain) in enumerate(zip(picks.seeds, gains, strict=True), 1)
            for node in [network.index(seed)]
        ]
        degrees = [f'<abbr title="{way}-degree">{way}</abbr>' for way in ("in", "out")]
        self._table.value = table(["seed", "gain", *degrees, "λ"], rows)
