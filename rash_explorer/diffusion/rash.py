"""The Risk-Aware Signed Heterogeneous (RASH) diffusion model."""

from functools import cached_property
from typing import Any, Self, TypeGuard

import numpy as np
from scipy import sparse

from .._arrays import Floats, Mask
from .._checks import Rng, choice, generator, number, whole_number
from .._overrides import overrides
from ..backends import open_engine
from ..backends.dynamics import Dynamics, gate
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from .explanation import Explanation, Neighbour
from .model import Model
from .parameters import (
    PerNode,
    degree_over_size,
    incoming,
    per_node,
    relative_degree,
    uniform_threshold,
)

HOSTILE_SIGNS = {"relay": 1.0, "oppose": -1.0}


class Rash(Model):
    """Awareness that grows, fades and reverses under friends and foes.

    With P and N the summed states of a node's supportive and hostile in-neighbours, each times
    the edge's strength, every node updates at once::

        z = tanh((1 − λ) P + s λ N)
        x ← (1 − α) x + α z     if |z| ≥ θ,  else  x ← (1 − α) x

    To change that rule, subclass this and override `step`.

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
    _settings = (*Model._settings, "threshold", "adaptation", "hostile", "steepness", "rng")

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
        threshold = self._replaced.get("threshold", threshold)
        adaptation = self._replaced.get("adaptation", adaptation)
        hostile = self._replaced.get("hostile", hostile)
        steepness = self._replaced.get("steepness", steepness)
        rng = self._replaced.get("rng", rng)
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

    def step(self, state: Floats, t: int) -> Floats:
        """Return the states at step ``t + 1``, by the paper's equations.

        Parameters
        ----------
        state
            The states x at step ``t``, in the order of ``network.nodes``.
        t
            The step. RASH's rule is the same at every step, but a subclass's need not be.
        """
        lam, theta, alpha = self.susceptibility, self.threshold, self.adaptation
        s = HOSTILE_SIGNS[self.hostile]
        friends = self._supportive_strengths @ state  # P
        foes = self._hostile_strengths @ state  # N
        mixed = (1 - lam) * friends + s * lam * foes  # I
        pressure = np.tanh(mixed)  # z
        opened = gate(pressure, theta, self.steepness)  # g, which is 1 where |z| ≥ θ
        return (1 - alpha) * state + alpha * opened * pressure

    def replace(self, **changes: Any) -> Self:
        """Return a model of the same class on the same network, with some arguments changed.

        Parameters
        ----------
        changes
            Arguments of the constructor. A new ``rng`` redraws θ, unless ``threshold`` is given
            too.
        """
        if "rng" in changes:
            changes.setdefault("threshold", None)
        elif self.rng is None:  # such a draw cannot be repeated
            changes.setdefault("threshold", self.threshold)
        return super().replace(**changes)

    @cached_property
    def _supportive_strengths(self) -> sparse.csr_array:
        return incoming(self.network, np.maximum(self.network.weights, 0))

    @cached_property
    def _hostile_strengths(self) -> sparse.csr_array:
        return incoming(self.network, np.maximum(-self.network.weights, 0))

    @cached_property
    def _dynamics(self) -> Dynamics:
        """`step` as the back ends take it, with λ and the sign s folded into one matrix."""
        net = self.network
        susceptibility = self.susceptibility[net.targets]
        share = np.where(
            net.weights > 0, 1 - susceptibility, HOSTILE_SIGNS[self.hostile] * susceptibility
        )
        influence = incoming(net, share * abs(net.weights))
        return Dynamics(influence, self.threshold, self.adaptation, self.horizon, self.steepness)

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        return open_engine(backend, self._dynamics).trajectory(start)

    def _explain(self, states: Floats, node: Label, step: int) -> Explanation:
        """Take apart the update of ``node`` that starts from ``states[step]``."""
        if not follows_rash(self):
            self._refuse("explain")
        net = self.network
        i = net.index(node)
        if self.horizon == 0:
            raise InputError("A run with horizon=0 has no update to explain. Use a longer horizon.")
        step = whole_number("step", step, 0, self.horizon - 1)
        susceptibility = float(self.susceptibility[i])
        factor = {False: 1 - susceptibility, True: HOSTILE_SIGNS[self.hostile] * susceptibility}
        neighbours = []
        for edge in np.flatnonzero(net.targets == i):
            source, weight = net.sources[edge], float(net.weights[edge])
            state = float(states[step, source])
            share = abs(weight) * state
            neighbours.append(
                Neighbour(
                    net.nodes[source],
                    weight < 0,
                    abs(weight),
                    state,
                    share,
                    factor[weight < 0] * share,
                )
            )
        # The engine's own sum, so that an input on the threshold is told as it was decided.
        mixed = self._dynamics.influence[[i]] @ states[step]
        pressure = np.tanh(mixed)
        return Explanation(
            node=net.nodes[i],
            step=step,
            hostile=self.hostile,
            steepness=self.steepness,
            susceptibility=susceptibility,
            threshold=float(self.threshold[i]),
            adaptation=float(self.adaptation[i]),
            neighbours=tuple(sorted(neighbours, key=lambda neighbour: -abs(neighbour.push))),
            supportive_input=sum((n.share for n in neighbours if not n.hostile), 0.0),
            hostile_input=sum((n.share for n in neighbours if n.hostile), 0.0),
            mixed_input=float(mixed[0]),
            pressure=float(pressure[0]),
            gate=float(gate(pressure, self.threshold[i], self.steepness)[0]),
            before=float(states[step, i]),
            after=float(states[step + 1, i]),
        )

    def _open_gates(self, state: Floats) -> Mask:
        if not follows_rash(self):
            self._refuse("open_gate_suppressions")
        return abs(np.tanh(self._dynamics.influence @ state)) >= self.threshold

    @property
    def description(self) -> str:
        """The model in a few words, always with the sign that it uses."""
        gate = "" if self.steepness is None else f", smooth gate κ = {self.steepness:g}"
        return f"{self.name} (foes {self.hostile}{gate})"

    def _facts(self) -> list[tuple[str, object]]:
        return [
            *super()._facts(),
            ("Susceptibility λ", _span(self.susceptibility)),
            ("Threshold θ", _span(self.threshold)),
            ("Adaptation α", _span(self.adaptation)),
        ]


def follows_rash(model: object) -> TypeGuard[Rash]:
    """Tell whether a model's rule is RASH's own, which the fast paths and the bounds assume."""
    return isinstance(model, Rash) and not overrides(model, "step", "simulate", "_trajectory")


def dynamics_of(model: Model) -> Dynamics:
    """Return the arrays that a back end needs to run a model that `follows_rash`."""
    if not follows_rash(model):
        raise InputError(f"This needs RASH's own rule, but {model.name} has another.")
    return model._dynamics


def _span(values: Floats) -> str:
    if not values.size:
        return "none"
    low, high = values.min(), values.max()
    return f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}, mean {values.mean():.3g}"
