"""A seed selection made for the explorer, and the question that it answers."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from ..._arrays import Floats
from ...networks.labels import Label
from ...scenarios import Scenario
from ...scenarios.settings import HARM_SETTINGS, model_settings
from ...selection.certificates.certificate import Certificate
from ...selection.result import Selection

NEGLIGIBLE = 0.01  # percentage points of harm, which is less than the page shows


class Asking(Protocol):
    """The part of the explorer's state that says what seeds are wanted for."""

    scenario: Scenario
    objective: str


def inputs(scenario: Scenario, without: Collection[str] = ()) -> dict[str, Any]:
    """Return the settings that a result can depend on, to tell later whether it is stale."""
    names = ["network", "diffusion", *model_settings(scenario), "overrides", *HARM_SETTINGS]
    names += ["seeds", "negative_seeds", "rng"]
    return {name: getattr(scenario, name) for name in names if name not in without}


def kept_seeds(scenario: Scenario, objective: str) -> list[Label]:
    """Return the seeds that stay while others are picked: the message that blocking contains."""
    return list(scenario.seeds) if objective == "blocking" else []


def budget(scenario: Scenario, objective: str) -> int:
    """Return k, or the number of free nodes if that is smaller."""
    return min(scenario.k, scenario.free - len(kept_seeds(scenario, objective)))


def question(scenario: Scenario, objective: str, method: str) -> dict[str, Any]:
    """Return all that a method's order of picks depends on."""
    asked = inputs(scenario) | {"objective": objective, "seeds": kept_seeds(scenario, objective)}
    # Thorough search picks a whole set. Without a rumour, reactive guesses at k sources of its own.
    if method == "thorough" or (method == "reactive" and not scenario.negative_seeds):
        asked["k"] = budget(scenario, objective)
    return asked


def method_title(method: str) -> str:
    """Return a method's name as the page writes it."""
    return "CELF" if method == "celf" else method.replace("-", " ").capitalize()


@dataclass(frozen=True, eq=False)
class Result:
    """The picks of one method, with the scenario that they were made for.

    Attributes
    ----------
    method
        The method that was asked for. While a result is `provisional`, another made its picks.
    by_harm
        The same picks judged by harm on the full model, whatever they were picked for.
    finished
        Whether the search that made the picks ran to its end.
    confirmed
        The exact picks so far, behind provisional ones.
    certificates
        What has been proved about the first so many picks.
    """

    scenario: Scenario
    method: str
    selection: Selection
    by_harm: Selection
    finished: bool
    confirmed: Selection | None = None
    certificates: Mapping[int, Certificate] = field(default_factory=dict)

    @property
    def question(self) -> dict[str, Any]:
        """What was asked."""
        return question(self.scenario, self.selection.objective.name, self.method)

    @property
    def provisional(self) -> bool:
        """Whether these are screened picks that stand in until the exact ones arrive."""
        return self.selection.method != self.method

    @property
    def own_picks(self) -> Selection | None:
        """The picks that `method` itself has made so far, even behind provisional ones."""
        return self.confirmed if self.provisional else self.selection

    @property
    def reductions(self) -> Floats:
        """The percentage of harm removed after 0, 1, ... picks."""
        reductions = self.by_harm.reductions
        assert reductions is not None
        return reductions

    @property
    def certificate(self) -> Certificate | None:
        """How close these picks are to the best possible, if that has been worked out."""
        return self.certificates.get(len(self.selection.seeds))

    @property
    def meets_ceiling(self) -> bool:
        """Whether no other seeds could remove more than a `NEGLIGIBLE` further share of harm."""
        ceiling, reduction = self.selection.ceiling, self.selection.reduction
        return ceiling is not None and reduction is not None and ceiling - reduction < NEGLIGIBLE

    def answers(self, asking: Asking) -> bool:
        """Tell whether the controls still ask what this result was made for."""
        return self.question == question(asking.scenario, asking.objective, self.method)

    def reaches(self, k: int) -> bool:
        """Tell whether the picks need no more searching for a budget of ``k``."""
        # Thorough search may end with fewer seeds, and holds k long before it ends.
        return self.finished if self.method == "thorough" else len(self.selection.seeds) >= k

    def head(self, k: int) -> "Result":
        """Return the result of at most the first ``k`` picks."""
        if k >= len(self.selection.seeds):
            return self
        return replace(self, selection=self.selection.head(k), by_harm=self.by_harm.head(k))

    def placed(self) -> Scenario:
        """Return the scenario with the picks in place, at the sign that they were picked for."""
        picks = self.selection
        positive, negative = list(picks.fixed_seeds), list(picks.negative_seeds)
        (positive if picks.sign > 0 else negative).extend(picks.seeds)
        return self.scenario.replace(seeds=positive, negative_seeds=negative)
