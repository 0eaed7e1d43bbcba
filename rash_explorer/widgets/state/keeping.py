"""The user's work as named pieces of text, which a browser tab keeps across a reload.

``page`` says where the user is. ``opened NAME`` holds a scenario that the user brought, and
``edits NAME`` what they have made of any scenario. The large pieces seldom change.
"""

import hashlib
import json
from functools import partial
from typing import Any

from ...errors import InputError
from ...scenarios import Scenario
from ...scenarios.literals import decode, encode
from ...scenarios.settings import HARM_SETTINGS, MODEL_SETTINGS
from ...scenarios.storage import decoded_settings, encoded_settings
from .drafts import Draft
from .loading import switch_to
from .observable import OWN, State

# The attributes of the state that are kept as they are.
PLAIN = ("guide", "played", "slid", "asked", "protected", "puzzle_level", "puzzle_stars")
_MOST_EDGES = 150_000  # more than the 5 MB that browsers allow can hold


def fingerprint(scenario: Scenario) -> str:
    """Return a name for a scenario that is the same in every process."""
    network = scenario.network
    names = ("title", "seeds", "negative_seeds", *MODEL_SETTINGS, *HARM_SETTINGS, "k")
    settings = [getattr(scenario, name) for name in names]
    digest = hashlib.sha256(repr((network.nodes, scenario.model().name, settings)).encode())
    for array in (network.sources, network.targets, network.weights):
        digest.update(array.tobytes())
    return digest.hexdigest()[:16]


def page_text(state: State) -> str:
    """Return the ``page`` piece."""
    place = {"draft": state.draft.name, "tab": state.tab, "step": state.step}
    place["node"] = state.scenario.network.index(state.node)
    return json.dumps(place | {name: encode(getattr(state, name)) for name in PLAIN})


def opened_text(draft: Draft) -> str:
    """Return the ``opened`` piece of a draft, or raise `InputError` if it cannot be kept."""
    return _whole(draft.opened)


def edits_text(draft: Draft) -> str:
    """Return the ``edits`` piece of a draft, or raise `InputError` if it cannot be kept."""
    own_model = draft.scenario.own_model is not None
    # A user's model cannot be written down. It comes back with the scenario that it opened in.
    scenario = draft.scenario.replace(diffusion="rash") if own_model else draft.scenario
    if scenario.network is draft.opened.network:
        return json.dumps({"own model": own_model, "settings": encoded_settings(scenario)})
    return json.dumps({"own model": own_model, "scenario": _whole(scenario)})


def _whole(scenario: Scenario) -> str:
    if scenario.dataset is None and scenario.network.n_edges > _MOST_EDGES:
        raise InputError("The network is too large.")
    return scenario.to_json()


def _edited(text: str, opened: Scenario) -> Scenario:
    edits = json.loads(text)
    if "settings" in edits:
        scenario = opened.replace(**decoded_settings(edits["settings"]))
    else:
        scenario = Scenario.from_json(edits["scenario"])
    return scenario.replace(diffusion=opened.diffusion) if edits["own model"] else scenario


def restore(state: State, pieces: dict[str, str]) -> None:
    """Bring back what was kept. Edits to another network are applied when the user goes to it."""
    for piece, text in sorted(pieces.items()):
        kind, _, name = piece.partition(" ")
        if kind == "opened":
            state.drafts[name] = Draft(name, Scenario.from_json(text))
        elif kind == "edits":
            state.kept_edits[name] = partial(_edited, text)
    if "page" not in pieces:
        return
    page = json.loads(pieces["page"])
    state.update(**{name: decode(page[name]) for name in PLAIN})
    if page["draft"] in state.drafts or not page["draft"].startswith(OWN):
        switch_to(state, page["draft"], partial(_return_to, state, page))


def _return_to(state: State, page: dict[str, Any]) -> None:
    nodes = state.scenario.network.nodes
    state.update(
        tab=page["tab"],
        step=min(page["step"], state.scenario.horizon),
        node=nodes[min(page["node"], len(nodes) - 1)],
    )
