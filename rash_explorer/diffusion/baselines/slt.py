"""The signed linear threshold model."""

import numpy as np

from ..._arrays import Floats
from ..._checks import Rng
from ...backends.interrupts import checkpoint
from ...networks.network import SignedNetwork
from ..parameters import PerNode, incoming, per_node, uniform_threshold
from .base import Baseline, edge_shares


class SLT(Baseline):
    """Signed linear threshold (reconstructed): enough net pressure fixes a stance for good.

    An inactive node sums its in-neighbours' states, each times the edge's sign and its share of
    the incoming strengths. If the sum's magnitude exceeds θ, the node takes the sum's sign.

    Parameters
    ----------
    network, susceptibility, horizon
        As for `Rash`. λ only weighs nodes in `Harm`.
    threshold, rng
        θ, in the forms that `Rash` takes. By default both models draw the same θ.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([(0, 2, 2), (1, 2, -1), (2, 3, -1)])
    >>> rx.SLT(net, threshold=0.5).simulate([0]).states[-1]
    array([ 1.,  0.,  1., -1.])
    """

    name = "SLT"
    title = "Signed linear threshold"
    _settings = (*Baseline._settings, "threshold")

    def __init__(
        self,
        network: SignedNetwork,
        *,
        threshold: PerNode = None,
        susceptibility: PerNode = None,
        horizon: int = 60,
        rng: Rng = 0,
    ) -> None:
        super().__init__(network, susceptibility=susceptibility, horizon=horizon, rng=rng)
        estimators = {"uniform": lambda: uniform_threshold(network, self._random)}
        threshold = self._replaced.get("threshold", threshold)
        self.threshold = per_node(network, "threshold", threshold, estimators)
        self._influence = incoming(network, np.sign(network.weights) * edge_shares(network))

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        states = np.empty((self.horizon + 1, len(start)))
        states[0] = start
        for t in range(self.horizon):
            checkpoint()
            pressure = self._influence @ states[t]
            # Shares that cancel, or add up to θ exactly, must not tip a node by their rounding.
            tipped = (states[t] == 0) & (abs(pressure) > self.threshold + 1e-12)
            if not tipped.any():
                states[t + 1 :] = states[t]
                break
            states[t + 1] = np.where(tipped, np.sign(pressure), states[t])
        return states
