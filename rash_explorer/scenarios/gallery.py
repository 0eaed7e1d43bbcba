"""The toy networks with their layouts, seeds and stories. All the people are fictional."""

from collections.abc import Callable, Mapping
from functools import partial
from os import PathLike
from types import MappingProxyType
from typing import Any

from ..errors import InputError
from ..networks.datasets import DATASETS, load_dataset
from ..networks.datasets.toys import TOYS
from ..networks.network import SignedNetwork
from .layout import DRAWABLE, Point
from .scenario import Scenario

DEFAULT_TOY = "rumour-mill"

# fmt: off
_SETTINGS: dict[str, dict[str, Any]] = {
    "rumour-mill": {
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
        "story": "Cy hears the facts from her friend Ana and a rumour from her foe Bo. "
        "She gives foes a quarter of her attention: raise her λ and Bo wins.",
        "seeds": ["Ana"], "negative_seeds": ["Bo"], "focus": "Cy", "horizon": 10, "k": 1,
        "layout": {"Ana": (0.15, 0.85), "Bo": (0.15, 0.15), "Cy": (0.8, 0.5), "Dee": (1.45, 0.5)},
    },
    "relapse": {
        "story": "Lea keeps Mia informed, but Zed's rumour reaches Mia through her foe Oli and "
        "she relapses. Zed loses interest, the rumour fades, and Mia recovers.",
        "seeds": ["Lea"], "negative_seeds": ["Zed"], "focus": "Mia", "horizon": 30, "k": 1,
        "layout": {
            "Lea": (0.1, 0.8), "Mia": (0.8, 0.8), "Pia": (1.5, 0.8),
            "Oli": (0.8, 0.2), "Ned": (1.15, 0.2), "Zed": (1.5, 0.2),
        },
    },
    "backfire": {
        "story": "A campaign hires Star, whose foes Kai and Lev oppose whatever Star says and turn "
        "Max too. It does more harm than no campaign. Seeding quiet Nan would help.",
        "seeds": ["Star"], "hostile": "oppose", "focus": "Max", "horizon": 15, "k": 1,
        "layout": {
            "Tom": (0.1, 0.9), "Uma": (0.02, 0.5), "Val": (0.1, 0.1), "Star": (0.5, 0.5),
            "Kai": (1.05, 0.95), "Max": (1.05, 0.5), "Lev": (1.05, 0.05), "Nan": (1.58, 0.5),
        },
    },
    "tipping-point": {
        "story": "Ana alone cannot get past Cy's threshold, and nor can Bo. Together they can, "
        "and Cy tells the rest. Take one seed away and nothing spreads.",
        "seeds": ["Ana", "Bo"], "focus": "Cy", "horizon": 10, "k": 2,
        "layout": {
            "Ana": (0.15, 0.85), "Bo": (0.15, 0.15), "Cy": (0.8, 0.5),
            "Dee": (1.45, 0.85), "Eli": (1.45, 0.15),
        },
    },
    "reach-or-harm": {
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
        "story": "Ana can help four people who are a little short of safety. Bo can help only "
        "Zoe, who is far from it. At p = 1 Harm picks Ana, and at p = 2 it picks Bo.",
        "seeds": ["Ana"], "negative_seeds": ["Rex"], "focus": "Zoe", "horizon": 15, "k": 1,
        "layout": {
            "Ana": (0.02, 0.5), "Cy": (0.46, 0.98), "Dee": (0.46, 0.66), "Eli": (0.46, 0.34),
            "Fay": (0.46, 0.02), "Rex": (0.9, 0.5), "Zoe": (1.24, 0.5), "Bo": (1.58, 0.5),
        },
    },
    "exposed-or-alone": {
        "story": "Hana is surrounded by foes, and Ivo hears from hardly anyone. A high β guards "
        "the exposed, so Harm picks Hana's friend Ana. A low β picks Ivo's friend Bo.",
        "seeds": ["Ana"], "focus": "Hana", "horizon": 30, "beta": 0.8, "k": 1,
        "layout": {
            "Rex": (0.1, 0.9), "Sid": (0.02, 0.5), "Zed": (0.1, 0.1), "Hana": (0.5, 0.5),
            "Ana": (0.98, 0.5), "Bo": (1.45, 0.8), "Ivo": (1.45, 0.2),
        },
    },
    "greedy-trap": {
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


def from_dataset(name: str) -> Scenario:
    """Return the scenario that `Scenario.from_dataset` documents."""
    return _around(load_dataset(name), name)


TOY_SCENARIOS: Mapping[str, Callable[[], Scenario]] = MappingProxyType(
    {name: partial(from_dataset, name) for name in TOYS}
)


def as_scenario(subject: Scenario | SignedNetwork | str | PathLike[str] | None = None) -> Scenario:
    """Return the scenario for a network, a dataset's name or a saved file, or the default toy."""
    if subject is None:
        return from_dataset(DEFAULT_TOY)
    if isinstance(subject, Scenario):
        return subject
    if isinstance(subject, SignedNetwork):
        return _around(subject, _recognised(subject))
    if isinstance(subject, PathLike) or (isinstance(subject, str) and _is_json(subject)):
        return Scenario.load(subject)
    if isinstance(subject, str):
        return from_dataset(subject)
    raise InputError(
        f"Expected a SignedNetwork, a Scenario, the name of a dataset or a saved scenario's path, "
        f"not a {type(subject).__name__}. SignedNetwork.from_networkx and from_edges make networks."
    )


def toy_layout(network: SignedNetwork) -> Mapping[Any, Point] | None:
    """Return the hand-placed layout of the toy that has these very nodes and this name, if any."""
    for name, build in TOYS.items():
        layout = _SETTINGS[name]["layout"]
        if set(layout) == set(network.nodes) and build().name == network.name:
            return layout
    return None


def _is_json(name: str) -> bool:
    return name.lower().endswith(".json")


def _around(network: SignedNetwork, dataset: str | None) -> Scenario:
    k = 10 if network.n_nodes > DRAWABLE else min(3, network.n_nodes)
    settings: dict[str, Any] = {"k": k} | _SETTINGS.get(dataset or "", {})
    return Scenario(network, title=network.name, **settings)._named(dataset)


def _recognised(network: SignedNetwork) -> str | None:
    """Return the name that loads this very network, so that code and files can refer to it."""
    at_hand = [
        name
        for name, real in DATASETS.items()
        if (real.n_nodes, real.n_edges) == (network.n_nodes, network.n_edges)
        and real.is_available()
    ]
    return next((name for name in (*at_hand, *TOYS) if load_dataset(name) == network), None)
