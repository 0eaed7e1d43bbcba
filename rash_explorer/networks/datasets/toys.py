"""Small fictional networks, each built to show one thing. None needs a download.

Their layouts, seeds and stories are in `rash_explorer.scenarios.gallery`.
"""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from ..network import SignedNetwork


def toy_network(
    name: str, influence: Mapping[str, Mapping[str, float]], **own: Mapping[Any, float]
) -> SignedNetwork:
    """Build a network from ``{source: {target: signed strength}}`` and nodes' own values."""
    edges = [(u, v, weight) for u, heard in influence.items() for v, weight in heard.items()]
    # from_edges would load pandas, which the explorer's first page does without.
    ends, weights = [edge[:2] for edge in edges], np.array([edge[2] for edge in edges])
    nodes, positions = np.unique(np.ravel(ends), return_inverse=True)
    return SignedNetwork(tuple(nodes), positions[::2], positions[1::2], weights, None, own, name)


def each(names: str, value: float) -> dict[str, float]:
    """Give one value to several names, which are separated by spaces."""
    return dict.fromkeys(names.split(), value)


def _rumour_mill() -> SignedNetwork:
    return toy_network(
        "The rumour mill",
        {
            "Ana": {"Bo": 1.5, "Cy": 1.5, "Dee": 1},
            "Bo": {"Eli": 0.5},
            "Cy": {"Fay": 1},
            "Dee": {"Cy": 0.5, "Eli": 1.5},
            "Eli": {"Bo": -0.5},
            "Gus": {"Dee": -2, "Fay": -1},
            "Hal": {"Eli": -1, "Gus": 1.5},
            "Ivy": {"Gus": 2, "Jo": 0.5},
            "Jo": {"Ivy": 1.5, "Jo": 1.5},
            "Kit": {"Hal": 1},
            "Rex": {"Hal": -1, "Ivy": -1.5},
        },
    )


def _friend_and_foe() -> SignedNetwork:
    return toy_network(
        "A friend and a foe",
        {"Ana": {"Cy": 1}, "Bo": {"Cy": -1}, "Cy": {"Dee": 1}},
        susceptibility={"Cy": 0.25},
        threshold=each("Ana Bo Cy Dee", 0.3),
        adaptation=each("Cy Dee", 0.5),
    )


def _relapse() -> SignedNetwork:
    return toy_network(
        "Relapse and recovery",
        {
            "Lea": {"Mia": 1},
            "Mia": {"Pia": 1.5},
            "Ned": {"Oli": 2},
            "Oli": {"Mia": -3},
            "Zed": {"Ned": 2},
        },
        threshold=each("Lea Mia Ned Oli Pia Zed", 0.2),
        adaptation=each("Mia Ned Oli Pia", 0.5) | {"Zed": 0.2},
    )


def _backfire() -> SignedNetwork:
    return toy_network(
        "A campaign backfires",
        {
            "Star": each("Tom Uma Val", 1) | each("Kai Lev", -1.5) | {"Max": 1},
            "Kai": {"Max": 1.5},
            "Lev": {"Max": 1.5},
            "Nan": each("Kai Lev", 1),
        },
        threshold=each("Star Tom Uma Val Kai Lev Max Nan", 0.2),
    )


def _tipping_point() -> SignedNetwork:
    return toy_network(
        "The tipping point",
        {"Ana": {"Cy": 0.4}, "Bo": {"Cy": 0.4}, "Cy": {"Dee": 1, "Eli": 1}},
        threshold=each("Ana Bo Cy Dee Eli", 0.5),
        adaptation=each("Cy Dee Eli", 1),
        vulnerability=each("Cy Dee Eli", 1),
    )


def _reach_or_harm() -> SignedNetwork:
    return toy_network(
        "Reach or harm?",
        {
            "Star": each("Tom Uma Val Wes Yan", 1),
            "Nan": each("Kai Lev", 2),
            "Rex": each("Kai Lev", -1),
        },
        threshold=each("Star Tom Uma Val Wes Yan Nan Rex Kai Lev", 0.2),
    )


def _worst_off() -> SignedNetwork:
    return toy_network(
        "The many or the worst off?",
        {
            "Ana": each("Cy Dee Eli Fay", 1),
            "Bo": {"Zoe": 2},
            "Rex": each("Cy Dee Eli Fay", -0.2) | {"Zoe": -1},
        },
        threshold=each("Ana Bo Cy Dee Eli Fay Rex Zoe", 0.2),
    )


def _exposed_or_alone() -> SignedNetwork:
    return toy_network(
        "Exposed or alone?",
        {"Ana": {"Hana": 2}, "Bo": {"Ivo": 1}}
        | {foe: {"Hana": -0.2} for foe in ("Rex", "Sid", "Zed")},
        threshold=each("Ana Bo Hana Ivo Rex Sid Zed", 0.2),
        vulnerability=each("Hana Ivo", 1),
    )


def _greedy_trap() -> SignedNetwork:
    return toy_network(
        "A trap for greedy",
        {
            "Ana": {"Eli": 0.4},
            "Bo": {"Eli": 0.4},
            "Eli": each("Fay Gus Hal", 1),
            "Cy": {"Ivy": 1},
            "Dee": {"Jo": 1},
        },
        threshold=each("Ana Bo Cy Dee Eli Fay Gus Hal Ivy Jo", 0.5),
        vulnerability=each("Eli Fay Gus Hal Ivy Jo", 1),
        safety=each("Eli Fay Gus Hal Ivy Jo", 0.5),
    )


TOYS: Mapping[str, Callable[[], SignedNetwork]] = MappingProxyType(
    {
        "rumour-mill": _rumour_mill,
        "friend-and-foe": _friend_and_foe,
        "relapse": _relapse,
        "backfire": _backfire,
        "tipping-point": _tipping_point,
        "reach-or-harm": _reach_or_harm,
        "worst-off": _worst_off,
        "exposed-or-alone": _exposed_or_alone,
        "greedy-trap": _greedy_trap,
    }
)
