"""The objective against the number of seeds, for one selection or several."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._arrays import Floats
from ..errors import InputError
from ..selection.evaluate import judged
from ..selection.objectives import Blocking, FunctionObjective, Harm, Influence, Objective
from ..selection.result import Selection
from . import palette
from .figure import SOFT_INK, figure_and_axes, legend, literal, tidy, whole_ticks
from .runs import harm_of

_MARKERS = "os^Dv<>ph*"
_MOST_NAMED = 10
_REDUCTION = "Harm reduction (%)"


def plot_selection(
    selections: Selection | Iterable[Selection] | Mapping[Any, Selection],
    *,
    harm: Harm | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Chart harm reduction against k, with the ceiling that no seeds can beat.

    Parameters
    ----------
    selections
        One result of `select_seeds` or `evaluate`, several, or a mapping from a name to each.
    harm
        Judge every selection's picks by this `Harm`, on the full model. That also happens when
        objectives differ, by the first `Harm` among them. Otherwise each shows its own objective.
    ax
        Axes to draw on, in place of a new figure.
    """
    named = _named(selections)
    results = [result for _, result in named]
    goals = {_goal(result.objective) for result in results}
    judge = None
    if harm is not None or len(goals) > 1:
        judge = harm_of(next((r for r in results if r.reductions is not None), None), harm)
    figure, ax = figure_and_axes(ax, 7.2, 4.6)
    measure = _REDUCTION if judge else _measure(results[0].objective)
    models = " and ".join(dict.fromkeys(result.model.description for result in results))
    tidy(ax, title=f"Seeds under {literal(models)}", x="Seeds k", y=measure)
    lines = []
    for count, (name, result) in enumerate(named):
        if judge and (harm is not None or result.reductions is None):
            result = judged(result, judge)
        curve = result.values if result.reductions is None else result.reductions
        marker = _MARKERS[count % len(_MARKERS)] if len(curve) <= 51 else ""
        # Hollow markers of different shapes still show where two curves coincide.
        style: dict[str, Any] = {
            "marker": marker,
            "ms": 6,
            "mfc": "none",
            "mew": 1.3,
            "label": name,
        }
        lines += ax.plot(curve, color=palette.series_colour(count), **style)
        if len(named) == 1 and len(curve) <= _MOST_NAMED + 1:
            _name_picks(ax, result, curve)
    ceiling = _shared_ceiling(results) if harm is None else None
    if ceiling is not None:
        lines += ax.plot(ceiling, c=palette.CEILING, linestyle="--", zorder=1, label="ceiling")
    ax.axhline(0, color=palette.MUTED, linewidth=0.8, zorder=0)
    ax.margins(y=0.1)
    whole_ticks(ax.xaxis)
    columns = 2 if max(len(name) for name, _ in named) > 16 else 4
    legend(ax, handles=lines, loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=columns)
    return figure


def _named(selections: Any) -> list[tuple[str, Selection]]:
    many = isinstance(selections, Iterable)
    given = selections if isinstance(selections, Mapping) else None
    results = list(given.values() if given else selections) if many else [selections]
    if not results or not all(isinstance(result, Selection) for result in results):
        raise InputError("Expected one or more results of select_seeds.")
    mixed_models = len({result.model.description for result in results}) > 1
    mixed_goals = len({repr(result.objective) for result in results}) > 1
    mixed_harms = len({repr(r.objective) for r in results if r.reductions is not None}) > 1
    names, seen = [], Counter[str]()
    for position, result in enumerate(results):
        parts = [f"{result.method} (exact)" if result.exact else result.method]
        if result.method == "greedy" and not result.exact:
            parts = [f"greedy among {len(result.candidates):,}"]
        if given:
            parts = [literal(list(given)[position], 50)]
        elif mixed_goals:
            goal = result.objective
            own = f", p = {goal.p:g}, β = {goal.beta:g}" if isinstance(goal, Harm) else ""
            parts.append(f"for {literal(goal.name, 30)}{own * mixed_harms}")
        name = " ".join(parts) + f", {literal(result.model.description)}" * mixed_models
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return list(zip(names, results, strict=True))


def _goal(objective: Objective) -> object:
    """Return what two objectives share if their values belong on one axis."""
    return objective.function if isinstance(objective, FunctionObjective) else objective.name


def _measure(objective: Objective) -> str:
    """Return the title of the vertical axis for results that show their own objective."""
    if isinstance(objective, Harm):
        return _REDUCTION
    if isinstance(objective, Influence | Blocking):
        return "Sum of final states"
    return f"{literal(objective.name.capitalize(), 30)} (lower is better)"


def _shared_ceiling(results: list[Selection]) -> Floats | None:
    """Return the longest ceiling, unless the selections answer different problems."""
    ceilings = [ceiling for result in results if (ceiling := result.ceilings) is not None]
    if not ceilings or len({result.model.description for result in results}) > 1:
        return None
    longest = max(ceilings, key=len)
    return longest if all(np.allclose(c, longest[: len(c)]) for c in ceilings) else None


def _name_picks(ax: Axes, result: Selection, curve: Floats) -> None:
    style: dict[str, Any] = {"textcoords": "offset points", "size": 9, "color": SOFT_INK}
    for k, seed in enumerate(result.seeds, 1):
        ax.annotate(literal(seed, 10), (k, curve[k]), (0, -8), ha="center", va="top", **style)
