"""The signed independent cascade."""

import numpy as np

from ..._arrays import Floats
from ..._checks import Rng, number
from ...backends.interrupts import checkpoint
from ...networks.network import SignedNetwork
from ..parameters import PerNode
from .base import Baseline, Contacts, edge_shares


class SNIC(Baseline):
    """Signed independent cascade: one chance per edge, and a stance for good.

    A newly active node tries each inactive out-neighbour once. On success the neighbour takes
    its state times the edge's sign. Of simultaneous successes, one is drawn uniformly.

    Parameters
    ----------
    network, susceptibility, horizon
        As for `Rash`. λ only weighs nodes in `Harm`.
    probability
        The chance of success on every edge. By default, an edge's share of the strengths into
        its target.
    rng
        Every coin is tossed when the model is built, so a model is one realisation of the
        cascade. Average over several values of ``rng`` for an expectation.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([(0, 1, -1), (1, 2, -1)])
    >>> rx.SNIC(net, probability=1).simulate([0]).states[-1]
    array([ 1., -1.,  1.])
    """

    name = "SNIC"
    title = "Signed independent cascade"
    reconstructed = False

    def __init__(
        self,
        network: SignedNetwork,
        *,
        probability: float | None = None,
        susceptibility: PerNode = None,
        horizon: int = 60,
        rng: Rng = 0,
    ) -> None:
        super().__init__(network, susceptibility=susceptibility, horizon=horizon, rng=rng)
        self.probability = None if probability is None else number("probability", probability, 0, 1)
        chance = edge_shares(network) if self.probability is None else self.probability
        live = np.flatnonzero(self._random.random(network.n_edges) < chance)
        self._contacts = Contacts(network, live, self._random)

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        states = np.empty((self.horizon + 1, len(start)))
        states[0], newly_active = start, start != 0
        for t in range(self.horizon):
            checkpoint()
            states[t + 1] = states[t]
            newly_active = self._contacts.tell(newly_active, states[t + 1])
        return states
