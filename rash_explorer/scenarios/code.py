"""Python source that repeats a scenario with the public API alone."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..diffusion.model import Model
from ..errors import InputError
from ..networks.labels import Label
from ..networks.nodes import node_labels
from ..selection.objectives import Harm, is_built_in
from ..selection.result import GIVEN, Selection
from .core import ScenarioCore, built_in_diffusion
from .edits import edge_rows
from .literals import source
from .settings import (
    DIFFUSIONS,
    HARM_SETTINGS,
    MEANS,
    PARAMETERS,
    default_arguments,
    model_settings,
)
from .sweeps import Sweep

_MOST_EDGES = 2_000  # more would bury the code, so the network is read from the saved scenario
_LINE = 88
_USED_ATTRIBUTES = (*PARAMETERS, "vulnerability", "safety")


def to_code(
    scenario: ScenarioCore,
    selections: Sequence[Selection],
    explain: tuple[Label, int] | None,
    sweep: Sweep | None,
) -> str:
    """Return the source that `Scenario.to_code` documents."""
    model = _model(scenario, built_in_diffusion(scenario, "written as code"))
    rumours = _keywords(negative_seeds=list(scenario.negative_seeds) or None)
    blocks = [
        _network(scenario),
        model,
        _call("run = model.simulate", [source(list(scenario.seeds)), *rumours]),
        f"harm = {_harm(scenario.objective())}",
        'print(run, f"Harm: {harm(run):.4g}", sep="\\n")',
    ]
    if explain is not None:
        node, step = explain
        scenario.run().explain(node, step)  # fails here, and not in the user's copy
        blocks += ["", f"explanation = run.explain({source(node)}, step={int(step)})"]
        blocks += ["print(explanation)"]
    for count, selection in enumerate(selections, 1):
        name = "selection" if count == 1 else f"selection_{count}"
        blocks += ["", _selection(scenario, selection, name), f"print({name})"]
    if sweep is not None:
        blocks += ["", _sweep(scenario, sweep), "print(grid.to_frame())"]
    body = "\n".join(blocks)
    dates = "import datetime\n\n" if "datetime.date" in body else ""
    return f"{dates}import rash_explorer as rx\n\n{body}\n"


def _network(scenario: ScenarioCore) -> str:
    network = scenario.network
    if scenario.dataset is not None:
        return f"network = rx.load_dataset({source(scenario.dataset)})"
    if network.n_edges > _MOST_EDGES:
        return (
            "# The network is too large to list here. Save the scenario under this name first.\n"
            'network = rx.Scenario.load("scenario.json").network'
        )
    arguments = [_wrapped("[", map(source, edge_rows(network)), "]", depth=1)]
    if alone := node_labels(network, np.flatnonzero(network.in_degree + network.out_degree == 0)):
        arguments.append(_wrapped("nodes=[", map(source, alone), "]", depth=1))
    own = [
        _mapping(f"{source(name)}: ", network.attributes[name], depth=2)
        for name in _USED_ATTRIBUTES
        if name in network.attributes
    ]
    if own:
        arguments.append(_wrapped("attributes={", own, "}", depth=1))
    return _call("network = rx.SignedNetwork.from_edges", arguments)


def _model(scenario: ScenarioCore, diffusion: str) -> str:
    names = model_settings(scenario)
    if any(getattr(scenario, mean) is not None for mean in MEANS.values() if mean in names):
        keywords = _scenario_keywords(scenario, ["diffusion", *names])
        return f"{_call('settings = rx.Scenario', keywords)}\nmodel = settings.model()"
    defaults = default_arguments(diffusion)
    keywords = []
    for name in (name for name in names if name in defaults):
        value = getattr(scenario, name)
        if name in scenario.overrides:
            common = "" if value is None else f"dict.fromkeys(network.nodes, {value}) | "
            keywords.append(_mapping(f"{name}={common}", scenario.overrides[name], depth=1))
        elif name in ("horizon", "hostile") or value != defaults[name]:
            keywords.append(f"{name}={source(value)}")
    return _call(f"model = rx.{DIFFUSIONS[diffusion].__name__}", ["network", *keywords])


def _scenario_keywords(scenario: ScenarioCore, names: Iterable[str]) -> list[str]:
    """Return the arguments of `Scenario` for the overrides, and for those names that are set."""
    plain = ScenarioCore(scenario.network)
    changed = [n for n in names if n == "hostile" or getattr(scenario, n) != getattr(plain, n)]
    overrides = {name: dict(own) for name, own in scenario.overrides.items()}
    settings = {name: getattr(scenario, name) for name in changed}
    return ["network", *_keywords(**settings, overrides=overrides or None)]


def _harm(harm: Harm) -> str:
    if harm.weights is not None or harm.safety is not None:
        raise InputError(
            "A scenario cannot repeat a Harm that has its own weights or safety levels. "
            "Give them to the network as the attributes 'vulnerability' and 'safety'."
        )
    return f"rx.Harm({', '.join(_keywords(**{n: getattr(harm, n) for n in HARM_SETTINGS}))})"


def _selection(scenario: ScenarioCore, selection: Selection, name: str) -> str:
    if not _same_model(selection.model, scenario.model()):
        raise InputError(
            "That selection was made with other settings, so this code would not repeat it. "
            "Select again, or ask the scenario that made it."
        )
    goal, network = selection.objective, scenario.network
    if not is_built_in(goal):
        raise InputError(
            "That selection has an objective of your own, which cannot be written as code. "
            "Leave it out, and copy the call that made it."
        )
    objective = f"rx.{type(goal).__name__}()"
    if isinstance(goal, Harm):
        objective = "harm" if _harm(goal) == _harm(scenario.objective()) else _harm(goal)
    if selection.method == GIVEN:
        others = _keywords(
            fixed_seeds=selection.fixed_seeds or None,
            negative_seeds=selection.negative_seeds or None,
        )
        arguments = ["model", source(selection.seeds), f"objective={objective}", *others]
        return _call(f"{name} = rx.evaluate", arguments)
    free = network.n_nodes - len(selection.fixed_seeds) - len(selection.negative_seeds)
    keywords = _keywords(
        method=selection.method,
        candidates=selection.candidates if len(selection.candidates) < free else None,
        seeds=selection.fixed_seeds or None,
        negative_seeds=selection.negative_seeds or None,
        rng=scenario.rng or None,
    )
    # Thorough search may return fewer seeds than it was allowed, and depends on that budget.
    k = selection.k if selection.method == "thorough" else len(selection.seeds)
    arguments = ["model", str(k), f"objective={objective}", *keywords]
    return _call(f"{name} = rx.select_seeds", arguments)


def _same_model(first: Model, second: Model) -> bool:
    if first is second:
        return True
    settings = (*PARAMETERS, "horizon", "hostile", "steepness", "rng")
    return (
        type(first) is type(second)
        and first.network == second.network
        and all(np.array_equal(getattr(first, n, 0), getattr(second, n, 0)) for n in settings)
    )


def _sweep(scenario: ScenarioCore, sweep: Sweep) -> str:
    swept = sweep.scenario
    if swept.network != scenario.network:
        raise InputError("That sweep is of another network. Sweep this scenario first.")
    built_in_diffusion(swept, "written as code")
    # What the sweep sets need not be written, unless it decides between a mean and one for all.
    skipped = [MEANS[sweep.x], MEANS[sweep.y], *(() if sweep.means else (sweep.x, sweep.y))]
    names = [n for n in ("diffusion", *model_settings(swept), *HARM_SETTINGS) if n not in skipped]
    keywords = _scenario_keywords(swept, names) + _keywords(
        seeds=list(swept.seeds) or None, negative_seeds=list(swept.negative_seeds) or None
    )
    grid = [source(sweep.x), source(sweep.y)]
    grid += _keywords(steps=len(sweep.x_values), means=sweep.means or None)
    return f"{_call('swept = rx.Scenario', keywords)}\n{_call('grid = swept.sweep', grid)}"


def _keywords(**values: Any) -> list[str]:
    return [f"{name}={source(value)}" for name, value in values.items() if value is not None]


def _call(function: str, arguments: Iterable[str]) -> str:
    return _wrapped(f"{function}(", arguments, ")", depth=0)


def _mapping(prefix: str, values: Mapping[Label, Any], depth: int) -> str:
    entries = (f"{source(node)}: {source(value)}" for node, value in values.items())
    return _wrapped(prefix + "{", entries, "}", depth)


def _wrapped(opening: str, items: Iterable[str], closing: str, depth: int) -> str:
    """Put items on one line if they fit, and otherwise on a line each."""
    items, indent = list(items), "    " * depth
    line = opening + ", ".join(items) + closing
    if "\n" not in line and len(indent + line) < _LINE:
        return line
    return "".join([opening, *(f"\n{indent}    {item}," for item in items), f"\n{indent}{closing}"])
