"""The personal information diffusion model."""

import numpy as np

from ..._arrays import Floats
from ..._checks import Rng, choice, number
from ...backends.interrupts import checkpoint
from ...networks.network import SignedNetwork
from ..parameters import PerNode
from .base import Baseline, Contacts


class PID(Baseline):
    """Personal information diffusion (reconstructed): hear, perhaps publish, then forget.

    Seeds are publishers. A node that has not heard becomes an insider when an in-neighbour
    publishes, and takes its stance times the edge's sign. One step later an insider publishes
    or forgets, and one step after publishing it forgets.

    Parameters
    ----------
    network, susceptibility, horizon
        As for `Rash`. λ only weighs nodes in `Harm`.
    publish_positive, publish_negative
        The chance that an insider of each stance publishes. The defaults are our own.
    forgetters
        ``"keep"``: a node's state is its stance from first hearing on. ``"zero"``: it returns to
        0 when the node forgets.
    rng
        Every coin is tossed when the model is built, so a model is one realisation.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([(0, 1, -1), (1, 2, -1)])
    >>> rx.PID(net, publish_negative=1, horizon=3).simulate([0]).trajectory(2)
    array([0., 0., 0., 1.])
    """

    name = "PID"
    title = "Personal information diffusion"

    def __init__(
        self,
        network: SignedNetwork,
        *,
        publish_positive: float = 0.6,
        publish_negative: float = 0.3,
        forgetters: str = "keep",
        susceptibility: PerNode = None,
        horizon: int = 60,
        rng: Rng = 0,
    ) -> None:
        super().__init__(network, susceptibility=susceptibility, horizon=horizon, rng=rng)
        self.publish_positive = number("publish_positive", publish_positive, 0, 1)
        self.publish_negative = number("publish_negative", publish_negative, 0, 1)
        self.forgetters = choice("forgetters value", forgetters, ("keep", "zero"))
        self._coins = self._random.random(network.n_nodes)
        self._contacts = Contacts(network, np.arange(network.n_edges), self._random)

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        states = np.empty((self.horizon + 1, len(start)))
        states[0], stance = start, start.copy()
        publishers, insiders = start != 0, np.zeros(len(start), dtype=bool)
        for t in range(self.horizon):
            checkpoint()
            chance = np.where(stance > 0, self.publish_positive, self.publish_negative)
            willing = insiders & (self._coins < chance)
            insiders, publishers = self._contacts.tell(publishers, stance), willing
            remembering = True if self.forgetters == "keep" else insiders | publishers
            states[t + 1] = np.where(remembering, stance, 0)
        return states
