"""The levels of Beat the algorithm, and the scoring of an attempt. All the people are fictional."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from ..networks.datasets.toys import each, toy_network
from ..networks.labels import Label
from ..scenarios import Scenario
from ..selection.optimum import Optimum, optimum


@dataclass(frozen=True, eq=False)
class Level:
    """A scenario with no seeds, a hint, and what to learn once it is solved."""

    scenario: Scenario
    hint: str
    moral: str

    @cached_property
    def greedy(self) -> list[Label]:
        """Greedy's seeds."""
        return self.scenario.select(backend="numpy", progress=False).seeds

    @cached_property
    def best(self) -> Optimum:
        """The true optimum, by brute force."""
        scenario = self.scenario
        rumours = list(scenario.negative_seeds)
        return optimum(
            scenario.model(), scenario.k, objective=scenario.objective(), negative_seeds=rumours
        )

    def harm(self, seeds: list[Label]) -> float:
        """Return the harm that some seeds leave."""
        return self.scenario.replace(seeds=seeds).harm()

    def verdict(self, seeds: list[Label]) -> tuple[int, str]:
        """Return the stars that some seeds earn, from 0 to 3, and the result in words."""
        yours, greedy, nothing = self.harm(seeds), self.harm(self.greedy), self.harm([])
        if not _below(self.best.value, yours):
            if _below(yours, greedy):
                return 3, "You beat the algorithm!"
            return 3, "Perfect. Greedy finds it too."
        if _below(yours, greedy):
            return 2, "Ahead of greedy, and there is better still."
        if not _below(greedy, yours):
            return 2, "Level with greedy. Beat it!"
        if _below(yours, nothing):
            return 1, "That helps, but greedy does better."
        if _below(nothing, yours):
            return 0, "That backfired: no seeds at all would do less harm."
        return 0, "That leaves as much harm as no seeds at all."


def _below(first: float, second: float) -> bool:
    return first < second and not math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


def _toy(name: str, **changes: Any) -> Scenario:
    return Scenario.from_dataset(name).replace(seeds=[], **changes)


def _crowd(influence: dict[str, dict[str, float]], listeners: str, **settings: Any) -> Scenario:
    """Return speakers who never waver, and listeners who all matter equally."""
    network = toy_network(
        "",
        influence,
        vulnerability=dict.fromkeys(influence, 0.0) | each(listeners, 1),
        safety=each(listeners, 0.4),
        adaptation=each(listeners, 0.6),
    )
    return Scenario(network, threshold=0.2, horizon=10, **settings)


def _row(names: str, left: float, gap: float, y: float) -> dict[str, tuple[float, float]]:
    return {name: (left + gap * place, y) for place, name in enumerate(names.split())}


def _overlap() -> Scenario:
    listeners = "Dee Eli Fay Gus Hal Ivy"
    return _crowd(
        {"Ana": each("Dee Eli Fay", 1), "Bo": each("Eli Fay Gus Hal", 1)}
        | {"Cy": each("Gus Hal Ivy", 1)},
        listeners,
        layout=_row(listeners, 0.05, 0.3, 0.5) | _row("Ana Cy", 0.35, 0.9, 0.95) | {"Bo": (0.8, 0)},
        k=2,
        title="Three speakers",
        story="Six people are in danger, and one informed friend makes any of them safe.",
    )


def _feud() -> Scenario:
    listeners = "Gus Hal Ivy Jo Kit"
    return _crowd(
        {
            "Ana": {"Gus": 1, "Hal": -1, "Ivy": 1},
            "Bo": {"Hal": -1, "Jo": -1},
            "Cy": {"Ivy": 1, "Jo": 1},
            "Dee": {"Gus": -1, "Hal": 1, "Ivy": -1},
            "Eli": {"Hal": 1, "Ivy": 1, "Jo": 1},
            "Fay": {"Ivy": 1, "Jo": -1, "Kit": 1},
        },
        listeners,
        layout=_row("Ana Bo Cy", 0.3, 0.5, 1)
        | _row(listeners, 0.02, 0.39, 0.5)
        | _row("Dee Eli Fay", 0.3, 0.5, 0),
        susceptibility=0.5,
        hostile="oppose",
        k=3,
        title="The feud",
        story="A seed lifts its friends and sinks its foes by the same amount. Each of the five in "
        "the middle is safe when more friends than foes speak to them.",
    )


@cache
def levels() -> tuple[Level, ...]:
    """Return the levels, easiest first."""
    return (
        Level(
            _toy(
                "reach-or-harm",
                title="Who needs help?",
                story="Rex is spreading a rumour. You can tell one person the facts.",
            ),
            hint="Only people with a foe are in danger. Who can reach them?",
            moral="The seed that reaches the most people need not be the one that protects them.",
        ),
        Level(
            _toy(
                "backfire",
                title="Mind the foes",
                story="Here foes oppose: whatever a seed believes, its foes believe the opposite.",
            ),
            hint="Follow the dashed arrows before you trust the best-connected node.",
            moral="When foes oppose, a famous seed can do more harm than no seed.",
        ),
        Level(
            _toy(
                "worst-off",
                p=2,
                title="The worst off",
                story="Rex whispers to four people and shouts at Zoe. With p = 2 each shortfall "
                "is squared before it is added.",
            ),
            hint="One shortfall that is three times as deep counts nine times as much.",
            moral="A larger p moves help from the many to the worst off.",
        ),
        Level(
            _overlap(),
            hint="The best single speaker need not be part of the best pair.",
            moral="Greedy takes Bo, who reaches the most, and never takes a pick back.",
        ),
        Level(
            _toy(
                "greedy-trap",
                title="It takes two",
                story="Ana and Bo speak so softly that neither gets past Eli's threshold.",
            ),
            hint="Pressure from several friends adds up.",
            moral="Greedy tries one seed at a time, so it misses a pair that only works together.",
        ),
        Level(
            _toy(
                "rumour-mill",
                k=2,
                title="Stop the mill",
                story="Rex's rumour runs through Hal and Ivy to Gus, and turns Dee and Eli.",
            ),
            hint="You could treat the victims, or cut both routes by which the rumour reaches Gus.",
            moral="Greedy starts with Ana, the best single seed. Blocking both routes is better.",
        ),
        Level(
            _feud(),
            hint="Only one speaker reaches Kit. Which two others make up for that speaker's foe?",
            moral="When foes oppose, what a seed is worth depends on the company it keeps.",
        ),
    )
