"""Express a user's model as a scenario's settings, and apply changed settings to that model."""

import dataclasses
import inspect
from typing import Any

import numpy as np

from ..diffusion.model import Model, settings_of
from ..errors import InputError
from ..networks.network import SignedNetwork
from .settings import DIFFUSIONS, MODEL_SETTINGS, PARAMETERS


def fields_for(model: Model) -> dict[str, Any]:
    """Return the fields of a scenario that runs just as ``model`` does.

    A built-in model becomes ordinary settings where they can hold all of it, so that it can be
    saved and written as code. Any other model is kept as it is, under ``diffusion``.
    """
    fields = {"network": model.network, "diffusion": model, **_shared_settings(model)}
    name = next((name for name, kind in DIFFUSIONS.items() if type(model) is kind), None)
    if name is None or _has_more_than_settings(model):
        return fields
    usual = DIFFUSIONS[name](model.network, **_shared_settings(model))
    attributes: dict[str, Any] = {}
    for parameter in PARAMETERS.keys() & settings_of(model):
        values = getattr(model, parameter)
        if np.array_equal(values, getattr(usual, parameter)):
            continue
        if values.min() == values.max():
            fields[parameter] = float(values[0])
        else:
            attributes[parameter] = dict(zip(model.network.nodes, values.tolist(), strict=True))
    if attributes:
        attributes = {**model.network.attributes, **dict(sorted(attributes.items()))}
        fields["network"] = dataclasses.replace(model.network, attributes=attributes)
    return fields | {"diffusion": name}


def adjusted(model: Model, network: SignedNetwork, settings: dict[str, Any]) -> Model:
    """Return a user's model on ``network`` with ``settings``: the model itself if it has them."""
    given = _shared_settings(model)
    changes = {name: value for name, value in settings.items() if value != given[name]}
    if network != model.network:
        if "network" not in inspect.signature(type(model).__init__).parameters:
            raise InputError(
                f"{model.name} cannot be moved to an edited network, because its constructor has "
                "no argument called network. Edit the network in Python, and build it again."
            )
        changes["network"] = network
    return model.replace(**changes) if changes else model


def _shared_settings(model: Model) -> dict[str, Any]:
    """Return the settings that are not per node. A scenario's ``rng`` is a whole number."""
    shared = {name: getattr(model, name) for name in settings_of(model) if name not in PARAMETERS}
    if not _is_whole(shared.get("rng", 0)):
        shared["rng"] = 0
    return shared


def _has_more_than_settings(model: Model) -> bool:
    """Tell whether a built-in model would lose something if it were built again from settings."""
    arguments = inspect.signature(type(model).__init__).parameters.values()
    others = [one for one in arguments if one.name not in ("self", "network", *MODEL_SETTINGS)]
    # RASH draws only θ, whose values can be kept. A baseline's other draws cannot.
    repeatable = type(model) is DIFFUSIONS["rash"] or _is_whole(getattr(model, "rng", 0))
    return (
        not repeatable
        or any(getattr(model, one.name) != one.default for one in others)
        or any(callable(value) for value in vars(model).values())
    )


def _is_whole(rng: object) -> bool:
    return isinstance(rng, int | np.integer)
