"""One update of one node, taken apart into its five stages."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from .._html import card
from ..networks.labels import Label

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

EPSILON = 1e-9  # smaller states and changes count as none


class Neighbour(NamedTuple):
    """What one incoming edge brings to an update."""

    node: Label
    hostile: bool
    strength: float
    state: float
    share: float  # strength × state: its part of P, or of N if hostile
    push: float  # its part of I, after λ and the sign s


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why a node's state changed between ``step`` and ``step + 1``. `Run.explain` makes it.

    Attributes
    ----------
    node, step
        Whose update this is, and the step that it starts from.
    hostile, steepness
        The model's settings: what a foe does, and κ if the gate is smooth.
    susceptibility, threshold, adaptation
        The node's λ, θ and α.
    neighbours
        Each incoming edge's part, strongest push first.
    supportive_input, hostile_input
        Stage 1: the sums P and N.
    mixed_input
        Stage 2: I = (1 − λ) P + s λ N.
    pressure
        Stage 3: z = tanh I.
    gate
        Stage 4: 1 if |z| ≥ θ and otherwise 0, or in between for the smooth gate.
    before, after
        Stage 5: the state at both steps.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("ana", "bo", 1.0)])
    >>> print(rx.Rash(net, threshold=0.2).simulate(["ana"]).explain("bo", step=0).summary)
    bo rises from 0.00 to 0.76: the pressure of 0.76, mostly from ana, clears the threshold of 0.20.
    """

    node: Label
    step: int
    hostile: str
    steepness: float | None
    susceptibility: float
    threshold: float
    adaptation: float
    neighbours: tuple[Neighbour, ...]
    supportive_input: float
    hostile_input: float
    mixed_input: float
    pressure: float
    gate: float
    before: float
    after: float

    @property
    def summary(self) -> str:
        """The update in one plain sentence."""
        return f"{self.node} {self._movement()}: {self._cause()}."

    def _movement(self) -> str:
        if abs(self.after - self.before) <= EPSILON:
            return f"stays at {_shown(self.before)}"
        if abs(self.after - self.before) < 1e-4 and self.before * self.after > 0:
            return f"stays near {_shown(self.before)}"
        if self.before > EPSILON and self.after < -EPSILON:
            verb = "reverses"
        elif self.before < -EPSILON and self.after > EPSILON:
            verb = "turns positive"
        elif self.gate == 0 or self.pressure == 0:
            verb = "fades"
        else:
            verb = "rises" if self.after > self.before else "falls"
        before, after = told_apart(self.before, self.after)
        return f"{verb} from {before} to {after}"

    def _cause(self) -> str:
        if not self.neighbours:
            return "nobody influences this node"
        if self.adaptation == 0:
            return "with an adaptation rate of 0, nothing can move it"
        if self.pressure == 0:
            if any(neighbour.push for neighbour in self.neighbours):
                return "its neighbours cancel each other out"
            return "no pressure reaches it"
        size, threshold = told_apart(abs(self.pressure), self.threshold)
        pressure = f"the pressure of {'−' if self.pressure < 0 else ''}{size}"
        if self.gate == 0:
            return f"{pressure} is too weak for the threshold of {threshold}"
        strongest = max(self.neighbours, key=lambda neighbour: neighbour.push * self.pressure)
        total = sum(n.push for n in self.neighbours if n.push * self.pressure > 0)
        part = "mostly from" if strongest.push / total > 0.5 else "led by"
        pressure += f", {part} {'its foe ' if strongest.hostile else ''}{strongest.node},"
        if self.steepness is not None:
            return f"{pressure} passes a gate that is {self.gate:.0%} open"
        weaker = self.pressure * self.before > 0 and abs(self.after) < abs(self.before) - EPSILON
        but = ", but is too weak to hold it there" if weaker else ""
        return f"{pressure} clears the threshold of {threshold}{but}"

    def to_frame(self) -> "pd.DataFrame":
        """Return the neighbours' parts as a table."""
        import pandas as pd

        return pd.DataFrame(self.neighbours, columns=Neighbour._fields)

    def plot(self, **options: Any) -> "Figure":
        """Draw the stages.

        Parameters
        ----------
        options
            Those of `rash_explorer.plots.plot_explanation`.
        """
        from ..plots import plot_explanation

        return plot_explanation(self, **options)

    def _facts(self) -> list[tuple[str, object]]:
        p, n, z = self.supportive_input, self.hostile_input, self.pressure
        lam, alpha = self.susceptibility, self.adaptation
        sign = "+" if self.hostile == "relay" else "−"
        mix = f"{1 - lam:.3f} × {p:.3f} {sign} {lam:.3f} × {n:.3f}"
        update = f"{1 - alpha:.3f} × {self.before:.3f} + {alpha:.3f} × {self.gate:.3g} × {z:.3f}"
        return [
            ("1. Listen", f"friends P = {p:.3f}, foes N = {n:.3f}"),
            ("2. Mix", f"I = {mix} = {self.mixed_input:.3f} (foes {self.hostile})"),
            ("3. Squash", f"z = tanh I = {z:.3f}"),
            ("4. Gate", f"|z| against θ = {self.threshold:.3f} gives g = {self.gate:.3g}"),
            ("5. Update", f"x = {update} = {self.after:.3f}"),
        ]

    def __repr__(self) -> str:
        return "\n".join([self.summary, *(f"{name:10} {text}" for name, text in self._facts())])

    def _repr_html_(self) -> str:
        title = f"{self.node}, from step {self.step} to {self.step + 1}"
        return card(title, self._facts(), [self.summary])


def _shown(value: float, digits: int = 2) -> str:
    return f"{round(value, digits) + 0.0:.{digits}f}".replace("-", "−")


def told_apart(first: float, second: float) -> tuple[str, str]:
    """Format two numbers with enough digits to show that they differ."""
    digits = next((d for d in range(2, 10) if round(first, d) != round(second, d)), 2)
    return _shown(first, digits), _shown(second, digits)
