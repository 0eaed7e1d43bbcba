"""One run of a model, and what it counts."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

import numpy as np

from .._arrays import Floats, Indices, Mask, frozen
from .._html import card
from ..networks.labels import Label, listing
from ..networks.network import SignedNetwork
from .explanation import EPSILON, Explanation

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

ACTIVE = 1e-3  # a node that ends here or above is activated


class _RunnableModel(Protocol):
    """What a run asks of the `Model` that made it."""

    network: SignedNetwork
    horizon: int

    @property
    def description(self) -> str: ...
    def _explain(self, states: Floats, node: Label, step: int) -> Explanation: ...
    def _open_gates(self, state: Floats) -> Mask: ...


M = TypeVar("M", bound=_RunnableModel)


@dataclass(frozen=True, eq=False, repr=False)
class Run(Generic[M]):
    """The whole trajectory from one set of seeds. `Model.simulate` makes it.

    Attributes
    ----------
    model
        The model that ran.
    seeds, negative_seeds
        The labels of the nodes that started at +1 and at −1.
    states
        A read-only array of shape (T + 1, n), with columns in the order of ``network.nodes``.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("troll", "ana", -1.0)])
    >>> model = rx.Rash(net, adaptation={"ana": 0.4}, horizon=3)
    >>> run = model.simulate(["ana"], negative_seeds=["troll"])
    >>> run.trajectory("ana").round(2)
    array([ 1.  ,  0.3 , -0.13, -0.38])
    >>> run.reversed_nodes
    {'ana': 2}
    """

    model: M
    seeds: list[Label]
    negative_seeds: list[Label]
    states: Floats

    def trajectory(self, node: Label) -> Floats:
        """Return one node's states, from t = 0 to T.

        Parameters
        ----------
        node
            The node's label.
        """
        return self.states[:, self.model.network.index(node)]

    @cached_property
    def reversal_steps(self) -> Indices:
        """The step at which each node first reversed, and 0 where it never did."""
        first = np.zeros(self.states.shape[1], dtype=np.intp)
        was_positive = np.zeros(self.states.shape[1], dtype=bool)
        for t, state in enumerate(self.states):
            first[was_positive & (state < -EPSILON) & (first == 0)] = t
            was_positive |= state > EPSILON
        return frozen(first)

    @property
    def reversed_nodes(self) -> dict[Label, int]:
        """Nodes that were positive and later negative, each with the step of its first reversal."""
        steps = self.reversal_steps
        return {self.model.network.nodes[i]: int(steps[i]) for i in np.flatnonzero(steps)}

    @cached_property
    def reversals(self) -> Indices:
        """How many nodes have reversed by each step. A node counts once."""
        steps = self.reversal_steps
        return frozen(np.bincount(steps[steps > 0], minlength=len(self.states)).cumsum())

    def _suppressed(self, t: int) -> Mask:
        return (self.states[t] > EPSILON) & (self.states[t + 1] < self.states[t] - EPSILON)

    @cached_property
    def suppressions(self) -> Indices:
        """How often a positive state has fallen by each step, plain fading included."""
        counts = [self._suppressed(t).sum() for t in range(self.model.horizon)]
        return frozen(np.cumsum([0, *counts]))

    @cached_property
    def open_gate_suppressions(self) -> Indices:
        """Those of `suppressions` that happened under pressure, with |z| ≥ θ. RASH only."""
        steps = enumerate(self.states[:-1])
        counts = [(self._suppressed(t) & self.model._open_gates(x)).sum() for t, x in steps]
        return frozen(np.cumsum([0, *counts]))

    @property
    def activated(self) -> int:
        """How many nodes end at 0.001 or above."""
        return int(np.count_nonzero(self.states[-1] >= ACTIVE))

    def explain(self, node: Label, step: int = 0) -> Explanation:
        """Take one update apart into its five stages. Only RASH's own rule has them.

        Parameters
        ----------
        node
            The node's label.
        step
            The update explained is the one from this step to the next.
        """
        return self.model._explain(self.states, node, step)

    def to_frame(self) -> "pd.DataFrame":
        """Return the states as a table, with a row per step and a column per node."""
        import pandas as pd

        return pd.DataFrame(
            self.states.copy(),
            index=pd.RangeIndex(len(self.states), name="step"),
            columns=pd.Index(self.model.network.nodes, name="node", tupleize_cols=False),
        )

    def plot(self, **options: Any) -> "Figure":
        """Draw the run.

        Parameters
        ----------
        options
            Those of `rash_explorer.plots.plot_run`.
        """
        from ..plots import plot_run

        return plot_run(self, **options)

    def _facts(self) -> list[tuple[str, object]]:
        return [
            ("Seeds", listing(self.seeds)),
            ("Negative seeds", listing(self.negative_seeds)),
            ("Activated", f"{self.activated:,} of {self.states.shape[1]:,} nodes"),
            ("Reversed", f"{self.reversals[-1]:,}"),
            ("Suppressions", f"{self.suppressions[-1]:,}"),
        ]

    def __repr__(self) -> str:
        return (
            f"<Run of {self.model.description}, T = {self.model.horizon}: {self.activated:,} "
            f"activated, {self.reversals[-1]:,} reversed, {self.suppressions[-1]:,} suppressions>"
        )

    def _repr_html_(self) -> str:
        return card(f"Run of {self.model.description}, T = {self.model.horizon}", self._facts())
