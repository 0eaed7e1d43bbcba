"""Check a scenario's settings, and turn them into the arguments of its model."""

import contextlib
import inspect
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .._checks import choice, number, whole_number
from ..diffusion.baselines import BASELINES
from ..diffusion.model import Model
from ..diffusion.rash import HOSTILE_SIGNS, Rash
from ..errors import InputError
from ..networks.immutable import FrozenMap
from ..networks.labels import Label, in_order, listing
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from ..selection.objectives import Harm
from .layout import Point

if TYPE_CHECKING:
    from .scenario import Scenario

DIFFUSIONS: dict[str, type[Model]] = {"rash": Rash, **BASELINES}
PARAMETERS = {"susceptibility": "λ", "threshold": "θ", "adaptation": "α"}
MODEL_SETTINGS = (*PARAMETERS, "horizon", "hostile", "steepness", "rng")
HARM_SETTINGS = ("p", "beta", "b_min", "b_max")
LONGEST_HORIZON = 10_000  # a run keeps every step, and a file must not be able to exhaust memory


def checked(scenario: "Scenario") -> dict[str, Any]:
    """Return a scenario's fields as plain, immutable values, or raise `InputError`."""
    network = scenario.network
    if not isinstance(network, SignedNetwork):
        raise InputError(
            f"A scenario needs a SignedNetwork, not a {type(network).__name__}. Make one with "
            "load_dataset, read_network, or SignedNetwork.from_edges or from_networkx."
        )
    harm = Harm(**{name: getattr(scenario, name) for name in HARM_SETTINGS})
    clean: dict[str, Any] = {name: getattr(harm, name) for name in HARM_SETTINGS}
    for name in PARAMETERS:
        clean[name] = _one_for_all(name, getattr(scenario, name))
    for name in ("title", "story"):
        if not isinstance(getattr(scenario, name), str):
            raise InputError(f"{name} must be text; got {getattr(scenario, name)!r}.")
    steepness = None if scenario.steepness is None else number("steepness", scenario.steepness)
    if steepness == 0:
        raise InputError("steepness must be above 0. For the hard gate, use None.")
    focus = scenario.focus
    return clean | {
        "layout": _layout(network, scenario.layout),
        "diffusion": choice("diffusion", scenario.diffusion, DIFFUSIONS),
        "overrides": _overrides(network, scenario.overrides),
        "horizon": whole_number("horizon", scenario.horizon, 0, LONGEST_HORIZON),
        "hostile": choice("hostile", scenario.hostile, HOSTILE_SIGNS),
        "steepness": steepness,
        "rng": whole_number("rng", scenario.rng),
        "k": whole_number("k", scenario.k),
        "focus": None if focus is None else _own(network, focus, "focus: node"),
        **_seeds(network, scenario.seeds, scenario.negative_seeds),
    }


def model_settings(scenario: "Scenario") -> list[str]:
    """Name the settings that the scenario's kind of model takes."""
    taken = inspect.signature(DIFFUSIONS[scenario.diffusion]).parameters
    return [name for name in MODEL_SETTINGS if name in taken]


def model_arguments(scenario: "Scenario") -> dict[str, Any]:
    """Return the keyword arguments of the scenario's model."""
    arguments = {}
    for name in model_settings(scenario):
        value = getattr(scenario, name)
        if own := scenario.overrides.get(name):
            common = {} if value is None else dict.fromkeys(scenario.network.nodes, value)
            value = common | dict(own)
        arguments[name] = value
    return arguments


def point(node: Label, position: Any) -> Point:
    """Return a node's position as two finite numbers."""
    try:
        x, y = (number("position", value, -math.inf) for value in position)
    except (TypeError, ValueError):
        raise InputError(
            f"The position of node {node!r} must be two finite numbers (x, y); got {position!r}."
        ) from None
    return x, y


def signed_strength(source: Label, target: Label, weight: Any) -> float:
    """Return an edge's weight as a finite number other than 0."""
    with contextlib.suppress(InputError):
        if value := number("weight", weight, -math.inf):
            return value
    raise InputError(
        f"The edge from {source!r} to {target!r} needs a weight above 0 (supportive) or below 0 "
        f"(hostile); got {weight!r}."
    )


def _one_for_all(name: str, value: Any) -> float | None:
    if hasattr(value, "items"):
        raise InputError(
            f"A scenario's {name} is one number for all, or None. "
            f"Give single nodes their own with overrides={{{name!r}: {{node: value}}}}."
        )
    return None if value is None else number(name, value, 0, 1)


def _own(network: SignedNetwork, label: Any, role: str) -> Label:
    """Return the network's own spelling of a label: 1 for ``numpy.int64(1)``."""
    return network.nodes[network.index(label, role=role)]


def _entries(name: str, mapping: Any) -> Any:
    if not hasattr(mapping, "items"):
        raise InputError(f"{name} must be a mapping, such as a dict; got {type(mapping).__name__}.")
    return mapping.items()


def _layout(network: SignedNetwork, layout: Any) -> Mapping[Label, Point] | None:
    if layout is None:
        return None
    entries = _entries("layout", layout)
    points = {_own(network, node, "layout: node"): point(node, at) for node, at in entries}
    return FrozenMap(points) if points else None


def _overrides(network: SignedNetwork, overrides: Any) -> Mapping[str, Mapping[Label, float]]:
    clean = {}
    for name, values in _entries("overrides", overrides):
        choice("parameter", name, PARAMETERS)
        own = {
            _own(network, node, f"{name}: node"): number(f"{name} of node {node!r}", value, 0, 1)
            for node, value in _entries(f"overrides[{name!r}]", values)
        }
        if own:
            clean[name] = FrozenMap(own)
    return FrozenMap(clean)


def _seeds(network: SignedNetwork, seeds: Any, negative_seeds: Any) -> dict[str, tuple[Label, ...]]:
    positive = node_labels(network, node_positions(network, seeds, "Seed"))
    negative = node_labels(network, node_positions(network, negative_seeds, "Negative seed"))
    if both := in_order(set(positive) & set(negative)):
        raise InputError(
            f"{listing(both)} cannot be both a seed and a rumour source. Remove it from seeds or "
            "from negative_seeds."
        )
    return {"seeds": tuple(positive), "negative_seeds": tuple(negative)}
