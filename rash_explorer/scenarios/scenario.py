"""The scenario: one immutable value that holds all that the explorer shows."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from .._arrays import Floats
from .._checks import choice
from .._html import card
from ..diffusion.model import Model
from ..diffusion.run import Run
from ..networks.labels import Label, listing
from ..networks.network import SignedNetwork
from ..selection.objectives import OBJECTIVES, Harm, Objective
from ..selection.result import Selection
from ..selection.select import select_seeds
from . import code, storage
from .edits import Edits
from .layout import Point, place
from .settings import DIFFUSIONS, HARM_SETTINGS, MODEL_SETTINGS, checked, model_arguments

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .sweeps import Sweep

# What each cached result is computed from, besides the network.
_INPUTS = {
    "_positions": ("layout",),
    "_model": ("diffusion", "overrides", *MODEL_SETTINGS),
    "_run": ("diffusion", "overrides", *MODEL_SETTINGS, "seeds", "negative_seeds"),
}


@dataclass(frozen=True, repr=False)
class Scenario(Edits):
    """A network with its layout, parameters and seeds. Every change returns a new scenario.

    Parameters
    ----------
    network
        Who influences whom.
    layout
        A position (x, y) for each node, by label. Nodes that are left out are placed for you.
    diffusion
        ``"rash"``, or a baseline: ``"snic"``, ``"slt"``, ``"pid"`` or ``"plid"``. A baseline
        ignores the settings that it has no use for.
    susceptibility, threshold, adaptation
        λ, θ and α: one number for all nodes, or None for per-node values, which are the
        network's own if it has them and otherwise the paper's.
    overrides
        Values for single nodes, which win over both: ``{"threshold": {"Ana": 0.3}}``.
    horizon, hostile, steepness, rng
        As for `Rash`. ``rng`` is a whole number, so that it can be saved.
    beta, p, b_min, b_max
        As for `Harm`.
    k
        How many seeds `select` picks.
    seeds, negative_seeds
        The nodes that start at +1, and the rumour sources, which start at −1.
    title, story, focus
        What to tell a viewer, and a node worth inspecting.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0)])
    >>> feud = rx.Scenario(net, seeds=["ana"], horizon=1)
    >>> feud.run().trajectory("bo").round(2)
    array([0.  , 0.76])
    >>> feud.replace(hostile="oppose").run().trajectory("bo").round(2)
    array([ 0.  , -0.76])
    >>> rx.Scenario.from_json(feud.to_json()) == feud
    True
    """

    network: SignedNetwork
    _: KW_ONLY
    layout: Mapping[Any, Point] | None = None
    diffusion: str = "rash"
    susceptibility: float | None = None
    threshold: float | None = None
    adaptation: float | None = None
    overrides: Mapping[str, Mapping[Any, float]] = field(default_factory=dict)
    horizon: int = 60
    hostile: str = "relay"
    steepness: float | None = None
    rng: int = 0
    beta: float = 0.5
    p: float = 1.0
    b_min: float = 0.1
    b_max: float = 0.5
    k: int = 3
    seeds: Sequence[Label] = ()
    negative_seeds: Sequence[Label] = ()
    title: str = ""
    story: str = ""
    focus: Label | None = None
    # The name by which `load_dataset` gives this very network, or None.
    dataset: str | None = field(default=None, init=False, compare=False)

    def __post_init__(self) -> None:
        self.__dict__.update(checked(self))

    @classmethod
    def from_dataset(cls, name: str) -> "Scenario":
        """Return a toy with its story and settings, or any other dataset with the defaults."""
        from .gallery import from_dataset

        return from_dataset(name)

    def _named(self, dataset: str | None) -> "Scenario":
        """Record where the network of a scenario that was just built came from."""
        self.__dict__["dataset"] = dataset
        return self

    def replace(self, **changes: Any) -> "Scenario":
        """Return a scenario with the given fields changed."""
        settings = [entry.name for entry in dataclasses.fields(self) if entry.init]
        for name in changes:
            choice("setting", name, settings)
        # As lists, because a tuple of seeds could itself be the label of a node.
        roles: dict[str, Any] = {n: list(getattr(self, n)) for n in ("seeds", "negative_seeds")}
        new = dataclasses.replace(self, **roles | changes)
        if new.network is not self.network:
            return new
        for result, inputs in _INPUTS.items():
            if result in self.__dict__ and all(getattr(new, n) == getattr(self, n) for n in inputs):
                new.__dict__[result] = self.__dict__[result]
        return new._named(self.dataset)

    @cached_property
    def _positions(self) -> Floats:
        return place(self.network, self.layout)

    @cached_property
    def _model(self) -> Model:
        return DIFFUSIONS[self.diffusion](self.network, **model_arguments(self))

    @cached_property
    def _run(self) -> Run:
        return self._model.simulate(list(self.seeds), negative_seeds=list(self.negative_seeds))

    def positions(self) -> Floats:
        """Return where the nodes are drawn: a row (x, y) for each, in node order."""
        return self._positions

    def model(self) -> Model:
        """Return the diffusion model."""
        return self._model

    def run(self) -> Run:
        """Return the run from the scenario's seeds and rumour sources."""
        return self._run

    @overload
    def objective(self) -> Harm: ...
    @overload
    def objective(self, name: str) -> Objective: ...
    def objective(self, name: str = "harm") -> Objective:
        """Return `Harm` at the scenario's settings, or ``"influence"`` or ``"blocking"``."""
        if choice("objective", name, OBJECTIVES) == "harm":
            return Harm(**{setting: getattr(self, setting) for setting in HARM_SETTINGS})
        return OBJECTIVES[name]()

    def harm(self) -> float:
        """Return the harm that is left at the end of the run."""
        return self.objective()(self._run)

    @property
    def free(self) -> int:
        """How many nodes could be seeded: all but the rumour sources."""
        return self.network.n_nodes - len(self.negative_seeds)

    def select(self, objective: str = "harm", **options: Any) -> Selection:
        """Pick ``k`` seeds against the rumour sources. The options are those of `select_seeds`.

        The scenario's own seeds are set aside, unless you pass them as ``seeds=``.
        """
        given: dict[str, Any] = {
            "negative_seeds": list(self.negative_seeds),
            "rng": self.rng,
            "k": self.k,
        }
        return select_seeds(self._model, objective=self.objective(objective), **given | options)

    def sweep(self, x: str = "susceptibility", y: str = "threshold", **options: Any) -> "Sweep":
        """Count reversals and measure harm over a grid of any two of λ, θ and α.

        ``steps=11`` sets the number of values from 0 to 1 on each axis. ``progress=`` is called
        with the unfinished result after each cell, and may raise `KeyboardInterrupt` to stop.
        """
        from .sweeps import sweep

        return sweep(self, x, y, **options)

    def to_json(self) -> str:
        """Return the text that `save` writes."""
        return storage.to_json(self)

    @classmethod
    def from_json(cls, text: str | bytes) -> "Scenario":
        """Read the text of a saved scenario. A damaged or newer one raises `InputError`."""
        return storage.from_json(cls, text)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the scenario as JSON, to hand out or to open later."""
        Path(path).expanduser().write_bytes(self.to_json().encode())

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Scenario":
        """Open a file that `save` wrote. A damaged or newer one raises `InputError`."""
        return storage.load(cls, Path(path).expanduser())

    def to_code(
        self,
        *,
        selections: Iterable[Selection] = (),
        explain: tuple[Label, int] | None = None,
        sweep: "Sweep | None" = None,
    ) -> str:
        """Return Python that defines the same ``network``, ``model``, ``run`` and ``harm``.

        Parameters
        ----------
        selections
            Results of `select`, to repeat as ``selection``, ``selection_2`` and so on.
        explain
            A node and a step, to define ``explanation``.
        sweep
            A result of `sweep`, to repeat as ``grid``.
        """
        return code.to_code(self, list(selections), explain, sweep)

    def plot(self, **options: Any) -> "Figure":
        """Draw the scenario. The options are those of `rash_explorer.plots.plot_scenario`."""
        from ..plots import plot_scenario

        return plot_scenario(self, **options)

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<Scenario{title}: {self._model.description} on {self.network.n_nodes:,} nodes>"

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [
            ("Model", self._model.description),
            *self._model._facts(),
            ("Seeds", listing(self.seeds)),
            ("Rumour sources", listing(self.negative_seeds)),
            ("Objective", f"{self.objective()}, k = {self.k}"),
        ]
        return card(self.title or "Scenario", facts, [self.story] if self.story else [])
