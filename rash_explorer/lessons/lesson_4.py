"""Checks for lesson 4: greedy selection."""

from typing import Any

from ..scenarios import Scenario
from .feedback import Hint, as_number, called, compare


def two_gains(answer: Any) -> str:
    """Ana's gain in the greedy trap: alone, and once Bo is a seed."""
    if not isinstance(answer, list | tuple) or len(answer) != 2:
        raise Hint("Give two numbers in a list: [gain alone, gain after Bo].")
    alone, after = (as_number(gain, what="Each gain") for gain in answer)
    trap = Scenario.from_dataset("greedy-trap")
    none, ana, bo, both = (trap.replace(seeds=s).harm() for s in ([], "Ana", "Bo", ["Ana", "Bo"]))
    left = "That is the harm that is left. A gain is the harm before minus the harm after."
    slips = {ana: left, bo - both: "Put the gain alone first."}
    compare(alone, none - ana, slips, "For the first, compare no seeds with Ana alone.")
    slips = {both: left, both - bo: "Subtract the other way round: before minus after."}
    compare(after, bo - both, slips, "For the second, compare Bo alone with Ana and Bo.")
    return f"Ana's gain grows from {alone:g} to {after:g}: the opposite of diminishing returns."


def one_round(answer: Any) -> str:
    """A function ``next_seed(scenario, chosen)`` that does one round of greedy."""
    mill = Scenario.from_dataset("rumour-mill")
    backfire = Scenario.from_dataset("backfire")
    for scenario, chosen in ((mill, []), (mill, ["Ana"]), (mill, ["Jo"]), (backfire, [])):
        given = called(answer, scenario.replace(seeds=[]), list(chosen))
        if given not in scenario.network:
            raise Hint(f"Return the name of one node, not {given!r:.60}.")
        if given in (*chosen, *scenario.negative_seeds):
            raise Hint(
                f"With {chosen} chosen, your function picked {given}, who is already taken. "
                "Is each trial chosen + [node], and is node one of the free ones?"
            )
        best = scenario.select(k=1, seeds=chosen, backend="numpy", progress=False)
        harm = scenario.replace(seeds=[*chosen, given]).harm()
        if harm > best.values[-1] + 1e-9:
            raise Hint(
                f"In “{scenario.title}” with {chosen} chosen, your {given} leaves harm {harm:.2f}, "
                f"but {best.seeds[0]} leaves {best.values[-1]:.2f}. Try each node together with "
                "those already chosen, and keep the lowest harm."
            )
    return "Call it k times, and you have the algorithm that select_seeds runs."


def beaten(answer: Any) -> str:
    """Two seeds that beat greedy's two in the rumour mill."""
    mill = Scenario.from_dataset("rumour-mill").replace(k=2)
    attempt, greedy = mill.replace(seeds=answer), mill.select(backend="numpy", progress=False)
    if len(attempt.seeds) != mill.k:
        raise Hint('Give two different names in a list, such as ["Ana", "Bo"].')
    yours, its = attempt.harm(), greedy.values[-1]
    if yours > its - 1e-9:
        raise Hint(
            f"Your pair leaves {yours:.3f}, and greedy's {its:.3f}. The rumour reaches Gus by two "
            "routes. Who could block each of them?"
        )
    return f"{yours:.3f} against greedy's {its:.3f}. The best pair leaves out the best single seed."
