"""What a reader should know before trusting a `Selection`, in words."""

import numpy as np

from ..diffusion.baselines import BASELINES
from ..diffusion.explanation import EPSILON
from ..diffusion.rash import follows_rash
from ..networks.labels import listing
from ..networks.nodes import node_labels
from .objectives import Harm, is_built_in
from .scored_seeds import ScoredSeeds
from .scoring.losses import TIE, WorstShortfall

GIVEN = "given"  # the method of seeds that the user chose
ONE_AT_A_TIME = ("greedy", "screened", "celf")  # the methods that run the model for each pick
_FAR = 0.5  # a reduction below this share of the ceiling may be far from the best
_NEGLIGIBLE = 0.05  # a reduction below this many percent is shown as 0.0%


def notes_on(pick: ScoredSeeds) -> list[str]:
    """Return the notes, each a whole sentence or two."""
    writers = (_stop, _method, _harm, _ceiling, _ties, _negligible, _setback, _not_turned)
    return [note for write in (*writers, thorough_advice) if (note := write(pick))]


def thorough_advice(pick: ScoredSeeds) -> str | None:
    """Return the reason to try the thorough method, if there is one."""
    if not _chosen_one_at_a_time(pick) or pick.interrupted or pick.k < 2 or pick.optimal:
        return None
    if not _may_be_far(pick):
        return None
    if _worth_turning(pick):
        reason = f"{_prevailing(pick)}. Several seeds together may turn it"
    elif _useful_picks(pick) == 0:
        reason = "Several seeds together may help"
    elif pick._ceiling is not None and pick.ceiling is not None and pick._ceiling.is_close:
        reason = "This is less than half of the ceiling. Several seeds together may do far better"
    else:
        return None
    return f'{reason}, which picking one at a time cannot see: try method="thorough".'


def _not_turned(pick: ScoredSeeds) -> str | None:
    """Explain a poor result of the thorough method against a rumour."""
    if pick.method != "thorough" or pick._search is None or pick.interrupted:
        return None
    if not (_may_be_far(pick) and _worth_turning(pick)):
        return None
    return f"{_prevailing(pick)}. A larger k may turn it."


def _may_be_far(pick: ScoredSeeds) -> bool:
    """Tell whether the ceiling leaves room for a far better result, as it does if there is none."""
    ceiling, reduction = pick.ceiling, pick.reduction
    if pick._leaves_no_harm:
        return False
    return ceiling is None or reduction is None or reduction < _FAR * ceiling


def _prevailing(pick: ScoredSeeds) -> str:
    return f"The {'rumour' if pick.sign > 0 else 'message'} still prevails"


def _chosen_one_at_a_time(pick: ScoredSeeds) -> bool:
    return pick._search is not None and pick.method in ONE_AT_A_TIME


def _worth_turning(pick: ScoredSeeds) -> bool:
    """Tell whether clearly more nodes end on the side of the opposing seeds, to our cost."""
    if not (pick.negative_seeds if pick.sign > 0 else pick.fixed_seeds):
        return False
    sides = np.sign(pick._final_states) * (abs(pick._final_states) > EPSILON)
    if -pick.sign * sides.sum() <= pick.k:
        return False
    if pick._ceiling is None or pick._ceiling.is_close:
        return True
    # Where foes oppose, a rumour can help the vulnerable, by misleading their foes. RASH treats
    # both signs alike, so the negated states show about what turning the cascade would bring.
    picked = [pick.model.network.index(seed) for seed in pick.seeds]
    turned = -pick._final_states
    turned[picked] = pick._final_states[picked]
    return pick._loss.score(turned) < pick._scores[-1]


def _stop(pick: ScoredSeeds) -> str | None:
    made = len(pick.seeds)
    if pick.interrupted and pick.method == "thorough":
        return "Stopped early: these are the best seeds found so far, and greedy's may be better."
    if pick.interrupted:
        return f"Stopped after {made} of {pick.k} picks."
    if made < pick.k:
        return f"It uses {made} of the {pick.k} seeds allowed: any one more makes things worse."
    return None


