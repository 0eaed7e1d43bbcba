"""The result of a seed selection."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._arrays import Floats, frozen
from .._checks import whole_number
from .._html import card
from ..diffusion.baselines import BASELINES
from ..diffusion.model import Model
from ..diffusion.rash import follows_rash
from ..diffusion.run import Run
from ..networks.labels import Label, listing
from ..networks.nodes import node_labels
from .ceiling import Ceiling
from .objectives import Harm, Objective, is_built_in
from .scoring.losses import Loss

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

GIVEN = "given"  # the method of seeds that the user chose


@dataclass(frozen=True, eq=False, repr=False)
class Selection:
    """Seeds in order, with the objective after each. `select_seeds` and `evaluate` make it.

    Attributes
    ----------
    model, objective, method, k
        What was asked for. The method is ``"given"`` for seeds of your own.
    seeds
        The picks, by label. Fixed seeds are not among them.
    fixed_seeds, negative_seeds
        The nodes that were at +1 and at −1 before the first pick.
    exact
        True only if these are the picks of greedy over all nodes.
    backend
        The back end that ran.
    sign
        The state at which the picks start: −1 for those of `Blocking`, and otherwise +1.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", -1.0), ("cy", "dee", -1.0)])
    >>> pick = rx.select_seeds(rx.Rash(net), 2)
    >>> pick.seeds, pick.reductions.round(1)
    (['ana', 'cy'], array([  0.,  50., 100.]))
    """

    model: Model
    objective: Objective
    method: str
    k: int
    seeds: list[Label]
    fixed_seeds: list[Label]
    negative_seeds: list[Label]
    exact: bool
    backend: str
    _loss: Loss
    _scores: tuple[float, ...]
    _seconds: tuple[float, ...]
    _pool: Any  # the candidates' positions, so that a search can resume
    _ceiling: Ceiling | None = field(default=None)
    sign: int = 1

    @cached_property
    def candidates(self) -> list[Label]:
        """The nodes that could be picked."""
        return node_labels(self.model.network, self._pool)

    @cached_property
    def values(self) -> Floats:
        """The objective after 0, 1, ... picks."""
        return frozen(np.array([self.objective._value(self._loss, s) for s in self._scores]))

    @property
    def gains(self) -> Floats:
        """How much each pick improved the objective. A negative gain made it worse."""
        return np.diff(-self.objective._direction * self.values)

    @property
    def reductions(self) -> Floats | None:
        """The percentage of harm removed after 0, 1, ... picks. None for other objectives."""
        if not isinstance(self.objective, Harm):
            return None
        return np.array([self._loss.reduction(self._scores[0], s) for s in self._scores])

    @property
    def reduction(self) -> float | None:
        """The percentage of harm that all picks remove: 0 if there was none to remove."""
        return None if self.reductions is None else float(self.reductions[-1])

    @property
    def ceilings(self) -> Floats | None:
        """Reductions that no 0, 1, ... seeds can beat. None unless this is RASH and finite p."""
        if self._ceiling is None:
            return None
        floors = self._ceiling.floors(len(self.seeds))
        limits = [0.0, *(self._loss.reduction(self._scores[0], floor) for floor in floors[1:])]
        return np.maximum(limits, 0.0)

    @property
    def ceiling(self) -> float | None:
        """The reduction, in percent, that no set of this many seeds can beat."""
        ceilings = self.ceilings
        return None if ceilings is None else float(ceilings[-1])

    @property
    def seconds(self) -> float:
        """The time that these picks took."""
        return self._seconds[-1]

    @property
    def interrupted(self) -> bool:
        """Whether the search stopped before it had made all ``k`` picks."""
        return len(self.seeds) < self.k

    @property
    def best_prefix(self) -> "Selection":
        """The fewest first picks that reach the best value. Later ones add nothing, or hurt."""
        return self.head(self._loss.winner(np.array(self._scores)))

    def head(self, k: int) -> "Selection":
        """Return the first ``k`` picks, without any new search."""
        k = whole_number("k", k, 0, len(self.seeds))
        scores, seconds = self._scores[: k + 1], self._seconds[: k + 1]
        return replace(self, k=k, seeds=self.seeds[:k], _scores=scores, _seconds=seconds)

    def simulate(self, *, backend: str = "auto") -> Run:
        """Run the picks, at the sign they were placed, and the fixed seeds on the full model."""
        positive, negative = list(self.fixed_seeds), list(self.negative_seeds)
        (positive if self.sign > 0 else negative).extend(self.seeds)
        options = {} if backend == "auto" else {"backend": backend}  # a user's may not take one
        return self.model.simulate(positive, negative_seeds=negative, **options)

    @property
    def notes(self) -> list[str]:
        """What a reader should know before trusting the numbers."""
        notes = []
        if self.interrupted:
            notes.append(f"Stopped after {len(self.seeds)} of {self.k} picks.")
        if not self.exact and self.method != GIVEN:
            how = f"among {len(self._pool):,} candidates" if self.method == "greedy" else ""
            notes.append(
                f"Not exact: chosen {how or f'by the {self.method} method'}, "
                "so greedy over all nodes may pick other seeds."
            )
        if isinstance(self.objective, Harm) and self.values[0] == 0:
            if self._scores[0] == self._loss.nothing:
                notes.append("There is no harm to reduce: no vulnerable node is short of safety.")
            else:
                notes.append("At this p harm is too small to print; the percentages still hold.")
        is_baseline = type(self.model) in BASELINES.values()
        own = not (is_built_in(self.objective) and (follows_rash(self.model) or is_baseline))
        if own and isinstance(self.objective, Harm):
            notes.append("There is no ceiling: its proof needs RASH and Harm as they come.")
        best = self._loss.winner(np.array(self._scores))
        if self._scores[-1] > self._scores[best] + self._loss.tolerance(self._scores[best]):
            better = f"the first {best}" if best else "no seeds at all"
            notes.append(f"Later picks made things worse: the best result is with {better}.")
        return notes

    def to_frame(self) -> "pd.DataFrame":
        """Return a row per pick, with its gain and the value reached."""
        import pandas as pd

        net = self.model.network
        nodes = [net.index(seed) for seed in self.seeds]
        table: dict[str, Any] = {"seed": self.seeds, "gain": self.gains, "value": self.values[1:]}
        for name, curve in (("reduction", self.reductions), ("ceiling", self.ceilings)):
            if curve is not None:
                table[name] = curve[1:]
        table["in_degree"], table["out_degree"] = net.in_degree[nodes], net.out_degree[nodes]
        table["susceptibility"] = self.model.susceptibility[nodes]
        return pd.DataFrame(table, index=pd.RangeIndex(1, len(nodes) + 1, name="k"))

    def plot(self, **options: Any) -> "Figure":
        """Draw the curve. The options are those of `rash_explorer.plots.plot_selection`."""
        from ..plots import plot_selection

        return plot_selection(self, **options)

    def _outcome(self) -> str:
        text = f"{self.objective.name} {self.values[0]:.6g} → {self.values[-1]:.6g}"
        if self.reduction is not None:
            text += f", reduction {self.reduction:.1f}%"
        if self.ceiling is not None:
            text += f" (ceiling {self.ceiling:.1f}%)"
        return text

    @property
    def description(self) -> str:
        """The seeds, the method and the model in a few words, for titles and captions."""
        count = f"{len(self.seeds)} seed{'' if len(self.seeds) == 1 else 's'}"
        how = "as given" if self.method == GIVEN else f"by {'exact ' * self.exact}{self.method}"
        return f"{count} {how}, {self.model.description}"

    def __repr__(self) -> str:
        notes = "".join(f" {note}" for note in self.notes)
        return (
            f"<Selection of {self.description}: {listing(self.seeds)}; {self._outcome()}.{notes}>"
        )

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [
            ("Seeds", listing(self.seeds, 30)),
            ("Objective", self.objective),
            ("Result", self._outcome()),
        ]
        return card(self.description, facts, self.notes)
