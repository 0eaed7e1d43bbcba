"""What every diffusion model offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar

import numpy as np

from .._arrays import Floats, Indices, frozen
from .._checks import choice, whole_number
from .._html import card
from ..backends import BACKENDS
from ..errors import InputError
from ..networks.labels import Label, listing
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from .parameters import PerNode, hostile_share, per_node
from .run import Run

Nodes = Iterable[Label] | Label


class Model(ABC):
    """A rule that turns starting states into a trajectory. Models are immutable.

    A model gives the same run whenever it gets the same seeds: any randomness is fixed when it
    is built.
    """

    name: ClassVar[str]

    def __init__(
        self, network: SignedNetwork, *, susceptibility: PerNode = None, horizon: int = 60
    ) -> None:
        if not isinstance(network, SignedNetwork):
            raise InputError(
                f"{self.name} needs a SignedNetwork, not a {type(network).__name__}. Make one with "
                "load_dataset, read_network, or SignedNetwork.from_edges or from_networkx."
            )
        self.network = network
        self.horizon = whole_number("horizon", horizon)
        # Every model carries λ, because Harm weighs nodes by it.
        self.susceptibility = per_node(
            network,
            "susceptibility",
            susceptibility,
            {"hostile-share": lambda: hostile_share(network)},
        )

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__:
            raise AttributeError(f"A model is immutable: make a new one with another {name}.")
        super().__setattr__(name, value)

    def simulate(
        self, seeds: Nodes = (), *, negative_seeds: Nodes = (), backend: str = "auto"
    ) -> Run:
        """Run the model for T steps.

        Parameters
        ----------
        seeds, negative_seeds
            The labels of the nodes that start at +1 and at −1. All others start at 0.
        backend
            ``"auto"``, ``"numpy"``, ``"numba"`` or ``"cupy"``.
        """
        choice("backend", backend, BACKENDS)
        positive, negative, start = self._start(seeds, negative_seeds)
        states = frozen(self._trajectory(start, backend))
        return Run(
            self, node_labels(self.network, positive), node_labels(self.network, negative), states
        )

    def _start(self, seeds: Nodes, negative_seeds: Nodes) -> tuple[Indices, Indices, Floats]:
        """Return the positions of both kinds of seed, and the states at t = 0."""
        positive = node_positions(self.network, seeds, "Seed")
        negative = node_positions(self.network, negative_seeds, "Negative seed")
        if both := node_labels(self.network, np.intersect1d(positive, negative)):
            raise InputError(
                f"A node cannot start at both +1 and −1, but {listing(both)} is in both seeds and "
                "negative_seeds. Remove it from one."
            )
        start = np.zeros(self.network.n_nodes)
        start[positive], start[negative] = 1, -1
        return positive, negative, start

    @abstractmethod
    def _trajectory(self, start: Floats, backend: str) -> Floats:
        """Return the states at every step, with shape (T + 1, n)."""

    def _with_susceptibility(self, value: float) -> "Model":
        """Return the model with one λ for all. A rule that makes no use of λ stays as it is."""
        return self

    @property
    def description(self) -> str:
        """The model in a few words, for titles and captions."""
        return self.name

    def __repr__(self) -> str:
        return f"<{self.description} on {self.network.n_nodes:,} nodes, T = {self.horizon}>"

    def _facts(self) -> list[tuple[str, object]]:
        return [("Nodes", f"{self.network.n_nodes:,}"), ("Horizon T", self.horizon)]

    def _repr_html_(self) -> str:
        return card(self.description, self._facts())
