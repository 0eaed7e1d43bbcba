"""Ready scenarios: the toys, whose people are all fictional, and a rumour on a real network."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from ..networks.datasets import DATASETS, load_dataset
from ..networks.datasets.toys import TOYS
from ..networks.network import SignedNetwork
from ..networks.nodes import node_labels
from .layout import DRAWABLE, Point

DEFAULT_TOY = "rumour-mill"
RUMOUR = "bitcoin-rumour"
_RUMOUR_TITLE = "A rumour on Bitcoin Alpha"

# fmt: off
_SETTINGS: dict[str, dict[str, Any]] = {
    "rumour-mill": {
        "question": "Ana spreads the facts and Rex a rumour. Dee hears from Ana first. Whom "
        "will Dee believe in the end?",
        "story": "Ana spreads the facts and Rex a rumour. Dee believes Ana at first, until the "
        "rumour arrives through her foe Gus and she reverses.",
        "seeds": ["Ana"], "negative_seeds": ["Rex"], "focus": "Dee", "horizon": 20, "k": 3,
        "layout": {
            "Bo": (0.26, 0.92), "Eli": (0.72, 0.92), "Hal": (1.16, 0.92), "Kit": (1.58, 0.92),
            "Ana": (0.02, 0.5), "Dee": (0.49, 0.5), "Gus": (0.94, 0.5), "Rex": (1.42, 0.5),
            "Cy": (0.26, 0.08), "Fay": (0.72, 0.08), "Ivy": (1.16, 0.08), "Jo": (1.54, 0.08),
        },
    },
    "friend-and-foe": {
        "question": "Cy hears the facts from her friend Ana and a rumour from her foe Bo. Who "
        "wins, and which slider would change that?",
        "story": "Cy hears the facts from her friend Ana and a rumour from her foe Bo. "
        "She gives foes a quarter of her attention: raise her λ and Bo wins.",
        "seeds": ["Ana"], "negative_seeds": ["Bo"], "focus": "Cy", "horizon": 10, "k": 1,
        "layout": {"Ana": (0.15, 0.85), "Bo": (0.15, 0.15), "Cy": (0.8, 0.5), "Dee": (1.45, 0.5)},
    },
    "relapse": {
        "question": "Lea keeps Mia informed, and Zed starts a rumour three steps away. Will Mia "
        "stay informed throughout?",
        "story": "Lea keeps Mia informed, but Zed's rumour reaches Mia through her foe Oli and "
        "she relapses. Zed loses interest, the rumour fades, and Mia recovers.",
        "seeds": ["Lea"], "negative_seeds": ["Zed"], "focus": "Mia", "horizon": 30, "k": 1,
        "layout": {
            "Lea": (0.1, 0.8), "Mia": (0.8, 0.8), "Pia": (1.5, 0.8),
            "Oli": (0.8, 0.2), "Ned": (1.15, 0.2), "Zed": (1.5, 0.2),
        },
    },
    "backfire": {
        "question": "A campaign hires Star, who has the most followers and two foes. Is "
        "everyone better off than with no campaign?",
        "story": "A campaign hires Star, whose foes Kai and Lev oppose whatever Star says and turn "
        "Max too. It does more harm than no campaign. Seeding quiet Nan would help.",
        "seeds": ["Star"], "hostile": "oppose", "focus": "Max", "horizon": 15, "k": 1,
        "layout": {
            "Tom": (0.1, 0.9), "Uma": (0.02, 0.5), "Val": (0.1, 0.1), "Star": (0.5, 0.5),
            "Kai": (1.05, 0.95), "Max": (1.05, 0.5), "Lev": (1.05, 0.05), "Nan": (1.58, 0.5),
        },
    },
    "tipping-point": {
        "question": "Ana and Bo both tell Cy. If you take one of the two seeds away, how much "
        "of the spread is left?",
        "story": "Ana alone cannot get past Cy's threshold, and nor can Bo. Together they can, "
        "and Cy tells the rest. Take one seed away and nothing spreads.",
        "seeds": ["Ana", "Bo"], "focus": "Cy", "horizon": 10, "k": 2,
        "layout": {
            "Ana": (0.15, 0.85), "Bo": (0.15, 0.15), "Cy": (0.8, 0.5),
            "Dee": (1.45, 0.85), "Eli": (1.45, 0.15),
        },
    },
    "reach-or-harm": {
        "question": "You can tell one person the facts. Who would reach the most people, and "
        "who would prevent the most harm?",
        "story": "Star reaches five fans who were never in danger. Nan reaches only Kai and Lev, "
        "whom Rex is misleading. Influence picks Star, and Harm picks Nan.",
        "seeds": ["Star"], "negative_seeds": ["Rex"], "focus": "Kai", "horizon": 15, "k": 1,
        "layout": {
            "Star": (0.48, 0.5), "Tom": (0.56, 0.95), "Uma": (0.16, 0.85), "Val": (0.02, 0.5),
            "Wes": (0.16, 0.15), "Yan": (0.56, 0.05),
            "Nan": (0.92, 0.5), "Kai": (1.25, 0.88), "Lev": (1.25, 0.12), "Rex": (1.58, 0.5),
        },
    },
    "worst-off": {
        "question": "Ana can help four people, and Bo only Zoe. Whom should you tell, and does "
        "that depend on p?",
        "story": "Ana can help four people who are a little short of safety. Bo can help only "
        "Zoe, who is far from it. At p = 1 Harm picks Ana, and at p = 2 it picks Bo.",
        "seeds": ["Ana"], "negative_seeds": ["Rex"], "focus": "Zoe", "horizon": 15, "k": 1,
        "layout": {
            "Ana": (0.02, 0.5), "Cy": (0.46, 0.98), "Dee": (0.46, 0.66), "Eli": (0.46, 0.34),
            "Fay": (0.46, 0.02), "Rex": (0.9, 0.5), "Zoe": (1.24, 0.5), "Bo": (1.58, 0.5),
        },
    },
    "exposed-or-alone": {
        "question": "Hana is surrounded by foes, and Ivo hears from hardly anyone. Who needs "
        "help more, and does that depend on β?",
        "story": "Hana is surrounded by foes, and Ivo hears from hardly anyone. A high β guards "
        "the exposed, so Harm picks Hana's friend Ana. A low β picks Ivo's friend Bo.",
        "seeds": ["Ana"], "focus": "Hana", "horizon": 30, "beta": 0.8, "k": 1,
        "layout": {
            "Rex": (0.1, 0.9), "Sid": (0.02, 0.5), "Zed": (0.1, 0.1), "Hana": (0.5, 0.5),
            "Ana": (0.98, 0.5), "Bo": (1.45, 0.8), "Ivo": (1.45, 0.2),
        },
    },
    "greedy-trap": {
        "question": "Greedy picks the best single seed, then the best to add to it: Cy and Dee. "
        "Can you find a better pair?",
        "story": "Ana and Bo achieve nothing alone, so greedy passes them over for Cy and Dee. "
        "Yet together they would protect twice as many people.",
        "seeds": ["Cy", "Dee"], "focus": "Eli", "horizon": 15, "k": 2,
        "layout": {
            "Ana": (0.02, 0.82), "Bo": (0.02, 0.18), "Eli": (0.42, 0.5), "Fay": (0.82, 0.9),
            "Gus": (0.88, 0.5), "Hal": (0.82, 0.1), "Cy": (1.24, 0.8), "Ivy": (1.24, 0.2),
            "Dee": (1.56, 0.8), "Jo": (1.56, 0.2),
        },
    },
}
# fmt: on


@cache
def titles() -> dict[str, str]:
    """Return what a menu calls each ready scenario, by its name."""
    toys = {name: build().name for name, build in TOYS.items()}
    real = {name: f"{data.title} ({data.n_nodes:,} nodes)" for name, data in DATASETS.items()}
    return toys | {RUMOUR: _RUMOUR_TITLE, "ba": "Barabási–Albert (500 nodes)"} | real


def dataset_of(name: str) -> str:
    """Return the name of the dataset behind a ready scenario."""
    return "bitcoin-alpha" if name == RUMOUR else name


def ready_settings(name: str, network: SignedNetwork) -> dict[str, Any]:
    """Return the arguments of a ready scenario, given the network of its dataset."""
    if name != RUMOUR:
        return settings_around(network, name)
    hubs = np.argsort(-network.out_degree, kind="stable")[:10]
    return {
        "network": network,
        "title": _RUMOUR_TITLE,
        "question": "The ten biggest hubs start a rumour, and you may tell ten people the facts. "
        "Can ten seeds stop it? Play, then compare Greedy with Thorough under Protect.",
        "story": "No single seed dents the rumour, so greedy spends each pick on one vulnerable "
        "person and removes under 5% of the harm. Thorough search finds seeds that together turn "
        "the whole network, and removes over 60%.",
        "negative_seeds": node_labels(network, hubs),
        "k": 10,
    }


def settings_around(network: SignedNetwork, dataset: str | None) -> dict[str, Any]:
    """Return the arguments of the scenario that a network opens in."""
    k = 10 if network.n_nodes > DRAWABLE else min(3, network.n_nodes)
    return {"network": network, "title": network.name, "k": k} | _SETTINGS.get(dataset or "", {})


def toy_layout(network: SignedNetwork) -> Mapping[Any, Point] | None:
    """Return the hand-placed layout of the toy that has these very nodes and this name, if any."""
    for name, build in TOYS.items():
        layout = _SETTINGS[name]["layout"]
        if set(layout) == set(network.nodes) and build().name == network.name:
            return layout
    return None


def recognised(network: SignedNetwork) -> str | None:
    """Return the name that loads this very network, so that code and files can refer to it."""
    at_hand = [
        name
        for name, real in DATASETS.items()
        if (real.n_nodes, real.n_edges) == (network.n_nodes, network.n_edges)
        and real.is_available()
    ]
    return next((name for name in (*at_hand, *TOYS) if load_dataset(name) == network), None)
