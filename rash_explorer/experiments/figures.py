"""Every figure by name: which tables it needs, and how it is drawn."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from .._checks import choice
from ..plots.paper import curves, dots, illustrations
from ..plots.paper import theory_figures as theory
from ..scenarios import Scenario
from .choices import SIGNS
from .overview import toy_selections
from .phase1 import blocking, reversals
from .phase2 import objectives, runtimes
from .proofs import coupling_lemma
from .published import beside_published
from .setting import Setting, as_setting, title_of
from .theory import exponents, gamma, optimality
from .unstated import closest_settings, describe, sensitivity, setting_search


class _Recipe(NamedTuple):
    part: str
    draw: Callable[..., Figure]
    tables: tuple[Callable[..., pd.DataFrame], ...] = ()


def _step() -> Figure:
    return illustrations.plot_step(Scenario.from_dataset("friend-and-foe"), 0)


def _five_stages() -> Figure:
    return Scenario.from_dataset("friend-and-foe").run().explain("Cy", 0).plot()


def _objectives(setting: Setting, *, executor: Any) -> pd.DataFrame:
    return beside_published(objectives(setting, executor=executor).assign(method="greedy"))


def _closest(table: pd.DataFrame) -> Figure:
    best = table[table["rank"] == 1]
    note = f"With {describe(best.iloc[0])}. {_searches(best)}"
    return dots.plot_methods(best, "reduction", "The closest setting, at k = 20", note)


def _methods(measure: str, title: str, note: str, table: pd.DataFrame) -> Figure:
    return dots.plot_methods(table, measure, title, f"{note} {_searches(table)}")


def _searches(table: pd.DataFrame) -> str:
    inexact = table[(table.method == "greedy") & (table.search != "exact")]
    notes = [
        f"Greedy under {hostile} is not exact ({search}) on {', '.join(rows.network.unique())}. "
        for (hostile, search), rows in inexact.groupby(["hostile", "search"])
    ]
    return "".join(notes) + "High-degree, targeted-protection and reactive are reconstructed."


_HUBS = "Ten hubs start at +1."
_PHASE1 = {
    "relay": _HUBS,
    "relay with rumours": "Ten hubs start at +1, and ten rumour sources at −1.",
    "oppose": _HUBS,
}
_REDUCTION = ("reduction", "Harm reduction at k = 20", "Bars: ± one standard deviation, if random.")
_SECONDS = (
    "seconds",
    "Selection time at k = 20",
    "Logarithmic scale. Ours are on a CPU. The paper used two GPUs, and a pool on large networks.",
)

FIGURES: dict[str, _Recipe] = {
    "one-step": _Recipe("model", _step),
    "five-stages": _Recipe("model", _five_stages),
    "three-objectives": _Recipe(
        "model", lambda: illustrations.plot_three_objectives(*toy_selections())
    ),
    **{
        f"dynamics-{reading.replace(' ', '-')}": _Recipe(
            "phase1",
            partial(curves.plot_phase1, reading=reading, seeds=seeds),
            (reversals, blocking),
        )
        for reading, seeds in _PHASE1.items()
    },
    **{
        f"blockers-alone-{sign}": _Recipe(
            "phase1", partial(curves.plot_blocking, reading=f"{sign}, blockers alone"), (blocking,)
        )
        for sign in SIGNS
    },
    **{
        f"{measure}-{sign}": _Recipe(
            "phase2", partial(curves.plot_phase2, measure=measure, hostile=sign), (_objectives,)
        )
        for measure in ("activated", "reduction")
        for sign in SIGNS
    },
    "methods-reduction": _Recipe("runtime", partial(_methods, *_REDUCTION), (runtimes,)),
    "methods-seconds": _Recipe("runtime", partial(_methods, *_SECONDS), (runtimes,)),
    "lemma": _Recipe("theory", lambda: theory.plot_lemma(coupling_lemma())),
    "gamma": _Recipe("theory", theory.plot_gamma, (gamma,)),
    "optimality": _Recipe("theory", theory.plot_optimality, (optimality,)),
    "exponents": _Recipe("theory", theory.plot_exponents, (exponents,)),
    "sensitivity": _Recipe("sensitivity", dots.plot_sensitivity, (sensitivity,)),
    "setting-search": _Recipe("sensitivity", dots.plot_search, (setting_search,)),
    "closest-setting": _Recipe("sensitivity", _closest, (closest_settings,)),
}


def figure(name: str, setting: Setting | str | None = None, *, executor: Any = None) -> Figure:
    """Draw one figure of the reproduction, running whatever it needs that is not yet cached.

    Parameters
    ----------
    name
        That of a PNG file that ``rash-explorer reproduce`` writes, such as ``"dynamics-oppose"``
        or ``"reduction-relay"``. An unknown name is answered with the list.
    setting
        A `Setting`, or its name.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.
    """
    recipe, setting = FIGURES[choice("figure", name, FIGURES)], as_setting(setting)
    tables = [experiment(setting, executor=executor) for experiment in recipe.tables]
    return recipe.draw(*map(_titled, tables))


def _titled(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(network=table.network.map(title_of)) if "network" in table else table