def _method(pick: ScoredSeeds) -> str | None:
    pool = f"{len(pick._pool):,} candidates"
    if pick.method == "thorough":
        if pick.optimal:
            return f"Optimal: with a budget of {pick.k}, no other set of seeds does better."
        if pick._search is not None and pick._search.unbeatable:
            return f"The best set among {pool}. Other nodes may do better."
        return None if pick.interrupted else "The best set found, but not proved the best of all."
    if pick.exact or pick.method == GIVEN:
        return None
    how = f"among {pool}" if pick.method == "greedy" else f"by the {pick.method} method"
    return f"Not exact: chosen {how}, so greedy over all nodes may pick other seeds."


def _harm(pick: ScoredSeeds) -> str | None:
    if not isinstance(pick.objective, Harm) or pick.values[0] != 0:
        return None
    if pick._scores[0] == pick._loss.nothing:
        return "There is no harm to reduce: no vulnerable node is short of safety."
    return "At this p harm is too small to print; the percentages still hold."


def _ceiling(pick: ScoredSeeds) -> str | None:
    ours = follows_rash(pick.model) or type(pick.model) in BASELINES.values()
    if isinstance(pick.objective, Harm) and not (ours and is_built_in(pick.objective)):
        return "There is no ceiling: its proof needs RASH's own rule, and Harm as it is."
    return None


def _setback(pick: ScoredSeeds) -> str | None:
    best = pick._loss.winner(np.array(pick._scores))
    if pick._loss.winner(np.array([pick._scores[-1], pick._scores[best]])) == 0:
        return None
    better = f"the first {best}" if best else "no seeds at all"
    return f"Later picks made things worse: the best result is with {better}."


def _useful_picks(pick: ScoredSeeds) -> int:
    """Return how many picks there are up to the last that changes the score."""
    last = pick._scores[-1]
    changes = np.flatnonzero(~np.isclose(pick._scores, last, 0, pick._loss.tolerance(last)))
    return int(changes[-1]) + 1 if changes.size else 0


def _ties(pick: ScoredSeeds) -> str | None:
    """Say which picks change nothing, and why."""
    useful, made = _useful_picks(pick), len(pick.seeds)
    searched = pick._search is not None and pick.method in (*ONE_AT_A_TIME, "thorough")
    if useful == made or (useful and not searched):
        return None
    if (idle := made - useful) > 1:
        which = f"The last {idle} picks" if useful else f"All {idle} picks"
        fact = f"{which} {'are mere ties, and ' * searched}change nothing"
    else:
        fact = f"The {'last ' * bool(useful)}pick {'is a mere tie, and ' * searched}changes nothing"
    if pick._leaves_no_harm:
        return f"{fact}: no harm is left to remove."
    if isinstance(pick._loss, WorstShortfall):
        return f"{fact}. {_worst_off(pick)}"
    if searched:
        return f"{fact}: no single {'further ' * bool(useful)}seed was found to help."
    return f"{fact}."


def _negligible(pick: ScoredSeeds) -> str | None:
    """Explain a search that removes no harm to speak of, although there is harm to remove."""
    if pick._search is None or pick.interrupted or not pick.seeds or pick._leaves_no_harm:
        return None
    if pick.reduction is None or abs(pick.reduction) >= _NEGLIGIBLE:
        return None
    if isinstance(pick._loss, WorstShortfall) and not _useful_picks(pick):
        return None  # the note on ties gives the reason
    note = "Almost no harm is removed"
    if pick.ceiling is not None and pick.ceiling < _NEGLIGIBLE:
        note += ", and the ceiling shows that no other seeds would do much better"
    started = {*pick.seeds, *pick.fixed_seeds, *pick.negative_seeds}
    moved = node_labels(pick.model.network, np.flatnonzero(abs(pick._final_states) > EPSILON))
    if follows_rash(pick.model) and started.issuperset(moved):
        return f"{note}. Every other node ends where it began: lower thresholds let seeds spread."
    return f"{note}."


def _worst_off(pick: ScoredSeeds) -> str:
    """Explain a standstill at p = ∞."""
    shortfalls = pick._loss.terms(pick._final_states, np.s_[:])
    largest = shortfalls.max()
    worst = node_labels(pick.model.network, np.flatnonzero(shortfalls >= largest * (1 - TIE)))
    who = f"{len(worst):,} nodes share it" if len(worst) > 1 else "one node has it"
    hopeless = f" No {pick.k} seeds can lower it." if pick.optimal and pick.k > 1 else ""
    return (
        f"At p = ∞ only the largest shortfall counts. It is {largest:.3g}, and {who} "
        f"({listing(worst, 3)}).{hopeless} A finite p, such as 8, also counts the others."
    )
