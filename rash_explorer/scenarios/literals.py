"""Labels and attribute values as strict JSON and as Python source, with their types kept."""

import datetime
import math
from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..networks.labels import plain, sort_key

_COLLECTIONS = {"tuple": tuple, "frozenset": frozenset}
_MOMENTS: dict[str, Any] = {"datetime": datetime.datetime, "date": datetime.date}


def encode(value: Any) -> Any:
    """Return what JSON can hold as it is, and anything else as ``{type: content}``."""
    value = plain(value)
    if isinstance(value, float) and not math.isfinite(value):
        return {"float": str(value)}
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        return [encode(part) for part in value]
    if isinstance(value, tuple):
        return {"tuple": [encode(part) for part in value]}
    if isinstance(value, frozenset):
        return {"frozenset": [encode(part) for part in sorted(value, key=sort_key)]}
    if isinstance(value, Mapping):
        return {"dict": [[encode(key), encode(part)] for key, part in value.items()]}
    if isinstance(value, bytes):
        return {"bytes": value.hex()}
    for tag, kind in _MOMENTS.items():
        if isinstance(value, kind):
            return {tag: value.isoformat()}
    raise InputError(
        f"{value!r} is a {type(value).__name__}, which cannot be written down. Labels and node "
        "attributes can be text, numbers, dates and tuples of those: convert it with str()."
    )


def decode(data: Any) -> Any:
    """Undo `encode`."""
    match data:
        case list():
            return [decode(part) for part in data]
        case {"float": "inf" | "-inf" | "nan" as text} if len(data) == 1:
            return float(text)
        case {"bytes": str(text)} if len(data) == 1:
            return bytes.fromhex(text)
        case {"dict": list(pairs)} if len(data) == 1:
            return dict(decode(pairs))
        case dict():
            for tag, content in data.items() if len(data) == 1 else ():
                if tag in _COLLECTIONS and isinstance(content, list):
                    return _COLLECTIONS[tag](decode(content))
                if tag in _MOMENTS and isinstance(content, str):
                    return _MOMENTS[tag].fromisoformat(content)
            raise InputError(f"{str(data)[:60]} is not a label or a value.")
    return data


def source(value: Any) -> str:
    """Return a Python expression for a value. Dates need ``import datetime``."""
    value = decode(encode(value))
    if isinstance(value, float) and not math.isfinite(value):
        return f'float("{value}")'
    if isinstance(value, str) and '"' not in value:
        return f'"{repr(value)[1:-1]}"'
    if isinstance(value, dict):
        return f"{{{', '.join(f'{source(key)}: {source(part)}' for key, part in value.items())}}}"
    if isinstance(value, list | tuple | frozenset):
        parts = sorted(value, key=sort_key) if isinstance(value, frozenset) else value
        inside = ", ".join(map(source, parts))
        if isinstance(value, tuple):
            return f"({inside}{',' * (len(value) == 1)})"
        return f"[{inside}]" if isinstance(value, list) else f"frozenset([{inside}])"
    return repr(value)
