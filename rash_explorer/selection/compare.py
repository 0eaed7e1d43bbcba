"""Put several results in one table, all judged by the same harm."""

import pickle
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._checks import Rng, generator, whole_number
from ..diffusion.model import Model, settings_of
from ..diffusion.rash import Rash
from ..errors import InputError, warn
from ..networks.labels import listing
from .evaluate import harm_change
from .objectives import Harm, as_objective
from .result import Selection

if TYPE_CHECKING:
    import pandas as pd

_DRAW_COLUMNS = ["median_reduction", "worst_reduction", "harmful_share"]


def compare(
    results: Mapping[Any, Selection],
    *,
    objective: Harm | str | None = None,
    draws: int = 0,
    rng: Rng = 0,
) -> "pd.DataFrame":
    """Return a table with a row for each result, all judged by one harm on the full model.

    Parameters
    ----------
    results
        Results of `select_seeds` or `evaluate`, by name. They must share their model, their
        rumour sources and their fixed seeds.
    objective
        The `Harm` to judge by. By default that of the first result, or ``Harm()`` if the first
        result has another objective.
    draws
        Also rerun each result's seeds under this many fresh draws of θ, the same for all.
        A θ that was given, and not drawn, is kept.
    rng
        The source of those draws.

    Returns
    -------
    pandas.DataFrame
        ``k``, the ``harm`` left and its ``reduction`` in percent; the numbers of nodes whose harm
        fell (``harm_fell``) and rose (``harm_rose``), and of nodes of any weight that end up
        ``negative``; and the ``model``. With ``draws``, also ``median_reduction``,
        ``worst_reduction``, and the share of draws in which the seeds did harm
        (``harmful_share``).

    Examples
    --------
    >>> import rash_explorer as rx
    >>> model = rx.Rash(rx.SignedNetwork.from_edges([("ana", "bo", -1.0), ("ana", "cy", -1.0)]))
    >>> table = rx.compare({"mine": rx.evaluate(model, []), "greedy": rx.select_seeds(model, 1)})
    >>> table["reduction"].to_dict(), table["harm_fell"].to_dict()
    ({'mine': 0.0, 'greedy': 100.0}, {'mine': 0, 'greedy': 2})
    """
    import pandas as pd

    first = _first_of_alike(results)
    draws, random = whole_number("draws", draws), generator(rng)
    own = first.objective if isinstance(first.objective, Harm) else None
    harm = as_objective(own if objective is None else objective)
    if not isinstance(harm, Harm):
        raise InputError(
            f"compare judges every result by harm, so objective must be an rx.Harm; got {harm!r}. "
            "For another objective, use rx.evaluate(model, result.seeds, objective=...)."
        )
    unseeded, rows = first.head(0).simulate(), []
    for result in results.values():
        run = result.simulate()
        change = harm_change(unseeded, run, harm)
        counts = change.fell, change.rose, change.negative
        rows.append((len(result.seeds), harm(run), change.reduction, *counts))
    table = pd.DataFrame(
        rows,
        index=pd.Index(list(results), name="result", tupleize_cols=False),
        columns=["k", "harm", "reduction", "harm_fell", "harm_rose", "negative"],
    )
    if draws:
        table[_DRAW_COLUMNS] = _over_draws(list(results.values()), harm, draws, random)
    return table.assign(model=first.model.description)


def _over_draws(
    results: list[Selection], harm: Harm, draws: int, random: np.random.Generator
) -> Any:
    """Return the three columns that sum up the reductions under fresh draws of θ."""
    model: Any = results[0].model
    if "threshold" not in settings_of(model):
        warn(f"{model.name} has no θ to draw again, so the columns for the draws are empty.")
        return np.nan
    reductions = np.empty((draws, len(results)))
    for draw, seed in enumerate(random.integers(2**63, size=draws).tolist()):
        # Unlike `Rash.replace`, this keeps every θ that the user gave.
        redrawn = Model.replace(model, rng=seed)
        given = np.count_nonzero(redrawn.threshold == model.threshold)
        if given == model.network.n_nodes:
            warn(
                "θ was given and not drawn, so there is nothing to draw again, and the columns for "
                'the draws are empty. To draw it, build the model with threshold="uniform".'
            )
            return np.nan
        if given and not draw:
            warn(f"θ was given and not drawn for {given:,} of the nodes, which keep it throughout.")
        unseeded = replace(results[0].head(0), model=redrawn).simulate()
        for column, result in enumerate(results):
            run = replace(result, model=redrawn).simulate()
            reductions[draw, column] = harm_change(unseeded, run, harm).reduction
    harmful = (reductions < -1e-9).mean(axis=0)
    return np.column_stack([np.median(reductions, axis=0), reductions.min(axis=0), harmful])


def _first_of_alike(results: Any) -> Selection:
    """Return the first result, once sure that all of them answer the same question."""
    if not (isinstance(results, Mapping) and results):
        raise InputError('compare needs results by name, as in {"mine": mine, "greedy": pick}.')
    for name, result in results.items():
        if not isinstance(result, Selection):
            raise InputError(
                f"{name!r} is a {type(result).__name__}, not a result of select_seeds. To compare "
                "seeds of your own, pass rx.evaluate(model, seeds)."
            )
    (first_name, first), *others = results.items()
    for name, other in others:
        differences = _model_differences(first.model, other.model)
        for role in ("negative_seeds", "fixed_seeds"):
            ours, theirs = getattr(first, role), getattr(other, role)
            if set(ours) != set(theirs):
                what = "rumour sources, negative_seeds" if role == "negative_seeds" else role
                differences.append(f"{what} ({listing(ours)} against {listing(theirs)})")
        if differences:
            raise InputError(
                f"{first_name!r} and {name!r} cannot be compared, because they differ in "
                f"{'; '.join(differences)}. To judge both sets of seeds on one model, use "
                "rx.evaluate(model, result.seeds, negative_seeds=...)."
            )
    return first


def _model_differences(one: Model, other: Model) -> list[str]:
    if type(one) is not type(other):
        return [f"the model ({one.name} against {other.name})"]
    if one.network != other.network:
        return ["the network"]
    # How a model was asked for does not matter, and RASH's rng matters only through θ.
    skipped = {"network", "_arguments", "_replaced", "_dynamics", *["rng"] * (type(one) is Rash)}
    ours, theirs = vars(one), vars(other)
    names = [n for n in ours if n in theirs and n not in skipped and not _equal(ours[n], theirs[n])]
    # What is private usually follows from something public, which is the better thing to name.
    return [
        f"{name} ({ours[name]!r} against {theirs[name]!r})"
        if isinstance(ours[name], str | int | float | None)
        else name
        for name in [name for name in names if not name.startswith("_")] or names
    ]


def _equal(one: Any, other: Any) -> bool:
    if one is other:
        return True
    if isinstance(one, np.ndarray | str | int | float):
        return bool(np.array_equal(one, other))
    try:
        return pickle.dumps(one) == pickle.dumps(other)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
