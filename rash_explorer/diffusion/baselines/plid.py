"""The polarity-related linear influence diffusion model."""

import numpy as np

from ..._arrays import Floats
from ..._checks import Rng, number
from ...backends.interrupts import checkpoint
from ...networks.network import SignedNetwork
from ..model import Nodes, starting_states
from ..parameters import PerNode, incoming
from .base import Baseline, edge_shares


class PLID(Baseline):
    """Polarity-related linear influence diffusion (reconstructed): two damped linear flows.

    Each node has a positive influence p and a negative one n. A supportive edge passes on its
    share of each, and a hostile edge swaps them. Seeds are held at (1, 0) and negative seeds at
    (0, 1). A run's state is p − n; `polarities` gives the two apart.

    Parameters
    ----------
    network, susceptibility, horizon
        As for `Rash`. λ only weighs nodes in `Harm`.
    damping
        The share of influence that survives a hop. The default is our own.
    rng
        Accepted like every model's. Nothing here is random.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([(0, 1, 1), (0, 2, 1), (1, 2, -3)])
    >>> rx.PLID(net, damping=0.8, horizon=2).simulate([0]).trajectory(2).round(2)
    array([ 0.  ,  0.2 , -0.28])
    """

    name = "PLID"
    title = "Polarity-related linear influence diffusion"

    def __init__(
        self,
        network: SignedNetwork,
        *,
        damping: float = 0.85,
        susceptibility: PerNode = None,
        horizon: int = 60,
        rng: Rng = 0,
    ) -> None:
        super().__init__(network, susceptibility=susceptibility, horizon=horizon, rng=rng)
        self.damping = number("damping", damping, 0, 1)
        self._signed = incoming(
            network, self.damping * np.sign(network.weights) * edge_shares(network)
        )

    def polarities(self, seeds: Nodes = (), *, negative_seeds: Nodes = ()) -> tuple[Floats, Floats]:
        """Return p and n at every step, each with shape (T + 1, n).

        Parameters
        ----------
        seeds, negative_seeds
            As for `simulate`.
        """
        start = starting_states(self, seeds, negative_seeds)[2]
        # p − n follows the signed shares, and p + n the same shares without their signs.
        net, total = self._flow(start, signed=True), self._flow(abs(start), signed=False)
        return (total + net) / 2, (total - net) / 2

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        return self._flow(start, signed=True)

    def _flow(self, start: Floats, *, signed: bool) -> Floats:
        matrix = self._signed if signed else abs(self._signed)
        states = np.empty((self.horizon + 1, len(start)))
        states[0] = start
        for t in range(self.horizon):
            checkpoint()
            states[t + 1] = np.where(start != 0, start, matrix @ states[t])
        return states
