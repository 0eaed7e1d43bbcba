"""What the baseline models share."""

from typing import ClassVar

import numpy as np

from ..._arrays import Floats, Indices, Mask
from ..._checks import Rng, generator
from ...errors import InputError
from ...networks.network import SignedNetwork
from ..model import Model
from ..parameters import PerNode


class Baseline(Model):
    """A rival of RASH. It makes no use of λ, but carries it so that `Harm` can score its runs."""

    title: ClassVar[str]  # the name in full
    reconstructed: ClassVar[bool] = True
    _settings: ClassVar[tuple[str, ...]] = (*Model._settings, "rng")

    def __init__(
        self,
        network: SignedNetwork,
        *,
        susceptibility: PerNode = None,
        horizon: int = 60,
        rng: Rng = 0,
    ) -> None:
        super().__init__(network, susceptibility=susceptibility, horizon=horizon)
        self.rng = self._replaced.get("rng", rng)
        self._random = generator(self.rng)

    def step(self, state: Floats, t: int) -> Floats:
        """Refuse: a baseline's next states also depend on how the run came to these.

        Parameters
        ----------
        state, t
            As for `Model.step`.
        """
        raise InputError(
            f"{self.name} runs as a whole, and has no single step to call. Use simulate, or write "
            "the rule that you want as a subclass of rx.Model."
        )

    @property
    def description(self) -> str:
        """The model in a few words, which say whether it is a reconstruction."""
        return f"{self.name} (reconstructed)" if self.reconstructed else self.name

    def _facts(self) -> list[tuple[str, object]]:
        return [("Model", self.title), *super()._facts()]


def edge_shares(network: SignedNetwork) -> Floats:
    """Return ā for each edge: its strength over the sum of the strengths into its target."""
    strength = abs(network.weights)
    return strength / np.bincount(network.targets, strength, network.n_nodes)[network.targets]


class Contacts:
    """Edges that pass a stance on, in a random order that settles simultaneous arrivals."""

    def __init__(self, network: SignedNetwork, edges: Indices, random: np.random.Generator) -> None:
        edges = random.permutation(edges)
        self._sources, self._targets = network.sources[edges], network.targets[edges]
        self._signs = np.sign(network.weights[edges])

    def tell(self, speakers: Mask, stance: Floats) -> Mask:
        """Give a stance, in place, to each node without one that a speaker reaches. Return them."""
        told = np.zeros(len(stance), dtype=bool)
        if speakers.any():
            edges = np.flatnonzero(speakers[self._sources])
            edges = edges[stance[self._targets[edges]] == 0]
            listeners, first = np.unique(self._targets[edges], return_index=True)
            edges = edges[first]
            stance[listeners] = self._signs[edges] * stance[self._sources[edges]]
            told[listeners] = True
        return told
