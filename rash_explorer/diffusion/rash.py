"""The Risk-Aware Signed Heterogeneous (RASH) diffusion model."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .._arrays import Floats
from .._checks import Rng, choice, generator, number
from ..backends import open_engine
from ..backends.dynamics import Dynamics
from ..errors import InputError
from ..networks.network import SignedNetwork
from .model import Model
from .parameters import PerNode, degree_over_size, per_node, relative_degree, uniform_threshold

HOSTILE_SIGNS = {"relay": 1.0, "oppose": -1.0}


class Rash(Model):
    """Awareness that grows, fades and reverses under friends and foes.

    With P and N the summed states of a node's supportive and hostile in-neighbours, each times
    the edge's strength, every node updates at once::

        z = tanh((1 − λ) P + s λ N)
        x ← (1 − α) x + α z     if |z| ≥ θ,  else  x ← (1 − α) x

    Each of λ, θ and α takes a number, an array in node order, a mapping by label, or the name
    of an estimator. Nodes that are left out take the network's own value, if it has one in
    ``network.attributes``, and otherwise the first estimator named below.

    Parameters
    ----------
    network
        Who influences whom.
    susceptibility
        λ in [0, 1], the weight given to foes. ``"hostile-share"`` is the hostile share of
        incoming edges.
    threshold
        θ in [0, 1], the pressure needed to move a node. ``"uniform"`` draws from U(0.1, 0.4).
    adaptation
        α in [0, 1], how fast a node changes. ``"max-degree"`` divides the in-degree by the
        largest one, and ``"network-size"`` by n − 1.
    horizon
        T, the number of steps.
    hostile
        ``"relay"`` (s = +1, the published equation): a foe passes its state on unchanged.
        ``"oppose"`` (s = −1): a foe pushes the other way.
    steepness
        κ > 0 replaces the hard gate by the smooth one, logistic(κ (|z| − θ)).
    rng
        The source of the draw of θ.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0)])
    >>> model = rx.Rash(net, hostile="oppose", horizon=1)
    >>> model.simulate(["ana"]).states.round(2)
    array([[ 1.  ,  0.  ],
           [ 1.  , -0.76]])
    """

    name = "RASH"

    def __init__(
        self,
        network: SignedNetwork,
        *,
        susceptibility: PerNode = None,
        threshold: PerNode = None,
        adaptation: PerNode = None,
        horizon: int = 60,
        hostile: str = "relay",
        steepness: float | None = None,
        rng: Rng = 0,
    ) -> None:
        super().__init__(network, susceptibility=susceptibility, horizon=horizon)
        random = generator(rng)
        self.threshold = per_node(
            network, "threshold", threshold, {"uniform": lambda: uniform_threshold(network, random)}
        )
        self.adaptation = per_node(
            network,
            "adaptation",
            adaptation,
            {
                "max-degree": lambda: relative_degree(network),
                "network-size": lambda: degree_over_size(network),
            },
        )
        self.hostile = choice("hostile", hostile, HOSTILE_SIGNS)
        self.steepness = None if steepness is None else number("steepness", steepness)
        if self.steepness == 0:
            raise InputError("steepness must be above 0. For the hard gate, leave it out.")
        self.rng = rng

    def replace(self, **changes: Any) -> "Rash":
        """Return a model on the same network, with the given arguments changed.

        A new ``rng`` redraws θ, unless ``threshold`` is given too.
        """
        kept = ["susceptibility", "adaptation", "horizon", "hostile", "steepness"]
        if "rng" not in changes:
            kept += ["threshold", "rng"]
        return Rash(self.network, **{name: getattr(self, name) for name in kept} | changes)

    @cached_property
    def _dynamics(self) -> Dynamics:
        net = self.network
        susceptibility = self.susceptibility[net.targets]
        share = np.where(
            net.weights > 0, 1 - susceptibility, HOSTILE_SIGNS[self.hostile] * susceptibility
        )
        influence = sparse.csr_array(
            (share * abs(net.weights), (net.targets, net.sources)), shape=(net.n_nodes,) * 2
        )
        influence.eliminate_zeros()
        return Dynamics(influence, self.threshold, self.adaptation, self.horizon, self.steepness)

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        return open_engine(backend, self._dynamics).trajectory(start)

    def _with_susceptibility(self, value: float) -> "Rash":
        return self.replace(susceptibility=value)

    @property
    def description(self) -> str:
        """The model in a few words, always with the sign that it uses."""
        gate = "" if self.steepness is None else f", smooth gate κ = {self.steepness:g}"
        return f"RASH (foes {self.hostile}{gate})"

    def _facts(self) -> list[tuple[str, object]]:
        return [
            *super()._facts(),
            ("Susceptibility λ", _span(self.susceptibility)),
            ("Threshold θ", _span(self.threshold)),
            ("Adaptation α", _span(self.adaptation)),
        ]


def _span(values: Floats) -> str:
    if not values.size:
        return "none"
    low, high = values.min(), values.max()
    return f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}, mean {values.mean():.3g}"
