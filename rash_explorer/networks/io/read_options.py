"""The choices that settle an ambiguous input, and how a message names them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any

import numpy as np

from ..._checks import choice, number
from ...errors import InputError

FORMATS = ("edges", "matrix", "graphml", "gml", "gexf", "pajek", "mtx", "ucinet", "wiki-rfa")
DUPLICATES = ("last", "sum", "mean")
ROLES = ("source", "target", "sign", "weight", "time")

# A name, a position counted from 1, False for "there is none", or None for "find it".
Column = str | int | None
Spelling = Callable[[str, Any], str]


@dataclass(frozen=True)
class Options:
    """The keywords of `read_network`, which describes them. None means "work it out"."""

    format: str | None = None
    source: Column = None
    target: Column = None
    sign: Column = None
    weight: Column = None
    time: Column = None
    signs: Mapping[Any, float] | None = None
    default_sign: float | None = None
    divide_by: float | None = None
    directed: bool | None = None
    duplicates: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comment: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    layer: str | int | None = None
    dayfirst: bool | None = None

    def __post_init__(self) -> None:
        for name, known in (("format", FORMATS), ("duplicates", DUPLICATES), ("decimal", ".,")):
            if (value := getattr(self, name)) is not None:
                choice(name, value, list(known))
        for name in ("directed", "header", "dayfirst"):
            if not isinstance(value := getattr(self, name), bool | np.bool_ | None):
                raise InputError(f"{name} must be True or False; got {value!r}.")
        for name in ("delimiter", "comment", "encoding", "sheet"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{name} must be text; got {value!r}.")
        if isinstance(self.layer, bool) or not isinstance(self.layer, str | Integral | None):
            raise InputError(f"layer must be a name, or a number from 1; got {self.layer!r}.")
        if self.delimiter is not None and not (
            len(self.delimiter) == 1 and self.delimiter.isascii() and self.delimiter not in '"\r\n'
        ):
            raise InputError(f"The delimiter must be one ASCII character; got {self.delimiter!r}.")
        if self.divide_by is not None and number("divide_by", self.divide_by) == 0:
            raise InputError("Strengths cannot be divided by 0.")
        if self.default_sign is not None:
            number("default_sign", self.default_sign, -np.inf)
        if not isinstance(self.signs, Mapping | None):
            example = option("signs", {"ally": 1, "rival": -1})
            raise InputError(f"signs must map values to signed numbers, as in {example}.")
        for key, value in (self.signs or {}).items():
            if value is ...:
                raise InputError(f"Fill in the sign for {key!r}: 1 for supportive, -1 for hostile.")
            number(f"The sign for {key!r}", value, -np.inf)

    @property
    def names_columns(self) -> bool:
        """Whether the user has said anything of a column's role."""
        return any(getattr(self, role) is not None for role in ROLES)

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "Options":
        """Check the names as well as the values."""
        for name in keywords:
            choice("option", name, [field.name for field in fields(cls)])
        return cls(**keywords)


def _as_keyword(name: str, value: Any) -> str:
    if value is ...:
        return f"{name}=…"
    if isinstance(value, Mapping):
        pairs = (f"{key!r}: {'…' if sign is ... else sign}" for key, sign in value.items())
        return f"{name}={{{', '.join(pairs)}}}"
    if isinstance(value, tuple):
        return f"{name}=" + "|".join(f'"{one}"' for one in value)
    return f'{name}="{value}"' if isinstance(value, str) else f"{name}={value!r}"


_spelling: ContextVar[Spelling] = ContextVar("spelling", default=_as_keyword)


def option(name: str, value: Any = ...) -> str:
    """Name an option as its user would give it: as a keyword, a flag or a control.

    A tuple lists alternatives, and ``...`` leaves a value for the user to fill in.

    Examples
    --------
    >>> print(option("duplicates", ("last", "sum")))
    duplicates="last"|"sum"
    """
    return _spelling.get()(name, value)


@contextmanager
def spelled(spelling: Spelling) -> Iterator[None]:
    """Have the messages made inside the block name options in another way."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


def parse_signs(text: str) -> dict[str, float]:
    """Read a typed mapping from values to signs.

    Examples
    --------
    >>> parse_signs("1=+, 2=-, close friend=0.8")
    {'1': 1.0, '2': -1.0, 'close friend': 0.8}
    """
    signs = {}
    for pair in text.split(","):
        key, equals, value = (part.strip() for part in pair.rpartition("="))
        value = value.replace("−", "-")
        if equals and value in ("", "…"):
            raise InputError(f"Fill in the sign for {key!r}: 1 for supportive, -1 for hostile.")
        try:
            signs[key] = float(f"{value}1" if value in ("+", "-") else value)
        except ValueError:
            equals = ""
        if not equals:
            raise InputError(f"Write signs as VALUE=NUMBER, such as ally=1,rival=-1; got {pair!r}.")
    return signs


def format_signs(signs: Mapping[Any, Any]) -> str:
    """Undo `parse_signs`."""
    return ",".join(
        f"{key}={'…' if value is ... else format(value, 'g')}" for key, value in signs.items()
    )
