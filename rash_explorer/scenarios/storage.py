"""A scenario as versioned, strict JSON. Nothing in a file is ever executed."""

import json
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..networks.datasets import DATASETS, load_dataset
from ..networks.labels import Label
from ..networks.network import SignedNetwork
from .core import AnyScenario, ScenarioCore, built_in_diffusion, named
from .edits import edge_rows
from .literals import decode, encode
from .settings import HARM_SETTINGS, MODEL_SETTINGS, TEXTS, signed_strength

# Version 2 added "question" and the means. Both are optional, so version 1 needs no conversion.
FORMAT, VERSION = "rash-explorer scenario", 2
_LARGEST = 2**30  # bytes: some thirty times a network the size of Epinions
_PARAMETERS = ("diffusion", *MODEL_SETTINGS, *HARM_SETTINGS, "k")
_ROLES = ("seeds", "negative_seeds")
_PARTS = ("format", "version", *TEXTS, "parameters", "overrides", *_ROLES, "focus", "layout")


def to_json(scenario: ScenarioCore) -> str:
    """Return the text of a scenario's file."""
    built_in_diffusion(scenario, "saved")
    parts = {"format": FORMAT, "version": VERSION, **encoded_settings(scenario)}
    text = _laid_out(parts | {"network": _described(scenario)})
    # A lone surrogate, which a label can hold and UTF-8 cannot, becomes its JSON escape.
    return text.encode(errors="backslashreplace").decode() + "\n"


def encoded_settings(scenario: ScenarioCore) -> dict[str, Any]:
    """Return all of a scenario but its network, as values that JSON can hold."""
    return {
        **{name: getattr(scenario, name) for name in TEXTS},
        "parameters": {name: encode(getattr(scenario, name)) for name in _PARAMETERS},
        "overrides": {name: _pairs(own) for name, own in scenario.overrides.items()},
        **{name: encode(list(getattr(scenario, name))) for name in _ROLES},
        "focus": encode(scenario.focus),
        "layout": _pairs({node: list(at) for node, at in (scenario.layout or {}).items()}),
    }


def _described(scenario: ScenarioCore) -> dict[str, Any]:
    if scenario.dataset in DATASETS:
        return {"dataset": scenario.dataset}
    network = scenario.network
    return {
        "name": network.name,
        "nodes": encode(list(network.nodes)),
        "edges": [[encode(part) for part in row] for row in edge_rows(network)],
        "attributes": {name: _pairs(own) for name, own in network.attributes.items()},
    }


def _pairs(mapping: Mapping[Label, Any]) -> list[list[Any]]:
    return [[encode(node), encode(value)] for node, value in mapping.items()]


_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def _laid_out(data: Any, indent: str = "\n") -> str:
    """Write JSON with one setting or one edge to a line, so that a person can edit it."""
    deeper = indent + "  "
    if isinstance(data, dict) and data:
        lines = [f"{_compact(key)}: {_laid_out(part, deeper)}" for key, part in data.items()]
        return "{" + deeper + f",{deeper}".join(lines) + indent + "}"
    if isinstance(data, list) and data and isinstance(data[0], list):
        return "[" + deeper + f",{deeper}".join(map(_compact, data)) + indent + "]"
    return _compact(data)


def load(kind: type[AnyScenario], path: Path) -> AnyScenario:
    """Open a scenario's file."""
    try:
        with path.open("rb") as file:
            text = file.read(min(path.stat().st_size, _LARGEST) + 1)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from None
    return from_json(kind, text, path.name)


def from_json(kind: type[AnyScenario], text: str | bytes, name: str = "This file") -> AnyScenario:
    """Read a scenario from its text, or say what is wrong with it."""
    document = _document(text, name)
    network = document.get("network")
    # Fetched outside the guard below: a failed download does not mean a damaged file.
    wanted = network.get("dataset") if isinstance(network, dict) else None
    dataset = wanted if isinstance(wanted, str) and wanted in DATASETS else None
    loaded = None if dataset is None else load_dataset(dataset)
    try:
        _section("the file", document, (*_PARTS, "network"))
        scenario = kind(
            _network(network) if loaded is None else loaded, **decoded_settings(document)
        )
        scenario.objective().levels(scenario.model())  # which checks the nodes' own values
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        cause = str(error).rstrip(".")
        raise InputError(f"{name} is damaged: {cause}. Mend it, or save it again.") from None
    return named(scenario, dataset)


