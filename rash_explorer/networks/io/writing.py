"""Save a network as CSV or GraphML that reads back unchanged and opens in Gephi."""

import gzip
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape as escape_xml
from xml.sax.saxutils import quoteattr

from ..._checks import choice
from ...errors import InputError, warn
from ..labels import Label
from ..network import SignedNetwork
from ..wording import quote
from .cells.label_text import NODE_RECORD, WHOLE_FLOAT, from_texts, label_text
from .formats.graphml import VERSION_KEY
from .spreadsheet import escape

# Characters that XML forbids, or that a reader of lines would change.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_XML_TYPES = {bool: "boolean", int: "long", float: "double", str: "string"}


def write_network(
    network: SignedNetwork, path: str | os.PathLike[str], *, format: str | None = None
) -> None:
    """Save a network, with its times, isolated nodes and node attributes.

    Parameters
    ----------
    network
        The network. Labels that are text, numbers or tuples of them read back as they were.
    path
        Ends in ``.csv`` or ``.graphml``, and then in ``.gz`` to compress. A file that is already
        there is replaced, once the new one is complete.
    format
        ``"csv"`` or ``"graphml"``, for a path that ends in neither.
    """
    if not isinstance(network, SignedNetwork) or not isinstance(path, str | os.PathLike):
        raise InputError("Give the network first and the path second: write_network(net, 'a.csv').")
    path = Path(path).expanduser()
    packed = path.suffix.lower() == ".gz"
    if format is None:
        format = Path(path.stem if packed else path).suffix.lower().lstrip(".")
        if format not in _WRITERS:
            raise InputError(
                f"Cannot tell the format from {path.name!r}. End it in .csv or .graphml, or give "
                'format="csv"|"graphml".'
            )
    lines = _WRITERS[choice("format", format, _WRITERS)](network)
    if os.path.exists(target := path.resolve()) and not target.is_file():
        raise InputError(f"{path} is a folder or a device. Give the path of a file.")
    draft = target.parent / f".{secrets.token_hex(8)}.part"
    try:
        with (gzip.open if packed else open)(draft, "wt", encoding="utf-8", newline="") as file:
            file.writelines(lines)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another path.") from None
    finally:
        if os.path.exists(draft):
            draft.unlink()


def _identities(network: SignedNetwork) -> tuple[list[str], list[dict[str, Any]]]:
    """Give each node a distinct text, and a record with its label where the text falls short."""
    taken: dict[str, None] = {}
    for label in network.nodes:
        text = label_text(escape(_UNPRINTABLE.sub(" ", str(label)).strip())) or "(blank)"
        # The reader takes a column of 1.0, 2.0, ... for integers that pandas has spoiled.
        text = f"({text})" if WHOLE_FLOAT.fullmatch(text) else text
        while text in taken:
            text = f"{text} ({len(taken) + 1})"
        taken[text] = None
    texts = list(taken)
    return texts, [
        {} if type(read) is type(label) and read == label else {"label": label}
        for read, label in zip(from_texts(texts), network.nodes, strict=True)
    ]


