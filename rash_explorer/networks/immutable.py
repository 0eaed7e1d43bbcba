"""Containers that cannot be changed, not even by a determined caller."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .labels import plain

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class FrozenMap(Mapping[_Key, _Value]):
    """A read-only copy of a mapping. Unlike a mapping proxy, it can be pickled."""

    __slots__ = ("_items",)

    def __init__(self, items: Mapping[_Key, _Value]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: _Key) -> _Value:
        return self._items[key]

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


def sealed(values: Any, dtype: DTypeLike) -> NDArray[Any]:
    """Copy values into an array whose ``writeable`` flag cannot be set again."""
    return np.frombuffer(np.asarray(values, dtype=dtype).tobytes(), dtype=dtype)


def freeze(value: Any) -> Any:
    """Copy the usual containers into their immutable counterparts."""
    if isinstance(value, float | int | str):
        return plain(value)
    if isinstance(value, np.ndarray):
        return freeze(value.tolist())
    if isinstance(value, Mapping):
        return FrozenMap({key: freeze(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return tuple(map(freeze, value))
    return frozenset(value) if isinstance(value, set) else plain(value)
