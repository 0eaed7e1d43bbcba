"""What a drawing of a network shows, apart from how it is drawn.

The map in the browser, the HTML page, `plot_network` and the GIF all draw a `Picture`, so they
agree on positions, colours, sizes and the legend. Nothing here needs Matplotlib or a widget.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, Indices
from .._checks import choice
from ..diffusion.run import EPSILON, Run
from ..errors import InputError
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from ..scenarios import Scenario
from ..scenarios.gallery import toy_layout
from ..scenarios.layout import Point, place
from ..scenarios.risk_layout import RiskLayout, by_risk
from ..selection.objectives import Harm
from ..selection.result import Selection
from . import palette
from .colour_scale import Scale

COLOURINGS = ("awareness", "harm", "change")
POSITIONINGS = ("ties", "risk")
CROWD = 1_000  # with more nodes than this, each is a plain dot, and most states are faint

Subject = Run | Selection | Scenario
_AT_REST_IN_A_CROWD = {
    palette.DIVERGING[2]: palette.DOT_AT_REST,
    palette.DARK_DIVERGING[2]: palette.DARK_DOT_AT_REST,
}
_LIMIT = 1e300  # keeps a shortfall to a very large power within floating point


def dot_radii(n_nodes: int, emphasis: ArrayLike, room: ArrayLike = math.inf) -> Floats:
    """Return the radius of each node, in the units of the layout.

    In a small network all nodes have one size. In a larger one, those with more ``emphasis`` are
    larger. ``room`` is the distance between neighbours, where nodes are packed by risk.
    """
    calm = min(0.22 / math.sqrt(max(n_nodes, 1)), 0.052)
    growth = max(0.09 / max(n_nodes, 1) ** 0.28 / calm, 1.0)
    smallest = np.minimum(calm, 0.44 * np.asarray(room))
    return np.asarray(smallest * (1 + (growth - 1) * np.asarray(emphasis)))


@dataclass(frozen=True, eq=False)
class Picture:
    """A run, with all that is needed to draw it. `Picture.of` makes one.

    Attributes
    ----------
    run, harm
        What happened, and what counts as harm.
    picks
        The seeds that a search chose, in order. They are numbered in a drawing.
    fixed_seeds, fixed_negative_seeds
        What "no seeds" keeps: the nodes that were placed before any pick.
    against, against_name
        The run that ``"change"`` compares with. None stands for no seeds.
    layout
        Positions by label that replace the automatic ones.
    """

    run: Run
    harm: Harm
    picks: tuple[Label, ...] = ()
    fixed_seeds: tuple[Label, ...] = ()
    fixed_negative_seeds: tuple[Label, ...] = ()
    against: Run | None = None
    against_name: str = "no seeds"
    layout: Mapping[Any, Point] | None = None
    title: str = ""

    @classmethod
    def of(
        cls,
        subject: Subject,
        *,
        against: Subject | None = None,
        against_name: str = "",
        layout: Mapping[Any, Point] | None = None,
        harm: Harm | None = None,
    ) -> "Picture":
        """Describe a result.

        Parameters
        ----------
        subject
            A run, a scenario, or a selection, whose picks are run.
        against
            Another result on the same nodes and horizon, for ``"change"``. By default, no seeds.
        against_name
            What the legend calls it.
        layout
            Positions (x, y) by label, in place of the scenario's or the automatic ones.
        harm
            What counts as harm. By default the subject's own, or else ``Harm()``.
        """
        run = as_run(subject)
        network = run.model.network
        other = None if against is None else as_run(against)
        if other is not None and (
            other.states.shape != run.states.shape or other.model.network.nodes != network.nodes
        ):
            raise InputError(
                "Two results can be compared only if they have the same nodes and the same "
                "horizon. Leave out against= to compare with no seeds."
            )
        own: object = None
        picks, fixed, negative, title = [], [], run.negative_seeds, network.name
        if isinstance(subject, Scenario):
            own, title = subject.objective(), subject.title or title
            layout = subject.layout if layout is None else layout
        else:
            layout = toy_layout(network) if layout is None else layout
        if isinstance(subject, Selection):
            own, picks = subject.objective, subject.seeds
            fixed, negative = subject.fixed_seeds, subject.negative_seeds
        return cls(
            run,
            harm or (own if isinstance(own, Harm) else Harm()),
            tuple(picks),
            tuple(fixed),
            tuple(negative),
            other,
            against_name or _name_of(against),
            layout,
            title,
        )

    @property
    def network(self) -> SignedNetwork:
        """The network that is drawn."""
        return self.run.model.network

    @cached_property
    def reference(self) -> Run:
        """The run that ``"change"`` compares with."""
        if self.against is not None:
            return self.against
        seeds, negative = list(self.fixed_seeds), list(self.fixed_negative_seeds)
        if (seeds, negative) == (self.run.seeds, self.run.negative_seeds):
            return self.run
        return self.run.model.simulate(seeds, negative_seeds=negative)

    @cached_property
    def risk(self) -> RiskLayout:
        """The positions by in-degree and λ, with their axes."""
        return by_risk(self.network, self.run.model.susceptibility)

    def positions(self, position: str = "ties") -> Floats:
        """Return a row (x, y) for each node, placed by ``"ties"`` or by ``"risk"``."""
        if choice("position", position, POSITIONINGS) == "risk":
            return self.risk.positions
        return place(self.network, self.layout)

    @cached_property
    def levels(self) -> tuple[Floats, Floats]:
        """Each node's weight w and safety level b. At p = ∞ every w above 0 counts as 1."""
        weights, safety = self.harm.levels(self.run.model)
        return (np.sign(weights) if self.harm.p == math.inf else weights), safety

    @property
    def power(self) -> float:
        """The power to which a node's shortfall is raised. At p = ∞, the plain shortfall shows."""
        return 1.0 if self.harm.p == math.inf else self.harm.p

    @cached_property
    def at_risk(self) -> Indices:
        """The positions of the nodes that can be harmed: those with w > 0."""
        return np.flatnonzero(self.levels[0])

    def values(self, color: str, step: int) -> Floats:
        """Return the number that colours each node at a step."""
        if choice("color", color, COLOURINGS) == "awareness":
            return np.asarray(self.run.states[step])
        values = np.zeros(self.network.n_nodes)
        values[self.at_risk] = self._harms(self.run, [step])[0]
        if color == "change":
            values[self.at_risk] -= self._harms(self.reference, [step])[0]
        return values

    def scale(self, color: str) -> Scale:
        """Return a colouring's scale. No seed changes it, so two results can be compared by eye."""
        if choice("color", color, COLOURINGS) == "awareness":
            return Scale(
                "Awareness x",
                self._stops(palette.DIVERGING),
                self._stops(palette.DARK_DIVERGING),
                signed=True,
                top=1.0,
                exponent=0.5 if self.network.n_nodes > CROWD else 1.0,
                words=("misled", "unaware", "informed"),
            )
        if color == "harm":
            return Scale(
                "Shortfall from safety" if self.harm.p == math.inf else "Harm to each node",
                self._stops(palette.HARM),
                self._stops(palette.DARK_HARM),
                signed=False,
                top=1.5 * self._unaware_harm,  # a misled node is worse off than an unaware one
                exponent=0.5,
                words=("unharmed", "", "or more"),
            )
        return Scale(
            f"Change in harm against {self.against_name}",
            self._stops(palette.CHANGE),
            self._stops(palette.DARK_CHANGE),
            signed=True,
            top=self._unaware_harm,
            exponent=0.5,
            words=("harm fell", "same", "harm rose"),
        )

    def negative(self, step: int) -> int:
        """Return how many nodes, of any weight, are negative at a step."""
        return int(np.count_nonzero(self.run.states[step] < -EPSILON))

    def changes(self, step: int) -> tuple[int, int]:
        """Return for how many nodes harm fell, and for how many it rose, against `reference`."""
        fell, rose = self._changes([step])
        return int(fell[0]), int(rose[0])

    def tally(self, color: str, step: int) -> str:
        """Return the exact counts that go with a colouring at a step, in words."""
        return self.tallies(color, [step])[0]

    def tallies(self, color: str, steps: list[int]) -> list[str]:
        """Return `tally` for each of several steps."""
        negative = [f"{self.negative(step):,} negative" for step in steps]
        if choice("color", color, COLOURINGS) == "awareness":
            positive = (np.count_nonzero(self.run.states[step] > EPSILON) for step in steps)
            return [
                f"{count:,} positive · {others} · {self.run.reversals[step]:,} reversed"
                for step, count, others in zip(steps, positive, negative, strict=True)
            ]
        if color == "change":
            return [
                f"harm fell for {fell:,} and rose for {rose:,} against {self.against_name} · {rest}"
                for fell, rose, rest in zip(*self._changes(steps), negative, strict=True)
            ]
        harms, worst = self._harms(self.run, steps), self.harm.p == math.inf
        totals = harms.max(axis=1, initial=0) if worst else harms.sum(axis=1)
        harmed = np.count_nonzero(self._shortfalls(self.run, steps), axis=1)
        return [
            f"{count:,} harmed of {len(self.at_risk):,} at risk · "
            f"{'worst shortfall' if worst else 'total harm'} {_figure(total)} · {rest}"
            for count, total, rest in zip(harmed, totals, negative, strict=True)
        ]

    def _stops(self, stops: tuple[str, ...]) -> tuple[str, ...]:
        if self.network.n_nodes <= CROWD:
            return stops
        return tuple(_AT_REST_IN_A_CROWD.get(stop, stop) for stop in stops)

    @cached_property
    def _unaware_harm(self) -> float:
        """The harm to a node of the highest possible weight and safety level that stays at 0."""
        weights, safety = self.levels
        by_default = np.array_equal(weights, self.run.model.susceptibility)
        heaviest = 1.0 if by_default else weights.max(initial=0) or 1.0
        highest = max(self.harm.b_max, safety.max(initial=0)) or 0.5
        return max(float(heaviest * highest**self.power), 1 / _LIMIT)

    def _shortfalls(self, run: Run, steps: list[int]) -> Floats:
        states = run.states[np.ix_(np.asarray(steps), self.at_risk)]
        return np.maximum(self.levels[1][self.at_risk] - states, 0)

    def _harms(self, run: Run, steps: list[int]) -> Floats:
        with np.errstate(over="ignore"):
            harms = self.levels[0][self.at_risk] * self._shortfalls(run, steps) ** self.power
        return np.minimum(harms, _LIMIT)

    def _changes(self, steps: list[int]) -> tuple[Indices, Indices]:
        # Harm moves with the shortfall at every p, and the shortfall cannot underflow.
        change = self._shortfalls(self.run, steps) - self._shortfalls(self.reference, steps)
        return (change < -EPSILON).sum(axis=1), (change > EPSILON).sum(axis=1)


def as_run(subject: object) -> Run:
    """Return a run, or the run of a scenario or of a selection's picks."""
    if isinstance(subject, Scenario):
        return subject.run()
    if isinstance(subject, Selection):
        return subject.simulate()
    if not isinstance(subject, Run):
        raise InputError(
            f"Expected a run, a scenario or a selection, not a {type(subject).__name__}. "
            "Get a run from model.simulate(seeds)."
        )
    return subject


def _name_of(against: Subject | None) -> str:
    if against is None:
        return "no seeds"
    return against.method if isinstance(against, Selection) else "the other result"


def _figure(value: float) -> str:
    return f"{value:,.0f}" if 100 <= value < 1e9 else f"{value:.3g}"
