"""The six parts of the reproduction, one for each notebook, and the ledger of their claims."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import pandas as pd

from .._checks import choice
from . import phase1, phase2, proofs, theory, unstated
from .claims import data_and_dynamics, guarantees, methods_compared, objectives_compared
from .claims.verdict import Claim
from .overview import datasets
from .setting import Setting, as_setting

Experiment = Callable[..., pd.DataFrame]


class Part(NamedTuple):
    """A notebook, and each judge of its claims with the experiments that it is given."""

    title: str
    notebook: str
    judges: dict[Callable[..., Iterator[Claim]], tuple[Experiment, ...]]


PARTS = {
    "model": Part(
        "The model and the data", "1-model", {data_and_dynamics.model_claims: (datasets,)}
    ),
    "phase1": Part(
        "Phase 1: how states move",
        "2-dynamics",
        {data_and_dynamics.phase1_claims: (phase1.reversals, phase1.blocking)},
    ),
    "phase2": Part(
        "Phase 2: three objectives",
        "3-objectives",
        {objectives_compared.phase2_claims: (phase2.objectives,)},
    ),
    "runtime": Part(
        "Greedy against six heuristics",
        "4-runtime",
        {
            methods_compared.runtime_claims: (phase2.runtimes,),
            methods_compared.rumour_claims: (phase2.against_rumour,),
        },
    ),
    "theory": Part(
        "The theory",
        "5-theory",
        {
            guarantees.property_claims: (proofs.tipping_example, theory.monotonicity),
            guarantees.bound_claims: (proofs.coupling_lemma, theory.gamma, theory.gamma_bound),
            guarantees.negative_regime_claims: (theory.negative_regime,),
            guarantees.hardness_claims: (proofs.cascade_premise, proofs.set_cover_reduction),
            guarantees.search_claims: (theory.optimality, phase2.lazy_greedy, theory.exponents),
        },
    ),
    "sensitivity": Part(
        "The values left out",
        "6-sensitivity",
        {
            methods_compared.sensitivity_claims: (
                unstated.sensitivity,
                unstated.setting_search,
                unstated.closest_settings,
            )
        },
    ),
}


def chosen_parts(parts: Iterable[str] | str | None) -> list[str]:
    """Return the named parts in the notebooks' order, or all of them."""
    named = {choice("part", p, PARTS) for p in ([parts] if isinstance(parts, str) else parts or ())}
    return [part for part in PARTS if part in named or not named]


def table_of(experiment: Experiment, setting: Setting, executor: Any) -> pd.DataFrame:
    """Run an experiment. Those on fixed, tiny networks take no setting."""
    fixed = experiment.__module__ == proofs.__name__
    return experiment() if fixed else experiment(setting, executor=executor)


def ledger(
    setting: Setting | str | None = None,
    parts: Iterable[str] | str | None = None,
    *,
    executor: Any = None,
) -> pd.DataFrame:
    """Test the paper's claims, running whatever is not yet cached.

    Parameters
    ----------
    setting
        A `Setting`, or its name.
    parts
        Some of ``"model"``, ``"phase1"``, ``"phase2"``, ``"runtime"``, ``"theory"`` and
        ``"sensitivity"``. By default, all.
    executor
        A Dask ``Client`` or a `concurrent.futures` executor that shares the work.

    Returns
    -------
    A row per ``claim``, with its ``part``, our ``test`` and what was ``measured``. ``relay`` and
    ``oppose`` give the verdict under each sign: "holds" if every case passes, "in part" if more
    than half do, and otherwise "not reproduced" or "not tested". ``relay_cases`` and
    ``oppose_cases`` count the cases. ``verdict`` sums up both: where it is "holds under a stated
    condition", ``condition`` names the signs under which the claim holds, wholly or in part.
    """
    setting = as_setting(setting)
    return pd.DataFrame(
        {"part": part, **claim._asdict()}
        for part in chosen_parts(parts)
        for judge, experiments in PARTS[part].judges.items()
        for claim in judge(*(table_of(one, setting, executor) for one in experiments))
    )
