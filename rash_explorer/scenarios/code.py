"""Python source that repeats a scenario with the public API alone."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..diffusion.model import Model
from ..errors import InputError
from ..networks.labels import Label
from ..networks.nodes import node_labels
from ..selection.objectives import Harm
from ..selection.result import Selection
from .edits import edge_rows
from .settings import DIFFUSIONS, HARM_SETTINGS, PARAMETERS, model_settings
from .values import source

if TYPE_CHECKING:
    from .scenario import Scenario
    from .sweeps import Sweep

_MOST_EDGES = 2_000  # more would bury the code, so the network is read from the saved scenario
_LINE = 88
_USED_ATTRIBUTES = (*PARAMETERS, "vulnerability", "safety")


def to_code(
    scenario: "Scenario",
    selections: Sequence[Selection],
    explain: tuple[Label, int] | None,
    sweep: "Sweep | None",
) -> str:
    """Return the source that `Scenario.to_code` documents."""
    kind = DIFFUSIONS[scenario.diffusion].__name__
    rumours = _keywords(negative_seeds=list(scenario.negative_seeds) or None)
    blocks = [
        _network(scenario),
        _call(f"model = rx.{kind}", ["network", *_model_keywords(scenario)]),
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


def _network(scenario: "Scenario") -> str:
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


def _model_keywords(scenario: "Scenario") -> list[str]:
    defaults = inspect.signature(DIFFUSIONS[scenario.diffusion]).parameters
    keywords = []
    for name in model_settings(scenario):
        value = getattr(scenario, name)
        if name in scenario.overrides:
            common = "" if value is None else f"dict.fromkeys(network.nodes, {value}) | "
            keywords.append(_mapping(f"{name}={common}", scenario.overrides[name], depth=1))
        elif name in ("horizon", "hostile") or value != defaults[name].default:
            keywords.append(f"{name}={source(value)}")
    return keywords


def _harm(harm: Harm) -> str:
    if harm.weights is not None or harm.safety is not None:
        raise InputError(
            "A scenario cannot repeat a Harm that has its own weights or safety levels. "
            "Give them to the network as the attributes 'vulnerability' and 'safety'."
        )
    return f"rx.Harm({', '.join(_keywords(**{n: getattr(harm, n) for n in HARM_SETTINGS}))})"


def _selection(scenario: "Scenario", selection: Selection, name: str) -> str:
    if not _same_model(selection.model, scenario.model()):
        raise InputError(
            "That selection was made with other settings, so this code would not repeat it. "
            "Select again, or ask the scenario that made it."
        )
    goal, network = selection.objective, scenario.network
    objective = f"rx.{type(goal).__name__}()"
    if isinstance(goal, Harm):
        objective = "harm" if _harm(goal) == _harm(scenario.objective()) else _harm(goal)
    free = network.n_nodes - len(selection.fixed_seeds) - len(selection.negative_seeds)
    keywords = _keywords(
        method=selection.method,
        candidates=node_labels(network, selection._pool) if len(selection._pool) < free else None,
        seeds=selection.fixed_seeds or None,
        negative_seeds=selection.negative_seeds or None,
        rng=scenario.rng or None,
    )
    arguments = ["model", str(len(selection.seeds)), f"objective={objective}", *keywords]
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


def _sweep(scenario: "Scenario", sweep: "Sweep") -> str:
    swept = sweep.scenario
    if swept.network != scenario.network:
        raise InputError("That sweep is of another network. Sweep this scenario first.")
    plain = type(swept)(swept.network)
    names = ["diffusion", *model_settings(swept), *HARM_SETTINGS]
    changed = [
        n
        for n in names
        if n not in (sweep.x, sweep.y)
        and (n == "hostile" or getattr(swept, n) != getattr(plain, n))
    ]
    keywords = _keywords(
        **{name: getattr(swept, name) for name in changed},
        overrides={name: dict(own) for name, own in swept.overrides.items()} or None,
        seeds=list(swept.seeds) or None,
        negative_seeds=list(swept.negative_seeds) or None,
    )
    axes = f"{source(sweep.x)}, {source(sweep.y)}, steps={len(sweep.x_values)}"
    return f"{_call('swept = rx.Scenario', ['network', *keywords])}\ngrid = swept.sweep({axes})"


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
