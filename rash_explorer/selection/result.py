"""The result of a seed selection."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from .._html import card
from ..diffusion.model import starting_states
from ..errors import warn
from ..networks.labels import listing
from .certificates.certificate import Certificate, tightened
from .notes import GIVEN as GIVEN
from .notes import notes_on, thorough_advice
from .objectives import is_built_in
from .progress import Progress, Reporter
from .scored_seeds import ScoredSeeds
from .set_search.exhaustive import among_all_nodes

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

ShowProgress = bool | Callable[[Progress], object] | None


@dataclass(frozen=True, eq=False, repr=False)
class Selection(ScoredSeeds):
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
