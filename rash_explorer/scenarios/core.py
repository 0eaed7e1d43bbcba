"""The fields of a scenario, and the model and run that follow from them."""

import copy
import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, Self, TypeVar, overload

import numpy as np

from .._arrays import Floats
from .._checks import choice
from ..diffusion.model import Model
from ..diffusion.run import Run
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..selection.objectives import OBJECTIVES, Harm, Objective
from .layout import Point, place
from .means import with_mean
from .own_model import adjusted
from .settings import (
    DIFFUSIONS,
    HARM_SETTINGS,
    MEANS,
    MODEL_SETTINGS,
    PARAMETERS,
    SYMBOLS,
    checked,
    model_settings,
)

# What each cached result is computed from, besides the network.
_INPUTS = {
    "_positions": ("layout",),
    "_plain_model": ("diffusion", *(name for name in MODEL_SETTINGS if name not in SYMBOLS)),
    "_model": ("diffusion", "overrides", *MODEL_SETTINGS),
    "_run": ("diffusion", "overrides", *MODEL_SETTINGS, "seeds", "negative_seeds"),
}


@dataclass(frozen=True, repr=False)
class ScenarioCore:
    """The part of `Scenario` that its edits, sweeps, code and files are built on."""

    network: SignedNetwork
    _: KW_ONLY
    layout: Mapping[Any, Point] | None = None
    diffusion: str | Model = "rash"
    susceptibility: float | None = None
    threshold: float | None = None
    adaptation: float | None = None
    mean_susceptibility: float | None = None
    mean_threshold: float | None = None
    mean_adaptation: float | None = None
    overrides: Mapping[str, Mapping[Any, float]] = field(default_factory=dict)
    horizon: int = 60
    hostile: str = "relay"
    steepness: float | None = None
    rng: int = 0
    beta: float = 0.5
    p: float = 1.0
    b_min: float = 0.1
    b_max: float = 0.5
    k: int = 3
    seeds: Sequence[Label] = ()
    negative_seeds: Sequence[Label] = ()
    title: str = ""
    question: str = field(default="", compare=False)  # files of version 1 have none
    story: str = ""
    focus: Label | None = None
    # The name by which `load_dataset` gives this very network, or None.
    dataset: str | None = field(default=None, init=False, compare=False)

    def __post_init__(self) -> None:
        vars(self).update(checked(vars(self)))

    def replace(self, **changes: Any) -> Self:
        """Return a scenario with some fields changed.

        Parameters
        ----------
        changes
            Any arguments of `Scenario`. One value for all takes the place of a mean, and a mean
            that of one value for all. A new story drops the question that the old one answered.
        """
        settings = [entry.name for entry in dataclasses.fields(self) if entry.init]
        for name in changes:
            choice("setting", name, settings)
        # As lists, because a tuple of seeds could itself be the label of a node.
        implied: dict[str, Any] = {n: list(getattr(self, n)) for n in ("seeds", "negative_seeds")}
        for name, mean in MEANS.items():
            if name in changes or changes.get(mean) is not None:
                implied |= {name: None, mean: None}
        if changes.get("story", self.story) != self.story:
            implied["question"] = ""
        new = dataclasses.replace(self, **implied | changes)
        if new.network is not self.network:
            return new
        for result, inputs in _INPUTS.items():
            if result in vars(self) and all(getattr(new, n) == getattr(self, n) for n in inputs):
                vars(new)[result] = vars(self)[result]
        return named(new, self.dataset)

    @property
    def own_model(self) -> Model | None:
        """The model that `from_model` was given, unless the settings alone describe it."""
        return self.diffusion if isinstance(self.diffusion, Model) else None

    @cached_property
    def _positions(self) -> Floats:
        return place(self.network, self.layout)

    @cached_property
    def _plain_model(self) -> Model:
        """The model with the nodes' own λ, θ and α."""
        shared = {name: getattr(self, name) for name in model_settings(self) if name not in SYMBOLS}
        if isinstance(self.diffusion, Model):
            return adjusted(self.diffusion, self.network, shared)
        return DIFFUSIONS[self.diffusion](self.network, **shared)

    @cached_property
    def _model(self) -> Model:
        changes = {
            name: self._values(name)
            for name in model_settings(self)
            if name in PARAMETERS and (name in self.overrides or level(self, name) is not None)
        }
        return self._plain_model.replace(**changes) if changes else self._plain_model

    def _values(self, parameter: str) -> Floats:
        values, common = own_values(self, parameter).copy(), getattr(self, parameter)
        if common is not None:
            values = np.full_like(values, common)
        elif (mean := getattr(self, MEANS[parameter])) is not None:
            values = with_mean(values, mean)
        for node, value in self.overrides.get(parameter, {}).items():
            values[self.network.index(node)] = value
        return values

    @cached_property
    def _run(self) -> Run:
        return self._model.simulate(list(self.seeds), negative_seeds=list(self.negative_seeds))

    def positions(self) -> Floats:
        """Return where the nodes are drawn: a row (x, y) for each, in node order."""
        return self._positions

    def model(self) -> Model:
        """Return the diffusion model."""
        return self._model

    def run(self) -> Run:
        """Return the run from the scenario's seeds and rumour sources."""
        return self._run

    @overload
    def objective(self) -> Harm: ...
    @overload
    def objective(self, name: str) -> Objective: ...
    def objective(self, name: str = "harm") -> Objective:
        """Return an objective: by default `Harm`, at the scenario's settings.

        Parameters
        ----------
        name
            ``"harm"``, ``"influence"`` or ``"blocking"``.
        """
        if choice("objective", name, OBJECTIVES) == "harm":
            return Harm(**{setting: getattr(self, setting) for setting in HARM_SETTINGS})
        return OBJECTIVES[name]()

    def harm(self) -> float:
        """Return the harm that is left at the end of the run."""
        return self.objective()(self._run)

    @property
    def free(self) -> int:
        """How many nodes could be seeded: all but the rumour sources."""
        return self.network.n_nodes - len(self.negative_seeds)


AnyScenario = TypeVar("AnyScenario", bound=ScenarioCore)


def named(scenario: AnyScenario, dataset: str | None) -> AnyScenario:
    """Record which dataset the network of a scenario that was just built is."""
    vars(scenario)["dataset"] = dataset
    return scenario


def own_values(scenario: ScenarioCore, parameter: str) -> Floats:
    """Return each node's own λ, θ or α: what it has when the scenario sets none."""
    return getattr(scenario._plain_model, parameter)


def level(scenario: ScenarioCore, parameter: str) -> float | None:
    """Return the one value for all, or else the mean, that is set for λ, θ or α."""
    common = getattr(scenario, parameter)
    return getattr(scenario, MEANS[parameter]) if common is None else common


def level_setting(scenario: ScenarioCore, parameter: str) -> str:
    """Name the setting that moves λ, θ or α and keeps any differences that the nodes have."""
    return MEANS[parameter] if getattr(scenario, parameter) is None else parameter


def without_results(scenario: AnyScenario) -> AnyScenario:
    """Return an equal scenario that holds no model or run, and so takes little memory."""
    light = copy.copy(scenario)
    for result in _INPUTS:
        vars(light).pop(result, None)
    return light


def built_in_diffusion(scenario: ScenarioCore, done: str) -> str:
    """Return the name of the scenario's model, or explain why that cannot be ``done`` to it."""
    if isinstance(scenario.diffusion, Model):
        raise InputError(
            f"This scenario cannot be {done}, because it runs a model that you built in Python "
            f"({scenario.diffusion.name}). Share the code that builds it, or switch to RASH or a "
            "baseline."
        )
    return scenario.diffusion
