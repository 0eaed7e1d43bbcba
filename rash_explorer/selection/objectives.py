"""What a choice of seeds is judged by: Harm, Influence and Blocking."""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from .._arrays import Floats
from .._checks import number
from ..diffusion.model import Model
from ..diffusion.parameters import PerNode, per_node, relative_degree
from ..diffusion.run import Run
from ..errors import InputError
from .scoring.losses import Loss, PowerShortfall, Reach, Shortfall, WorstShortfall

if TYPE_CHECKING:
    import pandas as pd


class Objective(ABC):
    """A number that depends on the final states of a run."""

    name: ClassVar[str]
    sign: ClassVar[int] = 1  # the state at which picks start

    def __call__(self, run: Run) -> float:
        """Return the objective's value for a run."""
        if not isinstance(run, Run):
            raise InputError(
                f"An objective takes a run, not a {type(run).__name__}. "
                "Get one from model.simulate(seeds)."
            )
        loss = self._loss(run.model)
        return self._value(loss, loss.score(self.sign * run.states[-1]))

    @abstractmethod
    def _loss(self, model: Model) -> Loss:
        """Return the score to minimise, as a function of ``sign`` times the final states."""

    def _value(self, loss: Loss, score: float) -> float:
        return loss.value(score)

    def _regime(self, model: Model) -> Model:
        """Return the model on which seeds are chosen."""
        return model


@dataclass(frozen=True)
class Harm(Objective):
    """The weighted shortfall from safety, H = Σ w · max(0, b − x(T))^p. Lower is better.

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
        """Return w and b for every node."""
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
        """Return each node's final ``state``, ``safety`` level, ``shortfall`` and ``weight``."""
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
            f"Harm(p={self.p:g}, beta={self.beta:g}, b_min={self.b_min:g}, "
            f"b_max={self.b_max:g}{''.join(own)})"
        )


class _Spread(Objective):
    """The summed final states, with seeds chosen while every node has the same λ."""

    _susceptibility: ClassVar[float]

    def _loss(self, model: Model) -> Loss:
        ones = np.ones(model.network.n_nodes)
        return Reach(ones, ones)

    def _value(self, loss: Loss, score: float) -> float:
        return -self.sign * score + 0.0

    def _regime(self, model: Model) -> Model:
        return model._with_susceptibility(self._susceptibility)


@dataclass(frozen=True)
class Influence(_Spread):
    """Influence Maximization: with λ = 0 for all, picks start at +1 and maximise Σ x(T)."""

    name = "influence"
    _susceptibility = 0.0


@dataclass(frozen=True)
class Blocking(_Spread):
    """Influence Minimization: with λ = 1 for all, picks start at −1 and minimise Σ x(T).

    Fixed ``seeds``, if there are any, are the message to contain.
    """

    name = "blocking"
    sign = -1
    _susceptibility = 1.0


OBJECTIVES: dict[str, type[Objective]] = {kind.name: kind for kind in (Harm, Influence, Blocking)}
