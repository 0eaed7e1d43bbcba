"""What a search found, in a few lines: how much it helps, whom, and how far to trust it."""

import math
from typing import ClassVar

import numpy as np

from ....diffusion.rash import follows_rash
from ....selection.evaluate import HarmChange
from ...components.parts import box, button, html, reveal
from ...components.text import brief, counted, duration, safe
from ...components.view import View
from ...state.answers import NEGLIGIBLE, Result, budget, method_title
from ...state.observable import State
from ...state.searches import (
    RESULT_INPUTS,
    RUN_THE_MODEL,
    choose_methods,
    chosen_methods,
    shown_results,
    start_certifying,
    start_search,
)
from .end_states import EndState, EndStates
from .reduction_chart import percent, rounded_up

# How those notes of a selection begin that the title, the badges and `_standing` stand for.
_SAID_ELSEWHERE = ("Not exact", "Optimal", "The best set", "There is no")
_GOOD_SHARE = (
    50  # percent of the best possible; a certified share below it is not shown as good news
)
_TIPPING_GAIN = 10  # percentage points; a smaller jump in the curve is not worth pointing out


class Headline(View):
    """The result, and what can be done with it. Before there is one, who is at risk."""

    watches: ClassVar[set[str]] = RESULT_INPUTS | {"pinned"}

    def __init__(self, state: State, ends: EndStates) -> None:
        super().__init__(state, "rx-column rx-headline")
        self._ends = ends
        self._title, self._counts = html(classes="rx-grow"), html(classes="rx-counts")
        self._trust, self._notes = html(classes="rx-trust"), html(classes="rx-grow")
        watch = button("Watch these seeds", "rx-place", "Use the picks in place of your own seeds")
        self._watch = self.on_click(watch, self._place)
        certify = button("Certify", tooltip="Prove how close this is to the best possible")
        self._certify = self.on_click(certify, lambda: start_certifying(state))
        thorough = button("Try thorough search", "rx-primary")
        self._thorough = self.on_click(thorough, self._search_thoroughly)
        self._advice = box(self._notes, self._thorough, classes="rx-row rx-advice")
        actions = box(self._certify, self._watch, classes="rx-row")
        self.mount(
            box(self._title, actions, classes="rx-row"), self._counts, self._trust, self._advice
        )

    def draw(self, changed: set[str]) -> None:
        state, end = self.state, self._ends.current()
        result = end.result
        for part in (self._watch, self._counts):
            reveal(part, result)
        reveal(self._certify, result and _can_certify(result))
        if result is None:
            reveal(self._advice, False)
            self._invite(end)
            return
        fresh, busy = result.answers(state), state.search.busy
        settled = fresh and not busy
        self._watch.disabled = not fresh or not result.selection.seeds
        self._certify.disabled = not settled or result.certificate is not None
        badges = "".join(
            f'<span class="rx-badge {look}">{text}</span>' for look, text in self._badges(result)
        )
        figure, rest = _achievement(result, end, so_far=fresh and busy and not self._whole(result))
        look = "rx-negative" if end.change.reduction < 0 else ""
        self._title.value = f'<h4><b class="{look}">{figure}</b> {rest}{badges}</h4>'
        whom, negative = _counts(end.change)
        # The nodes that end up negative may weigh nothing in harm, so they are counted apart.
        alarm = "rx-alarm" if end.change.negative > end.change.negative_before else ""
        self._counts.value = f'<span>{whom}</span> <span class="{alarm}">{negative}</span>'
        self._trust.value = self._how_good(result)

        final = fresh and self._whole(result) and not result.provisional
        notes = _warnings(result) if final else ""
        self._notes.value = safe(notes)
        reveal(self._advice, notes)
        advised = final and result.selection.thorough_advised
        reveal(self._thorough, advised and "thorough" not in state.methods)
        if settled:
            proved = result.certificate.summary if result.certificate else ""
            state.announce(f"{figure} {rest}. {whom} {negative} {proved}".strip())

    def _invite(self, end: EndState) -> None:
        state, picture = self.state, end.picture
        seeds = counted(budget(state.scenario, state.objective), "seed")
        at_risk = f"<b>{len(picture.at_risk):,}</b> of {counted(picture.network.n_nodes, 'node')}"
        self._title.value = f"<h4>{at_risk} can be harmed</h4>"
        then = f"Which {seeds} would protect them best?"
        if state.search.busy:
            then = f"Searching for the {seeds} that would protect them best…"
        elif not chosen_methods(state):
            then = f"Choose a method to pick {seeds}."
        model = safe(state.scenario.model().description)
        self._trust.value = f"They are harmed if they end up too unaware under {model}. {then}"

    def _whole(self, result: Result) -> bool:
        return result.reaches(budget(self.state.scenario, self.state.objective))

    def _badges(self, result: Result) -> list[tuple[str, str]]:
        state, picks = self.state, result.selection
        if not result.answers(state):
            why = "updating…" if state.search.busy else "stale: the settings have changed"
            return [("rx-alert rx-late", why)]
        badges = [("rx-alert", "provisional")] * result.provisional
        if not self._whole(result):
            k = budget(state.scenario, state.objective)
            stop = "early" if result.method == "thorough" else f"after {len(picks.seeds)} of {k}"
            return badges + [("rx-alert", f"stopped {stop}")] * (not state.search.busy)
        if _proved_best(result):
            badges.append(("rx-good", "the best possible"))
        elif result.certificate and (share := math.floor(result.certificate.share or 0)):
            look = "rx-good" if share >= _GOOD_SHARE else ""
            badges.append((look, f"at least {share}% of the best possible"))
        return badges

    def _how_good(self, result: Result) -> str:
        picks, ceiling = result.selection, result.by_harm.ceiling
        facts = [_standing(result)]
        if (proof := result.certificate) and _proved_best(result):
            facts.append(proof.reason)
        elif proof:
            # The reason matters most where it explains why the ceiling has not moved.
            facts += dict.fromkeys([proof.summary, *[proof.reason] * (not proof.tightened)])
        elif picks.reductions is None:
            facts.append(f"Total awareness {brief(picks.values[0])} → {brief(picks.values[-1])}.")
        elif not follows_rash(picks.model):
            facts.append("There is no ceiling: its proof needs RASH's rule.")
        elif result.meets_ceiling or picks.optimal:
            pass  # `_standing` has said it
        elif ceiling is not None and picks.seeds and ceiling <= 99.9:
            limit = percent(rounded_up(ceiling))
            facts.append(f"No {counted(len(picks.seeds), 'seed')} can beat {limit}.")
        facts.append(f"{method_title(picks.method)} · {picks.model.description}")
        text = safe(f"{' '.join(facts)} · {duration(picks.seconds)}")
        return f"<b>{tipping}</b> {text}" if (tipping := _tipping_point(result)) else text

    def _search_thoroughly(self) -> None:
        choose_methods(self.state, {*self.state.methods, "thorough"}, detailed="thorough")
        if not self.state.search.busy:
            start_search(self.state)

    def _place(self) -> None:
        placed = shown_results(self.state)[0].placed()
        scenario = self.state.scenario.replace(
            seeds=placed.seeds, negative_seeds=placed.negative_seeds
        )
        # The map first catches up, since it never plays a network that it has only just opened.
        self.state.update(tab="watch")
        self.state.change(scenario, tab="watch", step=0, color="awareness", position="ties")


