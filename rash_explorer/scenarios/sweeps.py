"""Reversals and harm over a grid of two parameters."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Generic

import numpy as np

from .._arrays import Floats, frozen
from .._checks import choice, whole_number
from .._html import card
from ..diffusion.limits import MOST_STEPS, MOST_VISITS
from ..errors import InputError
from .core import AnyScenario, ScenarioCore, level_setting
from .settings import PARAMETERS, SYMBOLS, model_settings

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

MEASURES = {"reversals": "Nodes reversed", "harm": "Harm"}
_MOST_STEPS = 20 * MOST_STEPS  # in all the cells together


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Generic[AnyScenario]):
    """One run for each pair of values of two parameters. `Scenario.sweep` makes it.

    Attributes
    ----------
    scenario
        What was swept. Nodes with overrides keep them in every cell.
    x, y, x_values, y_values
        The parameters' names, and their values.
    reversals, harm
        A row for each y value and a column for each x value. Unfinished cells are NaN.
    means
        Whether the values are means, so that nodes keep their differences, or one for all.
    """

    scenario: AnyScenario
    x: str
    y: str
    x_values: Floats
    y_values: Floats
    reversals: Floats
    harm: Floats
    means: bool = False

    @property
    def fraction(self) -> float:
        """The finished share of the cells, from 0 to 1."""
        return float(np.mean(~np.isnan(self.reversals)))

    def at(self, row: int, column: int) -> AnyScenario:
        """Return the scenario of one cell.

        Parameters
        ----------
        row, column
            Positions in ``y_values`` and in ``x_values``.
        """
        row = whole_number("row", row, 0, len(self.y_values) - 1)
        column = whole_number("column", column, 0, len(self.x_values) - 1)
        x, y = self._setting(self.x), self._setting(self.y)
        return self.scenario.replace(**{x: self.x_values[column], y: self.y_values[row]})

    def axis_title(self, axis: str) -> str:
        """Return the words for an axis, such as "mean λ susceptibility".

        Parameters
        ----------
        axis
            ``"x"`` or ``"y"``.
        """
        parameter = getattr(self, choice("axis", axis, ("x", "y")))
        return f"{SYMBOLS[self._setting(parameter)]} {parameter}"

    def _setting(self, parameter: str) -> str:
        return level_setting(self.scenario, parameter) if self.means else parameter

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each cell."""
        import pandas as pd

        x, y = np.meshgrid(self.x_values, self.y_values)
        table = {self.x: x, self.y: y, "reversals": self.reversals, "harm": self.harm}
        frame = pd.DataFrame({name: grid.flatten() for name, grid in table.items()})
        return frame.astype({"reversals": "Int64"})

    def plot(self, **options: Any) -> "Figure":
        """Draw the heat map.

        Parameters
        ----------
        options
            Those of `rash_explorer.plots.plot_sweep`.
        """
        from ..plots import plot_sweep

        return plot_sweep(self, **options)

    def _title(self) -> str:
        axes = " and ".join(SYMBOLS[self._setting(name)] for name in (self.x, self.y))
        return f"Sweep of {axes} under {self.scenario.model().description}"

    def __repr__(self) -> str:
        return f"<{self._title()}: {self.harm.size} cells, {self.fraction:.0%} finished>"

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [("Finished", f"{self.fraction:.0%}")]
        for name, words in MEASURES.items():
            if self.fraction:
                values = getattr(self, name)
                facts.append((words, f"{np.nanmin(values):.4g} to {np.nanmax(values):.4g}"))
        return card(self._title(), facts)


def sweep(
    scenario: AnyScenario,
    x: str = "susceptibility",
    y: str = "threshold",
    *,
    steps: int = 11,
    means: bool = False,
    progress: Callable[[Sweep], object] | None = None,
) -> Sweep[AnyScenario]:
    """Run a scenario over a grid of two parameters, each at ``steps`` values from 0 to 1.

    An interrupt, or a `KeyboardInterrupt` from ``progress``, returns the cells done so far.

    Examples
    --------
    >>> import rash_explorer as rx
    >>> net = rx.SignedNetwork.from_edges([("troll", "ana", -1.0)])
    >>> scenario = rx.Scenario(net, seeds=["ana"], negative_seeds=["troll"])
    >>> sweep(scenario, "susceptibility", "threshold", steps=3).reversals
    array([[0., 1., 1.],
           [0., 0., 1.],
           [0., 0., 0.]])
    """
    if choice("parameter", x, PARAMETERS) == choice("parameter", y, PARAMETERS):
        raise InputError(f"Both axes are {x}. Choose two different parameters.")
    if unused := [name for name in (x, y) if name not in model_settings(scenario)]:
        raise InputError(
            f"{scenario.model().name} has no {unused[0]}, so sweeping it would change nothing. "
            "Sweep RASH instead."
        )
    steps = whole_number("steps", steps, 2, 101)
    _check_work(scenario, steps**2)
    values = frozen(np.arange(steps) / (steps - 1))
    blank = frozen(np.full((steps, steps), np.nan))
    result = Sweep(scenario, x, y, values, values, blank, blank, bool(means))
    with contextlib.suppress(KeyboardInterrupt):
        for cell in np.ndindex(steps, steps):
            case = result.at(*cell)
            reversals, harm = result.reversals.copy(), result.harm.copy()
            reversals[cell], harm[cell] = case.run().reversals[-1], case.harm()
            result = replace(result, reversals=frozen(reversals), harm=frozen(harm))
            if progress is not None:
                progress(result)
    return result


def _check_work(scenario: ScenarioCore, cells: int) -> None:
    network = scenario.network
    limit = min(_MOST_STEPS, MOST_VISITS // max(network.n_nodes + network.n_edges, 1))
    if cells * scenario.horizon > limit:
        raise InputError(
            f"This sweep is too long: {cells:,} runs of {scenario.horizon:,} steps, where the "
            f"limit on this network is {limit:,} steps in all. Use a shorter horizon, or a "
            "coarser grid with steps=."
        )
