"""The puzzle's two tables, as markup."""

from ...lessons.levels import Level
from ...networks.labels import Label
from ...scenarios import Scenario
from ..components.text import fixed, safe, table


def stars(earned: int) -> str:
    """Return three stars, some of them filled."""
    marks = "★" * earned + "☆" * (3 - earned)
    return f'<span class="rx-stars" role="img" aria-label="{earned} of 3 stars">{marks}</span>'


def scoreboard(level: Level, seeds: list[Label]) -> str:
    """Return the harm left by no seeds, the player's, greedy's and the best."""
    harms = {
        "No seeds": level.harm([]),
        "You": level.harm(seeds),
        "Greedy": level.harm(level.greedy),
        "The best": level.best.value,
    }
    most = max(harms.values())
    rows = [
        (name, _bar(harm / most, "rx-yours" * (name == "You")), fixed(harm, 3))
        for name, harm in harms.items()
    ]
    how = (
        f'<p class="rx-note">The best of all {level.best.tried:,} possible choices. '
        'The method "thorough" tries them all.</p>'
    )
    return table(("Harm left", "", ""), rows) + how


def people(scenario: Scenario, step: int | None) -> str:
    """Return the vulnerable nodes at a step, or without one as they end up if nobody is seeded."""
    weights, safety = scenario.objective().levels(scenario.model())
    run = scenario.replace(seeds=[]).run() if step is None else scenario.run()
    shortfalls = safety - run.states[-1 if step is None else step]
    rows = [
        (safe(node), fixed(weight), _bar(short / 1.5, "rx-short"), fixed(short))
        if short > 0
        else (safe(node), fixed(weight), "", '<b class="rx-good">safe</b>')
        for node, weight, short in zip(scenario.network.nodes, weights, shortfalls, strict=True)
        if weight > 0
    ]
    when = "with no seeds" if step is None else f"at step {step}"
    return table(("At risk", "weight", f"shortfall {when}", ""), rows)


def _bar(share: float, classes: str) -> str:
    return f'<div class="rx-gauge {classes}"><i style="width:{share:.1%}"></i></div>'