def _can_certify(result: Result) -> bool:
    """Tell whether anything is left to prove. Picks for another goal claim nothing about harm."""
    return result.selection.reductions is not None and not result.selection.optimal


def _proved_best(result: Result) -> bool:
    proof = result.certificate
    return result.selection.optimal or (proof is not None and proof.share == 100)


def _tipping_point(result: Result) -> str:
    """Point out a pick that, together with those before it, does most of the work at one stroke."""
    curve = result.selection.reductions
    if curve is None or len(curve) < 3 or not np.isfinite(curve).all():
        return ""
    count = 1 + int(np.argmax(np.diff(curve)))
    before, after = curve[count - 1], curve[count]
    if count == 1 or after - max(before, 0) < max(_TIPPING_GAIN, 0.75 * curve.max()):
        return ""
    return f"Seed {count} tips the balance, from {percent(before)} to {percent(after)}."


def _achievement(result: Result, end: EndState, *, so_far: bool) -> tuple[str, str]:
    """Return the figure to stress, if one means anything, and the words that follow it."""
    picks, reduction = result.selection, end.change.reduction
    seeds = counted(len(picks.seeds), "blocker" if picks.sign < 0 else "seed") + " so far" * so_far
    weights, safety = end.picture.levels
    if math.isinf(reduction):
        return "", f"Harm where there was none, with {seeds}"
    if not (end.picture.reference.states[-1] < safety)[weights > 0].any():
        return "", "There is no harm to reduce"
    if abs(reduction) < 0.05:
        return "", f"{'Hardly any' if reduction else 'No'} change in harm with {seeds}"
    return percent(abs(reduction)), f"{'more' if reduction < 0 else 'less'} harm with {seeds}"


def _counts(change: HarmChange) -> tuple[str, str]:
    fell = counted(change.fell, "node") if change.fell else "no node"
    whom = f"Harm fell for {fell} and rose for {f'{change.rose:,}' if change.rose else 'none'}."
    if not (change.negative or change.negative_before):
        return whom, "No node ends up negative."
    who = counted(change.negative, "node") if change.negative else "No node"
    ends = "end" if change.negative > 1 else "ends"
    return (
        whom,
        f"{who} {ends} up negative, against {change.negative_before:,} without these seeds.",
    )


def _standing(result: Result) -> str:
    """Say what kind of answer this is. "Exact" is avoided, since people read it as "optimal"."""
    picks = result.selection
    if _proved_best(result):
        return "No other set of seeds does better."
    if result.meets_ceiling:
        return f"These seeds meet the ceiling: no others can remove even {NEGLIGIBLE}% more."
    if result.provisional:
        return "Quick picks, which greedy's true picks may replace."
    if picks.exact:
        return "These are greedy's true picks. Other sets may do better."
    if picks.method == "thorough":
        return "The best set that was found. Other sets may do better."
    if picks.method in RUN_THE_MODEL:
        return "Approximate: greedy's true picks may differ."
    return "Picked by a rule of thumb."


def _warnings(result: Result) -> str:
    """Return the selection's notes, without what the page says in another way."""
    notes = [note for note in result.selection.notes if not note.startswith(_SAID_ELSEWHERE)]
    return " ".join(notes).replace(': try method="thorough"', "")
