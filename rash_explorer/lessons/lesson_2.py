"""Checks for the opening notebook and lesson 2: reversal."""

from typing import Any

import numpy as np

from ..diffusion.model import Model
from ..networks.labels import listing
from ..scenarios import Scenario
from .feedback import Hint, as_number, called


def second_to_reverse(answer: Any) -> str:
    """The second node to reverse in the rumour mill."""
    if not isinstance(answer, str):
        raise Hint('Give a name in quotes, such as "Ana".')
    run, name = Scenario.from_dataset("rumour-mill").run(), answer.strip().title()
    states, steps = run.trajectory(name), run.reversed_nodes
    if name not in steps:
        why = "never goes below 0" if states.min() >= 0 else "was never above 0"
        raise Hint(f"{name} {why}. Press Play, and see who gets the second ring.")
    if steps[name] == min(steps.values()):
        raise Hint(f"{name} is the first. Press Next reversal once more.")
    return f"{name} believes the facts at first, and the rumour from step {steps[name]}."


_HISTORIES = (
    ([0.0, 0.4, -0.2], True, "A positive state followed by a negative one is a reversal."),
    ([1.0, 0.5, 0.1], False, "Fading is not reversing: the state must go below 0."),
    ([0.0, -0.3, -0.6], False, "This node was never positive."),
    ([0.5, 0.0, 0.0], False, "0 is not negative."),
    ([-0.5, -0.1, 0.6], False, "The order matters: positive first, negative later."),
    ([0.3, 0.0, 0.0, -0.4], True, "The two states need not be next to each other."),
    ([0.0, 0.4, -0.4, 0.5], True, "A node that recovers has still reversed."),
    ([-0.4, 0.4, -0.1], True, "A node that starts negative can rise, and then reverse."),
)


def detector(answer: Any) -> str:
    """A function ``has_reversed(states)``."""
    for states, right, hint in _HISTORIES:
        given = called(answer, list(states))
        if not isinstance(given, bool | np.bool_):
            raise Hint(f"Return True or False, not {given!r:.60}.")
        if given != right:
            raise Hint(f"has_reversed({states}) should be {right}. {hint}")
    return "run.reversed_nodes applies the same rule to every node."


def stronger_friend(answer: Any) -> str:
    """The weakest edge from Lea to Mia, in steps of 0.1, with which Mia never reverses."""
    strength = as_number(answer, 0.1, 100, what="The strength")
    relapse = Scenario.from_dataset("relapse")

    def reversal(strength: float) -> int | None:
        return relapse.with_edge("Lea", "Mia", strength).run().reversed_nodes.get("Mia")

    if step := reversal(strength):
        raise Hint(f"At {strength:g} Mia still reverses, at step {step}. Lea must be louder.")
    if relapse.with_edge("Lea", "Mia", strength).run().trajectory("Mia").max() <= 0:
        raise Hint(f"At {strength:g} Mia never believes Lea in the first place. Go above 1.")
    if not reversal(strength - 0.1):
        raise Hint(f"{strength:g} protects Mia, but so does {strength - 0.1:g}. Go lower.")
    return "Lea need not be as loud as Oli: the rumour is already fading when it arrives."


def without_rumour(answer: Any) -> str:
    """A scenario with no rumour source in which some node reverses."""
    if not isinstance(answer, Scenario):
        raise Hint("Pass a scenario: rx.Scenario(network, seeds=[...], hostile=...).")
    run = answer.run()
    for wrong, hint in (
        (answer.diffusion != "rash", "Stay with RASH: leave out diffusion=."),
        (answer.negative_seeds, "No rumour sources this time: leave out negative_seeds."),
        (not answer.seeds, "With no seed, everyone stays at 0."),
        (not answer.network.n_hostile, "Friends alone never make anyone negative. Add a foe."),
        (
            answer.hostile == "relay",
            'When foes relay, only a rumour can make a state negative. Try hostile="oppose".',
        ),
        (
            run.states.min() >= 0,
            "Nobody goes below 0. Is a hostile edge reached, and strong enough?",
        ),
        (
            not run.reversed_nodes,
            "Someone turns negative, but was never positive first. Let a friend reach them "
            "quickly, and a stronger foe by a longer route.",
        ),
    ):
        if wrong:
            raise Hint(hint)
    return f"Good news alone made a node reverse: {listing(list(run.reversed_nodes))}."


def final_decisions(answer: Any) -> str:
    """A model class in which only a node at 0 listens, and takes the tanh of what it hears."""
    if not (isinstance(answer, type) and issubclass(answer, Model)):
        raise Hint("Pass the class itself to check: its name, with no brackets after it.")
    network = Scenario.from_dataset("backfire").network
    decided = {"Star": 1.0, "Kai": -0.9, "Max": 0.5, "Nan": 0.2}
    state = np.array([decided.get(str(node), 0.0) for node in network.nodes])
    given = called(lambda: answer(network).step(state.copy(), 0))
    if np.shape(given) != state.shape or np.asarray(given).dtype.kind not in "fi":
        raise Hint("step should return an array of numbers, with one state for each node.")
    right = np.where(state == 0, np.tanh(state @ network.to_scipy()), state)
    for node, before, after, due in zip(network.nodes, state, given, right, strict=True):
        if not abs(after - due) < 1e-6:
            rule = (
                "A node that is not at 0 has decided, for or against, and keeps its state."
                if before
                else "A node at 0 still listens, and takes the tanh of what it hears."
            )
            raise Hint(f"{node} goes from {before:g} to {after:.2f}, not to {due:.2f}. {rule}")
    return "Nobody can reverse under your rule. Like any rx.Model, it works with rx.select_seeds."
