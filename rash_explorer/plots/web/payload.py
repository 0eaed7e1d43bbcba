"""A `Picture` as the data that the JavaScript draws. ``static/payload.d.ts`` describes each part.

The parts change at different times, so that a widget sends only those that differ.
"""

import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Floats, Indices
from ...diffusion.rash import HOSTILE_SIGNS, follows_rash
from ...networks.network import SignedNetwork
from .. import palette
from ..picture import CROWD, Picture, dot_radii

Part = dict[str, Any]

MOST_STATES = 8_500_000  # nodes times steps: Epinions at the default horizon just fits
MOST_FRAMES = 601
_MOST_FINE_STATES = 100_000  # up to here a state takes two bytes, and beyond it one


def packed(values: ArrayLike, kind: str) -> Part:
    """Return numbers as little-endian bytes, with the name of their type."""
    return {"kind": kind, "data": np.asarray(values, np.dtype(kind).newbyteorder("<")).tobytes()}


def graph(network: SignedNetwork) -> Part:
    """Return the labels and the edges."""
    index = "uint16" if network.n_nodes <= 2**16 else "uint32"
    calm, strong = dot_radii(network.n_nodes, [0, 1]).tolist()
    crowd = network.n_nodes > CROWD
    labels = json.dumps([str(node) for node in network.nodes], separators=(",", ":"))
    return {
        "labels": {"kind": "uint8", "data": labels.encode()},
        "sources": packed(network.sources, index),
        "targets": packed(network.targets, index),
        "signs": packed(np.sign(network.weights), "int8"),
        "strengths": packed([] if crowd else abs(network.weights), "float64"),
        "crowd": crowd,
        "radius": calm,
        "growth": strong / calm,
        "colours": {
            name: getattr(palette, name.upper())
            for name in (
                *("positive", "negative", "supportive", "hostile"),
                *("outline", "reversed", "selected", "shortfall"),
            )
        },
    }


def ties(picture: Picture) -> Part:
    """Return the positions by ties. On a large network, the first call takes seconds."""
    return {"points": packed(picture.positions("ties"), "float32")}


def risk(picture: Picture) -> Part:
    """Return the positions by risk, with their axes."""
    layout = picture.risk
    return {
        "points": packed(layout.positions, "float32"),
        "radii": packed(dot_radii(picture.network.n_nodes, 0, layout.room), "float32"),
        "x": {**layout.x._asdict()},
        "y": {**layout.y._asdict()},
    }


def kept_steps(picture: Picture) -> list[int]:
    """Return every step, or evenly spaced ones with the first and last if that is too much."""
    horizon = picture.run.model.horizon
    most = int(np.clip(MOST_STATES // max(picture.network.n_nodes, 1), 2, MOST_FRAMES))
    stride = max(-(-horizon // (most - 1)), 1)
    return [*range(0, horizon, stride), horizon]


def course(picture: Picture, steps: list[int]) -> Part:
    """Return the states at some steps, and the nodes that are marked."""
    run, network = picture.run, picture.network
    return {
        "description": run.model.description,
        "steps": steps,
        "states": _companded(run.states, steps, slice(None)),
        "reversals": packed(run.reversal_steps, "uint32"),
        "seeds": [network.index(node) for node in run.seeds],
        "rumours": [network.index(node) for node in run.negative_seeds],
        "picks": [network.index(node) for node in picture.picks],
        "pushes": packed(_pushes(picture), "float32"),
    }


def harm(picture: Picture, steps: list[int]) -> Part:
    """Return what turns states into harm, and the scales of awareness and of harm."""
    weights, safety = picture.levels
    return {
        "atRisk": packed(picture.at_risk, "uint32"),
        "weights": packed(weights, "float32"),
        "safety": packed(safety, "float32"),
        "susceptibility": packed(picture.run.model.susceptibility, "float32"),
        "power": picture.power,
        "scales": {color: _scale(picture, color, steps) for color in ("awareness", "harm")},
    }


def change(picture: Picture, steps: list[int]) -> Part:
    """Return the run that "change" compares with, and that colouring's scale."""
    return {
        "reference": _companded(picture.reference.states, steps, picture.at_risk),
        "scale": _scale(picture, "change", steps),
    }


def _scale(picture: Picture, color: str, steps: list[int]) -> Part:
    """Return a colouring's scale, with its exact counts at each step."""
    scale = picture.scale(color)
    return {
        "title": scale.title,
        "stops": scale.stops,
        "darkStops": scale.dark_stops,
        "signed": scale.signed,
        "top": scale.top,
        "exponent": scale.exponent,
        "ticks": [text for _, text in scale.ticks],
        "tallies": picture.tallies(color, steps),
    }


def _companded(states: Floats, steps: list[int], nodes: Indices | slice) -> Part:
    """Pack the signed square root of each state, which keeps faint states apart from 0."""
    n_nodes, codes = max(states.shape[1], 1), []
    kind = "int16" if len(steps) * n_nodes <= _MOST_FINE_STATES else "int8"
    at_once = max(_MOST_FINE_STATES // n_nodes, 1)  # so that temporary arrays stay small
    for first in range(0, len(steps), at_once):
        rows = states[steps[first : first + at_once]][:, nodes]
        roots = np.copysign(np.sqrt(np.minimum(abs(rows), 1)), rows)
        codes.append(np.rint(roots * np.iinfo(kind).max).astype(kind))
    return packed(np.concatenate(codes), kind)


def _pushes(picture: Picture) -> Floats:
    """Return what each edge adds to its target's input per unit of its source's state.

    Only RASH has such pressures, and in a crowd they would be too small to see.
    """
    model, network = picture.run.model, picture.network
    if not follows_rash(model) or network.n_nodes > CROWD:
        return np.empty(0)
    heed = model.susceptibility[network.targets]
    share = np.where(network.weights > 0, 1 - heed, HOSTILE_SIGNS[model.hostile] * heed)
    return np.asarray(np.clip(share * abs(network.weights), -1e6, 1e6))
