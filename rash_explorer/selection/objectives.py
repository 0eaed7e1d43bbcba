"""What a choice of seeds is judged by: Harm, Influence, Blocking, or any function of a run."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .._arrays import Array, Floats
from .._checks import choice, number
from .._overrides import Unchanged, overrides
from ..diffusion.baselines.base import Baseline
from ..diffusion.model import Model
from ..diffusion.parameters import PerNode, per_node, relative_degree
from ..diffusion.run import Run
from ..errors import InputError
from .scoring.losses import Loss, PowerShortfall, Reach, Shortfall, WorstShortfall

if TYPE_CHECKING:
    import pandas as pd


class Objective(Unchanged, ABC):
    """A number that judges a run."""

    name: str
    sign: ClassVar[int] = 1  # the state at which picks start
    _direction: ClassVar[int] = 1  # 1 if a lower value is better, and −1 if a higher one is

    def __call__(self, run: Run) -> float:
        """Return the objective's value for a run.

        Parameters
        ----------
        run
            What ``model.simulate`` returned.
        """
        if not isinstance(run, Run):
            raise InputError(
                f"An objective takes a run, not a {type(run).__name__}. "
                "Get one from model.simulate(seeds)."
            )
        loss = self._loss(run.model)
        return self._value(loss, loss.score(self.sign * run.states[-1]))

    @abstractmethod
    def _loss(self, model: Model) -> Loss:
        """Return the built-in score to minimise, a function of ``sign`` times the final states."""

    def _value(self, loss: Loss, score: float) -> float:
        return self._direction * loss.value(score) + 0.0

    def _regime(self, model: Model) -> Model:
        """Return the model on which seeds are chosen."""
        return model


@dataclass(frozen=True)
class Harm(Objective):
    """The weighted shortfall from safety, H = Σ w · max(0, b − x(T))^p. Lower is better.

    To judge runs in another way, pass any function of a run as ``objective=``, or subclass this
    and override ``__call__``.

    Parameters
    ----------
    p
        At least 1. A larger p cares more about the worst off, and ``math.inf`` only about the
        largest shortfall among nodes with w > 0.
    beta
        β in [0, 1]. The safety level is b = b_min + (b_max − b_min)(β λ + (1 − β) ι), where the
        isolation ι is 1 − in-degree / largest in-degree.
    b_min, b_max
        The range of safety levels, within [0, 1].
    weights, safety
        Your own w ≥ 0 and b in [0, 1]: a number, an array in node order, or a mapping by label.
        Nodes that are left out take the network's ``vulnerability`` and ``safety`` attributes,
        if it has them, and otherwise w = λ and the b above.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> model = rx.Rash(rx.SignedNetwork.from_edges([("ana", "bo", -1.0)]))
    >>> round(rx.Harm()(model.simulate([])), 3)
    0.3
    >>> rx.Harm()(model.simulate(["ana"]))
    0.0
    """

    name = "harm"

    p: float = 1.0
    _: KW_ONLY
    beta: float = 0.5
    b_min: float = 0.1
    b_max: float = 0.5
    weights: PerNode = None
    safety: PerNode = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", number("p", self.p, 1, finite=False))
        for name in ("beta", "b_min", "b_max"):
            object.__setattr__(self, name, number(name, getattr(self, name), 0, 1))
        if self.b_min > self.b_max:
            raise InputError(
                f"b_min ({self.b_min:g}) is above b_max ({self.b_max:g}). "
                "Lower b_min or raise b_max."
            )

    def levels(self, model: Model) -> tuple[Floats, Floats]:
        """Return the weight w and the safety level b of every node, in node order.

        Parameters
        ----------
        model
            The model whose network and λ they are worked out from.
        """
        net, susceptibility = model.network, model.susceptibility
        risk = self.beta * susceptibility + (1 - self.beta) * (1 - relative_degree(net))
        weights = per_node(
            net,
            "weights",
            self.weights,
            {"susceptibility": lambda: susceptibility},
            attribute="vulnerability",
            high=math.inf,
        )
        estimate = self.b_min + (self.b_max - self.b_min) * risk
        return weights, per_node(net, "safety", self.safety, {"risk": lambda: estimate})

    def _loss(self, model: Model) -> Loss:
        weights, safety = self.levels(model)
        if self.p == 1:
            return Shortfall(weights, safety)
        if self.p == math.inf:
            return WorstShortfall(weights, safety)
        return PowerShortfall(weights, safety, p=self.p)

    def breakdown(self, run: Run) -> "pd.DataFrame":
        """Return each node's final ``state``, ``safety`` level, ``shortfall`` and ``weight``.

        Parameters
        ----------
        run
            What ``model.simulate`` returned.
        """
        import pandas as pd

        weights, safety = self.levels(run.model)
        state = run.states[-1]
        return pd.DataFrame(
            {
                "state": state,
                "safety": safety,
                "shortfall": np.maximum(safety - state, 0),
                "weight": weights,
            },
            index=pd.Index(run.model.network.nodes, name="node", tupleize_cols=False),
        )

    def __repr__(self) -> str:
        own = [f", {name}=…" for name in ("weights", "safety") if getattr(self, name) is not None]
        return (
            f"{type(self).__name__}(p={self.p:g}, beta={self.beta:g}, b_min={self.b_min:g}, "
            f"b_max={self.b_max:g}{''.join(own)})"
        )


class _SummedStates(Objective):
    """The summed final states, with seeds chosen while every node has the same λ."""

    _susceptibility: ClassVar[float]

    def _loss(self, model: Model) -> Loss:
        ones = np.ones(model.network.n_nodes)
        return Reach(ones, ones)

    def _regime(self, model: Model) -> Model:
        if isinstance(model, Baseline):  # its rule makes no use of λ
            return model
        return model.replace(susceptibility=self._susceptibility)


@dataclass(frozen=True)
class Influence(_SummedStates):
    """Influence Maximization: with λ = 0 for all, picks start at +1 and maximise Σ x(T)."""

    name = "influence"
    _direction = -1
    _susceptibility = 0.0


@dataclass(frozen=True)
class Blocking(_SummedStates):
    """Influence Minimization: with λ = 1 for all, picks start at −1 and minimise Σ x(T).

    Fixed ``seeds``, if there are any, are the message to contain.
    """

    name = "blocking"
    sign = -1
    _susceptibility = 1.0


@dataclass(frozen=True, repr=False)
class FunctionObjective(Objective):
    """A user's function of a run, of which lower values are better."""

    function: Callable[[Run], float]

    def __post_init__(self) -> None:
        name = getattr(self.function, "__name__", "")
        object.__setattr__(self, "name", name if name.isidentifier() else "objective")

    def __call__(self, run: Run) -> float:
        """Return the function's value for a run."""
        return self.function(run)

    def _loss(self, model: Model) -> Loss:
        return Harm()._loss(model)  # only its weights are used, by the heuristics

    def __repr__(self) -> str:
        return "your own objective" if self.name == "objective" else f"{self.name}(run)"


