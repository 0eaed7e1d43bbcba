"""What every diffusion model offers, given its rule for one step."""

import copy
import inspect
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, ClassVar, NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, Indices, Mask, frozen
from .._checks import choice
from .._html import card
from .._overrides import Unchanged, overrides
from ..backends import BACKENDS
from ..backends.interrupts import checkpoint
from ..errors import InputError
from ..networks.labels import Label, listing
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels, node_positions
from .explanation import Explanation
from .limits import checked_horizon
from .parameters import PerNode, hostile_share, per_node
from .run import Run

Nodes = Iterable[Label] | Label

_ROUNDING = 1e-12  # how far a step's arithmetic may overshoot ±1 without being a mistake


class _RemembersArguments:
    """Keeps what a model was built from, for `Model.replace`.

    This is a class of its own so that ``help(Model)`` shows the arguments of ``Model.__init__``.
    """

    _arguments: tuple[tuple[Any, ...], dict[str, Any]]
    _replaced: dict[str, Any]

    def __new__(cls, *args: Any, **kwargs: Any) -> Self:
        model = super().__new__(cls)
        vars(model).update(_arguments=_copied(args, kwargs), _replaced={})
        return model


class Model(_RemembersArguments, Unchanged, ABC):
    """A rule by which states change. Subclass it, and write `step`.

    The subclass then works with `simulate`, the plots, `select_seeds` and `explore`. A model is
    immutable, and must give the same run whenever it gets the same seeds, so draw any random
    numbers in ``__init__``.

    Parameters
    ----------
    network
        Who influences whom.
    susceptibility
        λ, in the forms that `Rash` takes. `Harm` weighs nodes by it, and your rule may use it.
    horizon
        T, the number of steps.

    Examples
    --------
    >>> import numpy as np
    >>> import rash_explorer as rx
    >>> class Echo(rx.Model):
    ...     def step(self, state, t):
    ...         return np.tanh(state @ self.network.to_scipy())
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", 1.0), ("bo", "cy", -1.0)])
    >>> Echo(net, horizon=2).simulate(["ana"]).trajectory("cy").round(2)
    array([ 0.  ,  0.  , -0.64])
    """

    name: ClassVar[str]  # for titles: the name of the class, unless it sets another

    # The arguments of our own constructors, which `replace` can set even where a subclass's
    # constructor does not pass them on.
    _settings: ClassVar[tuple[str, ...]] = ("susceptibility", "horizon")

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.name = vars(cls).get("name", cls.__name__)

    def __init__(
        self, network: SignedNetwork, *, susceptibility: PerNode = None, horizon: int = 60
    ) -> None:
        if not isinstance(network, SignedNetwork):
            raise InputError(
                f"{self.name} needs a SignedNetwork, not a {type(network).__name__}. Make one with "
                "load_dataset, read_network, or SignedNetwork.from_edges or from_networkx."
            )
        self.network = network
        self.horizon = checked_horizon(network, self._replaced.get("horizon", horizon))
        self.susceptibility = per_node(
            network,
            "susceptibility",
            self._replaced.get("susceptibility", susceptibility),
            {"hostile-share": lambda: hostile_share(network)},
        )

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self.__dict__:
            raise AttributeError(f"A model is immutable: make a new one with another {name}.")
        super().__setattr__(name, value)

    @abstractmethod
    def step(self, state: Floats, t: int) -> ArrayLike:
        """Return every node's state at step ``t + 1``, each in [−1, 1].

        Parameters
        ----------
        state
            The states at step ``t``, in the order of ``network.nodes``. It is yours to change.
        t
            The step: 0, 1, ... up to T − 1.
        """

    def simulate(
        self, seeds: Nodes = (), *, negative_seeds: Nodes = (), backend: str = "auto"
    ) -> Run[Self]:
        """Run the model for T steps.

        Parameters
        ----------
        seeds, negative_seeds
            The labels of the nodes that start at +1 and at −1. All others start at 0.
        backend
            ``"auto"``, ``"numpy"``, ``"numba"`` or ``"cupy"``. A rule of your own runs on NumPy.
        """
        choice("backend", backend, BACKENDS)
        positive, negative, start = starting_states(self, seeds, negative_seeds)
        try:
            if overrides(self, "step"):
                require_numpy(self, backend)
                states = Model._trajectory(self, start, backend)
            else:
                states = self._trajectory(start, backend)
        except MemoryError:
            raise InputError(
                f"A horizon of {self.horizon:,} steps is too long for the memory that is free: "
                f"the run needs {8e-9 * self.horizon * len(start):.2g} GB. Use a shorter horizon."
            ) from None
        labels = node_labels(self.network, positive), node_labels(self.network, negative)
        return Run(self, *labels, frozen(states))

    def replace(self, **changes: Any) -> Self:
        """Return a model of the same class, built again with some arguments changed.

        Parameters
        ----------
        changes
            Arguments of the constructor, such as ``horizon=20``.
        """
        constructor = inspect.signature(type(self).__init__)
        args, kwargs = _copied(*self._arguments)
        call, replaced = constructor.bind(None, *args, **kwargs), dict(self._replaced)
        kinds = {parameter.kind: name for name, parameter in constructor.parameters.items()}
        for name, value in changes.items():
            if name in constructor.parameters:
                call.arguments[name] = value
            elif name in self._settings:
                replaced[name] = value
            elif rest := kinds.get(inspect.Parameter.VAR_KEYWORD):
                call.arguments.setdefault(rest, {})[name] = value
            else:
                raise TypeError(f"{self.name} has no argument {name!r} to replace.")
        model = self.__new__(type(self), *call.args[1:], **call.kwargs)
        model._replaced.update(replaced)
        type(self).__init__(model, *call.args[1:], **call.kwargs)
        return model

    def _trajectory(self, start: Floats, backend: str) -> Floats:
        """Return the states at every step, with shape (T + 1, n). Built-in models are quicker."""
        states = np.empty((self.horizon + 1, len(start)))
        states[0] = start
        for t in range(self.horizon):
            checkpoint()
            try:
                following = self.step(states[t].copy(), t)
            except Exception as error:
                error.add_note(f"This happened in {self.name}.step, at step {t}.")
                raise
            states[t + 1] = self._checked(following, t)
        return states

    def _checked(self, returned: Any, t: int) -> Floats:
        """Return what `step` returned as states, or say what is wrong with it."""
        n, told = self.network.n_nodes, f"At step {t}, {self.name}.step returned"
        try:
            state = np.asarray(returned)
        except ValueError:  # lists of unequal lengths
            state = np.asarray(None)
        if state.dtype.kind not in "biuf":
            what = "None" if returned is None else f"a {type(returned).__name__} of other things"
            raise InputError(f"{told} {what}. It must return an array of {n:,} real numbers.")
        if state.shape != (n,):
            raise InputError(
                f"{told} an array of shape {state.shape}. It must have shape ({n},): one state "
                "for each node, in the order of network.nodes."
            )
        state = state.astype(np.float64, copy=False)
        largest = abs(state).max(initial=0)
        if not largest <= 1 + _ROUNDING:
            node = int(np.argmin(abs(state) <= 1 + _ROUNDING))
            label = self.network.nodes[node]
            if np.isnan(state[node]):
                raise InputError(f"{told} NaN for node {label!r}. Look for a division by zero.")
            raise InputError(
                f"{told} {state[node]:.12g} for node {label!r}, outside [−1, 1]. Keep states in "
                "that range, for example with np.tanh or np.clip."
            )
        return state if largest <= 1 else state.clip(-1, 1)

    def _explain(self, states: Floats, node: Label, step: int) -> Explanation:
        self._refuse("explain")

    def _open_gates(self, state: Floats) -> Mask:
        self._refuse("open_gate_suppressions")

    def _refuse(self, what: str) -> NoReturn:
        raise InputError(
            f"{what} needs a run of RASH, whose five stages it describes, but {self.name} has "
            "another rule. run.trajectory(node) gives a node's states under any rule."
        )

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