def _as_json(record: Mapping[str, Any], lossy: list[Any]) -> str:
    def fallback(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {str(key): item for key, item in value.items()}
        lossy.append(value)
        return str(value)

    return json.dumps(record, default=fallback)


def _warn_if_lossy(lossy: list[Any]) -> None:
    if lossy:
        warn(
            f"{quote(lossy[0])} was saved as text, and will read back as text. Use text, numbers "
            "or tuples for labels and attributes."
        )


def _attributes_of(network: SignedNetwork, names: Iterable[str], label: Label) -> dict[str, Any]:
    values = ((name, network.attributes[name]) for name in names)
    return {name: by_label[label] for name, by_label in values if label in by_label}


def _number(value: float) -> str:
    return "" if value != value else repr(value).removesuffix(".0")


def _cell(text: str) -> str:
    # Quotes also keep a label from starting a comment, and its blanks from splitting it.
    plain = re.fullmatch(r"[\w.'-]+", text)
    return text if plain else '"' + text.replace('"', '""') + '"'


def _csv(network: SignedNetwork) -> Iterator[str]:
    """Yield Gephi's edge table, and beneath it a row for each node that edges cannot describe."""
    texts, records = _identities(network)
    cells = [
        text if isinstance(label, int) and text == str(label) else _cell(escape(text))
        for text, label in zip(texts, network.nodes, strict=True)
    ]
    lossy: list[Any] = []
    node_rows = []
    degrees = (network.in_degree + network.out_degree).tolist()
    for cell, label, record, degree in zip(cells, network.nodes, records, degrees, strict=True):
        if attributes := _attributes_of(network, network.attributes, label):
            record["attributes"] = attributes
        if record or not degree:
            node_rows.append((cell, _cell(_as_json(record, lossy))))
    _warn_if_lossy(lossy)

    timed = network.times is not None
    end = "," * bool(node_rows) + "\n"
    yield f"Source,Target,Type,Weight{',Time' * timed}{f',{NODE_RECORD}' * bool(node_rows)}\n"
    for source, target, weight, time in _edges(network):
        yield f"{cells[source]},{cells[target]},Directed,{weight}{f',{time}' * timed}{end}"
    for cell, record_text in node_rows:
        yield f"{cell},,,{',' * timed},{record_text}\n"


def _edges(network: SignedNetwork) -> Iterator[tuple[int, int, str, str]]:
    times = (
        [""] * network.n_edges if network.times is None else map(_number, network.times.tolist())
    )
    weights = map(_number, network.weights.tolist())
    return zip(network.sources.tolist(), network.targets.tolist(), weights, times, strict=True)


def _xml_type(name: str, values: Mapping[Label, Any]) -> str | None:
    """Return the GraphML type that holds an attribute exactly, if there is one."""
    kinds = set(map(type, values.values()))
    unfit = not name or any(_UNPRINTABLE.search(str(text)) for text in (name, *values.values()))
    return None if unfit or len(kinds) > 1 else _XML_TYPES.get(kinds.pop())


def _graphml(network: SignedNetwork) -> Iterator[str]:
    texts, records = _identities(network)
    ids = [quoteattr(text) for text in texts]
    types = {name: _xml_type(name, values) for name, values in network.attributes.items()}
    keys = {name: f"a{i}" for i, name in enumerate(types) if types[name]}
    untyped = [name for name in types if name not in keys]
    declared = [
        ("format", "graph", VERSION_KEY, "int"),
        ("weight", "edge", "weight", "double"),
        *[("time", "edge", "time", "double")] * (network.times is not None),
        *[("record", "node", NODE_RECORD, "string")] * (any(records) or bool(untyped)),
        *((key, "node", name, types[name]) for name, key in keys.items()),
    ]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for key, owner, name, kind in declared:
        yield f'  <key id="{key}" for="{owner}" attr.name={quoteattr(name)} attr.type="{kind}"/>\n'
    yield f'  <graph edgedefault="directed">\n    {_data("format", 1)}\n'
    lossy: list[Any] = []
    for identity, label, record in zip(ids, network.nodes, records, strict=True):
        data = [_data(keys[name], v) for name, v in _attributes_of(network, keys, label).items()]
        if attributes := _attributes_of(network, untyped, label):
            record["attributes"] = attributes
        if record:
            data.append(_data("record", _as_json(record, lossy)))
        yield f"    <node id={identity}>{''.join(data)}</node>\n"
    _warn_if_lossy(lossy)
    for source, target, weight, time in _edges(network):
        values = _data("weight", weight) + (_data("time", time) if time else "")
        yield f"    <edge source={ids[source]} target={ids[target]}>{values}</edge>\n"
    yield "  </graph>\n</graphml>\n"


def _data(key: str, value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return f'<data key="{key}">{escape_xml(text)}</data>'


_WRITERS = {"csv": _csv, "graphml": _graphml}
