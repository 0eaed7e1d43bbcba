"""The scenario: one immutable value that holds all that the explorer shows."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from .._html import card, facts_of
from ..diffusion.model import Model
from ..errors import InputError
from ..networks.datasets import load_dataset
from ..networks.labels import Label, listing
from ..selection.result import Selection
from ..selection.select import select_seeds
from . import code, gallery, storage
from .core import named
from .edits import Edits
from .own_model import fields_for
from .sweeps import Sweep, sweep

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
        ignores the settings that it has no use for. For a model of your own, see `from_model`.
    susceptibility, threshold, adaptation
        λ, θ and α: one number for all nodes, or None for per-node values, which are the
        network's own if it has them and otherwise the paper's.
    mean_susceptibility, mean_threshold, mean_adaptation
        Move the per-node values to this mean, and keep their differences. Below their own mean
        all are scaled toward 0, and above it all move the same share of their way to 1.
    overrides
        Values for single nodes, which win over the rest: ``{"threshold": {"Ana": 0.3}}``.
    horizon, hostile, steepness, rng
        As for `Rash`. ``rng`` is a whole number, so that it can be saved.
    beta, p, b_min, b_max
        As for `Harm`.
    k
        How many seeds `select` picks.
    seeds, negative_seeds
        The nodes that start at +1, and the rumour sources, which start at −1.
    title, question, story, focus
        What to ask a viewer, the story that answers it, and a node worth inspecting.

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

    @classmethod
    def from_dataset(cls, name: str) -> Self:
        """Return a scenario of the gallery, or any other dataset with the default settings.

        Parameters
        ----------
        name
            A toy, ``"bitcoin-rumour"``, or any name that `load_dataset` takes.
        """
        dataset = gallery.dataset_of(name)
        return named(cls(**gallery.ready_settings(name, load_dataset(dataset))), dataset)

    @classmethod
    def from_model(cls, model: Model) -> Self:
        """Return a scenario that runs just as a model does. On a toy it has the toy's seeds.

        Parameters
        ----------
        model
            `Rash`, a baseline, or a subclass of `Model` or `Rash`. A changed setting builds it
            again with `Model.replace`. A scenario with a rule of your own cannot be saved or
            written as code.
        """
        if not isinstance(model, Model):
            raise InputError(
                f"from_model needs a model such as rx.Rash(network), not {type(model).__name__}."
            )
        dataset = gallery.recognised(model.network)
        # A toy's story is true only of the model that it was written for.
        untold: dict[str, Any] = {"story": "", "question": ""}
        settings = gallery.settings_around(model.network, dataset) | untold | fields_for(model)
        return named(cls(**settings), dataset if settings["network"] is model.network else None)

    def select(self, objective: str = "harm", **options: Any) -> Selection:
        """Pick ``k`` seeds against the rumour sources.

        Parameters
        ----------
        objective
            ``"harm"``, ``"influence"`` or ``"blocking"``.
        options
            Those of `select_seeds`. The scenario's own seeds are set aside, unless you pass them
            as ``seeds=``.
        """
        given: dict[str, Any] = {
            "negative_seeds": list(self.negative_seeds),
            "rng": self.rng,
            "k": self.k,
        }
        return select_seeds(self._model, objective=self.objective(objective), **given | options)

    def sweep(self, x: str = "susceptibility", y: str = "threshold", **options: Any) -> Sweep[Self]:
        """Count reversals and measure harm over a grid of any two of λ, θ and α.

        Parameters
        ----------
        x, y
            The names of two of the three.
        options
            ``steps=11`` sets the number of values from 0 to 1 on each axis. In each cell all nodes
            share the two values, unless ``means=True`` makes them the means. ``progress=`` is
            called with the unfinished result after each cell, and may raise `KeyboardInterrupt`
            to stop.
        """
        return sweep(self, x, y, **options)

    def to_json(self) -> str:
        """Return the text that `save` writes."""
        return storage.to_json(self)

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        """Read a saved scenario. A damaged or newer one raises `InputError`.

        Parameters
        ----------
        text
            What `to_json` returned.
        """
        return storage.from_json(cls, text)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the scenario as JSON, to hand out or to open later.

        Parameters
        ----------
        path
            The file to write, usually ending in ``.json``.
        """
        Path(path).expanduser().write_bytes(self.to_json().encode())

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Open a saved scenario. A damaged or newer one raises `InputError`.

        Parameters
        ----------
        path
            A file that `save` wrote.
        """
        return storage.load(cls, Path(path).expanduser())

    def to_code(
        self,
        *,
        selections: Iterable[Selection] = (),
        explain: tuple[Label, int] | None = None,
        sweep: Sweep | None = None,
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
        """Draw the scenario.

        Parameters
        ----------
        options
            Those of `rash_explorer.plots.plot_scenario`.
        """
        from ..plots import plot_scenario

        return plot_scenario(self, **options)

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return f"<Scenario{title}: {self._model.description} on {self.network.n_nodes:,} nodes>"

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [
            ("Model", self._model.description),
            *facts_of(self._model),
            ("Seeds", listing(self.seeds)),
            ("Rumour sources", listing(self.negative_seeds)),
            ("Objective", f"{self.objective()}, k = {self.k}"),
        ]
        caption = self.question or self.story
        return card(self.title or "Scenario", facts, [caption] if caption else [])