def _document(text: str | bytes, name: str) -> dict[str, Any]:
    if not isinstance(text, str | bytes | bytearray | memoryview):
        raise InputError(f"from_json takes text, not a {type(text).__name__}. For a path use load.")
    if len(text) > _LARGEST:
        raise InputError(f"{name} is over 1 GB, too large for a scenario. Is it the right file?")
    try:
        document = json.loads(
            text.removeprefix("\ufeff") if isinstance(text, str) else bytes(text),
            object_pairs_hook=_distinct,
            parse_constant=_no_constant,
        )
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"{name} is damaged, or is not a scenario: it is not valid JSON ({error}). "
            "Get a fresh copy, or save it again."
        ) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{name} is not a scenario. Open a file that was saved as one.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f'{name} is damaged: its "version" is {version!r}. Save it again.')
    if version > VERSION:
        raise InputError(
            f"{name} was saved by a newer rash-explorer (format version {version}; this one reads "
            f"up to {VERSION}). Upgrade rash-explorer to open it."
        )
    return document


def _distinct(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    result: dict[Any, Any] = {}
    for key, value in pairs:
        if key in result:
            raise ValueError(f'"{key}" appears twice')
        result[key] = value
    return result


def _no_constant(word: str) -> None:
    raise ValueError(f"{word} is not a JSON number")


def _section(name: str, data: Any, known: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(data, dict):
        raise InputError(f"{name} must be a JSON object")
    if unknown := [key for key in data if known is not None and key not in known]:
        raise InputError(f'{name} has an unknown entry, "{unknown[0]}"')
    return data


def _list(name: str, data: Any, lengths: Collection[int] = ()) -> list[Any]:
    """Decode a list, whose entries are rows of the given lengths if there are any."""
    if not isinstance(data, list):
        raise InputError(f'"{name}" must be a list')
    for row in data if lengths else ():
        if not (isinstance(row, list) and len(row) in lengths):
            size = " or ".join(map(str, lengths))
            raise InputError(f'"{name}" holds {str(row)[:60]}, which is not a list of {size} items')
    return list(decode(data))


def _mapping(name: str, pairs: Any) -> dict[Label, Any]:
    return _distinct(_list(name, pairs, [2]))


def _by_node(name: str, data: Any) -> dict[str, dict[Label, Any]]:
    entries = _section(f'"{name}"', data).items()
    return {key: _mapping(key, pairs) for key, pairs in entries}


def _network(data: Any) -> SignedNetwork:
    if isinstance(data, dict) and "dataset" in data:
        raise InputError(f"it names the dataset {data['dataset']!r}, which is unknown")
    data = _section('"network"', data, ("name", "nodes", "edges", "attributes"))
    rows = _list("edges", data.get("edges"), [3, 4])
    edges = [(u, v, signed_strength(u, v, weight), *time) for u, v, weight, *time in rows]
    if len({row[:2] for row in edges}) < len(edges):
        raise InputError('"edges" lists the same pair of nodes twice')
    nodes = _list("nodes", data.get("nodes"))
    listed = set(nodes)
    if strays := [end for row in edges for end in row[:2] if end not in listed]:
        raise InputError(f'an edge ends at {strays[0]!r}, which is not among the "nodes"')
    if not isinstance(name := data.get("name", ""), str):
        raise InputError('the "name" of the network must be text')
    attributes = _by_node("attributes", data.get("attributes", {}))
    return SignedNetwork.from_edges(edges, nodes=nodes, attributes=attributes, name=name)


def decoded_settings(document: dict[str, Any]) -> dict[str, Any]:
    """Undo `encoded_settings`: return the keyword arguments of a scenario."""
    parameters = _section('"parameters"', document.get("parameters", {}), _PARAMETERS)
    return {
        **{name: document.get(name, "") for name in TEXTS},
        **{name: decode(value) for name, value in parameters.items()},
        **{name: _list(name, document.get(name, [])) for name in _ROLES},
        "overrides": _by_node("overrides", document.get("overrides", {})),
        "focus": decode(document.get("focus")),
        "layout": _mapping("layout", document.get("layout", [])),
    }