class OpaqueLoss(Shortfall):
    """Stands for a user's objective, whose scores only whole runs can give.

    It compares scores and tells the heuristics who is vulnerable, but cannot score states.
    """

    def terms(self, states: Array, rows: Any = None) -> Array:
        raise TypeError("A user's objective has no terms for single nodes: use score_of.")


OBJECTIVES: dict[str, type[Objective]] = {kind.name: kind for kind in (Harm, Influence, Blocking)}
ObjectiveLike = Objective | Callable[[Run], float] | str | None


def as_objective(objective: ObjectiveLike) -> Objective:
    """Return the objective that an ``objective=`` argument stands for."""
    if objective is None:
        return Harm()
    if isinstance(objective, str):
        return OBJECTIVES[choice("objective", objective, OBJECTIVES)]()
    if isinstance(objective, Objective):
        return objective
    if isinstance(objective, type) or not callable(objective):
        raise InputError(
            "objective must be rx.Harm(), rx.Influence(), rx.Blocking() or a function of a run; "
            f"got {objective!r}."
        )
    return FunctionObjective(objective)


def is_built_in(objective: Objective) -> bool:
    """Tell whether an objective is one of ours, unchanged, as fast paths and bounds assume."""
    return not (
        isinstance(objective, FunctionObjective) or overrides(objective, "__call__", "levels")
    )


def loss_for(objective: Objective, model: Model) -> Loss:
    """Return an objective as arrays. That of a user's objective cannot score states."""
    loss = objective._loss(model)
    return loss if is_built_in(objective) else OpaqueLoss(loss.weights, loss.safety)


def chosen_on(objective: Objective, model: Model) -> Model:
    """Return the model on which an objective picks seeds: Influence and Blocking set every λ."""
    return objective._regime(model)


def score_of(objective: Objective, loss: Loss, run: Run) -> float:
    """Return a run's score, which is ordered like the objective with lower always better."""
    if not isinstance(loss, OpaqueLoss):
        return loss.score(objective.sign * run.states[-1])
    value: Any = objective(run)
    if isinstance(value, np.ndarray | np.bool_) and value.ndim == 0:
        value = value.item()
    if not (isinstance(value, Real) and math.isfinite(value)):
        got = (
            f"an array of shape {value.shape}"
            if np.ndim(value) and hasattr(value, "shape")
            else repr(value)
        )
        raise InputError(
            f"The objective must return one finite number, but for the seeds {run.seeds} it "
            f"returned {got}. To rule a set out, return a large number."
        )
    return objective._direction * float(value)
