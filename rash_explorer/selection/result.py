"""The result of a seed selection."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._arrays import Floats, frozen
from .._checks import whole_number
from .._html import card
from ..diffusion.model import Model, starting_states
from ..diffusion.run import Run
from ..errors import warn
from ..networks.labels import Label, listing
from ..networks.nodes import node_labels
from .ceiling import Ceiling
from .certificates.certificate import Certificate, tightened
from .notes import GIVEN as GIVEN
from .notes import notes_on, thorough_advice
from .objectives import Harm, Objective, chosen_on, is_built_in
from .problem import is_no_harm
from .progress import Progress, Reporter
from .scoring.losses import Loss, WorstShortfall
from .set_search.exhaustive import among_all_nodes

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

ShowProgress = bool | Callable[[Progress], object] | None


class Search(NamedTuple):
    """How the search for a result ended. Seeds that were chosen for another aim have none."""

    unbeatable: bool = False  # no other set of at most k of its candidates is better
    stopped: bool = False  # it was interrupted, however many seeds it had by then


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
    _search: Search | None = None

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
        return None if isinstance(self._loss, WorstShortfall) else self._limits

    @property
    def _limits(self) -> Floats | None:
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
        """Whether the search was stopped before it had finished."""
        if self.method == "thorough":  # it can finish with fewer than k seeds, or stop with all k
            return self._search is not None and self._search.stopped
        return len(self.seeds) < self.k

    @cached_property
    def optimal(self) -> bool:
        """Whether these seeds are proved to be the best of all sets of at most ``k``.

        That takes trying every set, reaching the ceiling, or leaving no harm. False does not
        mean that a better set exists.
        """
        free = self.model.network.n_nodes - len(self.fixed_seeds) - len(self.negative_seeds)
        if self._search is not None and self._search.unbeatable and len(self._pool) == free:
            return True
        rivals = None
        if self._search is not None and self.exact and len(self.seeds) == self.k == 1:
            rivals = self._scores[0]  # greedy tried every single seed, which leaves only none
        elif self._ceiling is not None:
            rivals = self._ceiling.floors(self.k)[-1]
        if rivals is not None and self._loss.winner(np.array([self._scores[-1], rivals])) == 0:
            return True
        return self._leaves_no_harm

    @property
    def best_prefix(self) -> "Selection":
        """The fewest first picks that reach the best value. Later ones add nothing, or hurt."""
        return self.head(self._loss.winner(np.array(self._scores)))

    def head(self, k: int) -> "Selection":
        """Return the first ``k`` picks, without any new search.

        Parameters
        ----------
        k
            How many to keep. The thorough method's first k need not be its answer for k.
        """
        k = whole_number("k", k, 0, len(self.seeds))
        scores, seconds = self._scores[: k + 1], self._seconds[: k + 1]
        first = replace(self, k=k, seeds=self.seeds[:k], _scores=scores, _seconds=seconds)
        if self._search is not None and self._loss.winner(np.array([scores[-1], self._scores[-1]])):
            return replace(first, _search=self._search._replace(unbeatable=False))
        return first

    def simulate(self, *, backend: str = "auto") -> Run:
        """Run the picks, at the sign they were placed, and the fixed seeds on the full model.

        Parameters
        ----------
        backend
            ``"auto"``, ``"numpy"``, ``"numba"`` or ``"cupy"``.
        """
        positive, negative = list(self.fixed_seeds), list(self.negative_seeds)
        (positive if self.sign > 0 else negative).extend(self.seeds)
        options = {} if backend == "auto" else {"backend": backend}  # a user's may not take one
        return self.model.simulate(positive, negative_seeds=negative, **options)

    @property
    def notes(self) -> list[str]:
        """What a reader should know before trusting the numbers."""
        return notes_on(self)

    @property
    def thorough_advised(self) -> bool:
        """Whether ``method="thorough"`` may do far better. One of the `notes` then says why."""
        return thorough_advice(self) is not None

    def certify(self, *, progress: ShowProgress = None) -> float | None:
        """Return the tightest ceiling that can be proved, in percent. `ceiling` stays as it is.

        No set of this many seeds removes more of the harm. Where no tighter argument applies,
        this returns `ceiling`, with an `InputWarning` that says why.

        Parameters
        ----------
        progress
            As for `select_seeds`. An interrupt returns the ceiling proved so far.

        Examples
        --------
        >>> import rash_explorer as rx
        >>> pick = rx.select_seeds(rx.Rash(rx.load_dataset("greedy-trap")), 2)
        >>> pick.reduction < pick.certify() <= pick.ceiling
        True
        """
        certificate = self.certificate(progress=progress)
        if not certificate.tightened:
            warn(certificate.reason)
        return certificate.ceiling

    def certificate(self, *, progress: ShowProgress = None) -> Certificate:
        """Do the work of `certify`, and return the ceiling with its ``share`` and ``summary``.

        It gives no warning: its ``reason`` says which argument applied. The work is done once.

        Parameters
        ----------
        progress
            As for `select_seeds`. An interrupt returns the ceiling proved so far.
        """
        with Reporter(progress, self, by_picks=False) as reporter:
            if (known := vars(self).get("_certificate")) is None or known.interrupted:
                known = vars(self)["_certificate"] = self._prove(reporter.overall)
            return known

    def _prove(self, report: Callable[[float], None]) -> Certificate:
        size = len(self.seeds)
        if self.reduction is None:
            reason = f"There is no ceiling: it is a share of harm, and this is {self.objective!r}."
            return Certificate(None, None, size, reason, tightened=False)
        if size == 0:
            return Certificate(0.0, 0.0, 0, "There are no seeds to certify.")
        if self.optimal:
            return Certificate(self.reduction, self.reduction, size, "These seeds are optimal.")
        limits = self._limits
        ceiling = None if limits is None else max(float(limits[-1]), self.reduction)
        known = Certificate(ceiling, self.reduction, size, "", tightened=False)
        if self._scores[0] == self._loss.nothing and is_built_in(self.objective):
            return replace(known, ceiling=0.0, reason="There is no harm to reduce.")
        start = starting_states(self.model, self.fixed_seeds, self.negative_seeds)[2]
        with closing(
            among_all_nodes(self.model, self.objective, start, size, self.sign)
        ) as problem:
            problem.report = report
            return tightened(problem, [self.model.network.index(s) for s in self.seeds], known)

    @cached_property
    def _final_states(self) -> Floats:
        """The states at the horizon, on the model that the picks were chosen on."""
        regime = chosen_on(self.objective, self.model)
        return replace(self, model=regime).simulate().states[-1].copy()

    @property
    def _leaves_no_harm(self) -> bool:
        return is_no_harm(self.objective, self._loss, self._scores[-1])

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
        """Draw the objective after each pick.

        Parameters
        ----------
        **options
            Those of `rash_explorer.plots.plot_selection`.
        """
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