def starting_states(
    model: Model, seeds: Nodes, negative_seeds: Nodes
) -> tuple[Indices, Indices, Floats]:
    """Return the positions of both kinds of seed, and the states at t = 0."""
    positive = node_positions(model.network, seeds, "Seed")
    negative = node_positions(model.network, negative_seeds, "Negative seed")
    if both := node_labels(model.network, np.intersect1d(positive, negative)):
        raise InputError(
            f"A node cannot start at both +1 and −1, but {listing(both)} is in both seeds and "
            "negative_seeds. Remove it from one."
        )
    start = np.zeros(model.network.n_nodes)
    start[positive], start[negative] = 1, -1
    return positive, negative, start


def settings_of(model: Model | type[Model]) -> tuple[str, ...]:
    """Name the standard settings, such as ``"threshold"``, that `Model.replace` can change."""
    return model._settings


def require_numpy(model: Model, backend: str) -> None:
    """Refuse a back end that has only RASH's own rule built into it."""
    if backend not in ("auto", "numpy"):
        raise InputError(
            f"{model.name} runs on NumPy: backend={backend!r} knows only RASH's own rule. "
            "Leave out backend."
        )


def _copied(args: tuple[Any, ...], kwargs: dict[str, Any]) -> tuple[Any, Any]:
    """Copy the arguments that their owner, or a draw of random numbers, could change later."""

    def kept(value: Any) -> Any:
        if isinstance(value, np.random.Generator):
            return copy.deepcopy(value)
        changeable = isinstance(value, dict | list) or hasattr(value, "__array__")
        return copy.copy(value) if changeable else value

    return tuple(map(kept, args)), {name: kept(value) for name, value in kwargs.items()}
