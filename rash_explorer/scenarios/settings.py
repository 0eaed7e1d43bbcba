"""The names of a scenario's settings, and the checks on their values."""

import contextlib
import inspect
import math
from collections.abc import Mapping
from functools import cache
from typing import Any, Protocol

from .._checks import choice, number, whole_number
from ..diffusion.baselines import BASELINES
from ..diffusion.limits import checked_horizon
from ..diffusion.model import Model, settings_of
from ..diffusion.rash import HOSTILE_SIGNS, Rash
from ..errors import InputError
from ..networks.immutable import FrozenMap
from ..networks.labels import Label, in_order, listing
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from ..selection.objectives import Harm
from .layout import Point

DIFFUSIONS: dict[str, type[Model]] = {"rash": Rash, **BASELINES}
PARAMETERS = {"susceptibility": "λ", "threshold": "θ", "adaptation": "α"}
MEANS = {name: f"mean_{name}" for name in PARAMETERS}
SYMBOLS = PARAMETERS | {MEANS[name]: f"mean {symbol}" for name, symbol in PARAMETERS.items()}
MODEL_SETTINGS = (*PARAMETERS, *MEANS.values(), "horizon", "hostile", "steepness", "rng")
HARM_SETTINGS = ("p", "beta", "b_min", "b_max")
TEXTS = ("title", "question", "story")


class HasDiffusion(Protocol):
    """A scenario, as far as its kind of model goes."""

    @property
    def diffusion(self) -> str | Model: ...


def checked(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return a scenario's fields as plain, immutable values, or raise `InputError`."""
    network, diffusion, focus = given["network"], given["diffusion"], given["focus"]
    if not isinstance(network, SignedNetwork):
        raise InputError(
            f"A scenario needs a SignedNetwork, not a {type(network).__name__}. Make one with "
            "load_dataset, read_network, or SignedNetwork.from_edges or from_networkx. "
            "For a model, use Scenario.from_model."
        )
    harm = Harm(**{name: given[name] for name in HARM_SETTINGS})
    clean: dict[str, Any] = {name: getattr(harm, name) for name in HARM_SETTINGS}
    for name, mean in MEANS.items():
        clean[name] = _one_for_all(name, given[name])
        clean[mean] = None if given[mean] is None else number(mean, given[mean], 0, 1)
        if None not in (clean[name], clean[mean]):
            raise InputError(
                f"Give {name} (one value for all nodes) or {mean} (which keeps their "
                "differences), not both."
            )
    for name in TEXTS:
        if not isinstance(given[name], str):
            raise InputError(f"{name} must be text; got {given[name]!r}.")
    steepness = None if given["steepness"] is None else number("steepness", given["steepness"])
    if steepness == 0:
        raise InputError("steepness must be above 0. For the hard gate, use None.")
    if not isinstance(diffusion, Model):
        choice("diffusion", diffusion, DIFFUSIONS)
    return clean | {
        "layout": _layout(network, given["layout"]),
        "overrides": _overrides(network, given["overrides"]),
        "horizon": checked_horizon(network, given["horizon"]),
        "hostile": choice("hostile", given["hostile"], HOSTILE_SIGNS),
        "steepness": steepness,
        "rng": whole_number("rng", given["rng"]),
        "k": whole_number("k", given["k"]),
        "focus": None if focus is None else _own(network, focus, "focus: node"),
        **_seeds(network, given["seeds"], given["negative_seeds"]),
    }


def model_settings(scenario: HasDiffusion) -> list[str]:
    """Name the settings that act on the scenario's kind of model."""
    kind = scenario.diffusion
    taken = settings_of(kind) if isinstance(kind, Model) else default_arguments(kind)
    return [name for name in MODEL_SETTINGS if name.removeprefix("mean_") in taken]


@cache
def default_arguments(diffusion: str) -> Mapping[str, Any]:
    """Return the arguments of a built-in model, with their defaults."""
    arguments = inspect.signature(DIFFUSIONS[diffusion].__init__).parameters
    return {name: argument.default for name, argument in arguments.items()}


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
