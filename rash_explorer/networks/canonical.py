"""The checks and the ordering that every network goes through, however it was made."""

from collections import Counter
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from .._arrays import Indices
from ..errors import InputError
from .immutable import FrozenMap, freeze, sealed
from .labels import Label, plain, sort_key
from .wording import quote


def canonical_nodes(given: Any) -> tuple[tuple[Label, ...], Indices | None]:
    """Return the labels in node order, and where each one went if any of them moved."""
    labels = list(given)
    key = None
    # Plain integers or plain strings, as nearly all large networks have, sort without help.
    if set(map(type, labels)) not in ({int}, {str}):
        labels, key = [plain(label) for label in labels], sort_key
        for label in labels:
            if label is None or (isinstance(label, Real) and label != label):
                raise InputError(f"{label} cannot be a node's label. Drop or name that node.")
    try:
        distinct = len(set(labels))
    except TypeError as error:
        raise InputError(f"A label must be hashable, as text and numbers are ({error}).") from None
    if distinct < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        raise InputError(f"Two nodes have the label {quote(twice)}. Give each its own.")
    keys: list[Any] = labels if key is None else [key(label) for label in labels]
    if sorted(keys) == keys:
        return tuple(labels), None
    order = sorted(range(len(keys)), key=keys.__getitem__)
    return tuple(labels[i] for i in order), np.argsort(order).astype(np.int32)


def sort_keys(keys: Any) -> tuple[Any, Indices]:
    """Return 64-bit keys, none negative, in order, and where each one was."""
    bits = len(keys).bit_length()
    if int(keys.max()).bit_length() + bits > 63:
        order = np.argsort(keys)
        return keys[order], order
    # With the position in the low bits a plain sort does it, in a fraction of argsort's time.
    packed = keys << bits
    packed |= np.arange(len(keys))
    packed.sort()
    return packed >> bits, packed & (2**bits - 1)


def canonical_edges(
    nodes: tuple[Label, ...], moved: Indices | None, *given: Any
) -> dict[str, np.ndarray | None]:
    """Return sealed ``sources``, ``targets``, ``weights`` and ``times``, sorted by their ends."""
    try:
        ends = [np.asarray(end) for end in given[:2]]
        weights = np.asarray(given[2], dtype=np.float64)
        times = None if given[3] is None else np.asarray(given[3], dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("sources, targets, weights and times must be arrays of numbers.") from None
    arrays = [*ends, weights, weights if times is None else times]
    if any(array.shape != (weights.size,) for array in arrays):
        raise InputError("sources, targets, weights and times must have one entry for each edge.")
    for end in ends:
        if end.size and (end.dtype.kind not in "iu" or end.min() < 0 or end.max() >= len(nodes)):
            raise InputError(
                "sources and targets must be positions in nodes. To give labels, use "
                "SignedNetwork.from_edges."
            )
    sources, targets = (end.astype(np.int32, copy=False) for end in ends)
    if moved is not None:
        sources, targets = (moved[end].astype(np.int32, copy=False) for end in (sources, targets))

    def edge(i: int) -> str:
        return f"The edge {quote(nodes[sources[i]])} → {quote(nodes[targets[i]])}"

    if (wrong := np.flatnonzero(~np.isfinite(weights) | (weights == 0))).size:
        raise InputError(
            f"{edge(wrong[0])} has strength {weights[wrong[0]]}. Give a finite number other than 0."
        )
    order: Any = slice(None)
    pairs = sources.astype(np.int64) * len(nodes) + targets
    if not (pairs[1:] > pairs[:-1]).all():
        pairs, order = sort_keys(pairs)
        if (twice := np.flatnonzero(pairs[1:] == pairs[:-1])).size:
            raise InputError(
                f"{edge(order[twice[0]])} is given twice. SignedNetwork.from_edges can merge them."
            )
    if times is not None:
        # One spelling each of "unknown" and of zero, so that equal times have equal bytes.
        known = np.isfinite(times)
        times = sealed(np.where(known, times + 0.0, np.nan)[order], float) if known.any() else None
    return {
        "sources": sealed(sources[order], np.int32),
        "targets": sealed(targets[order], np.int32),
        "weights": sealed(weights[order], np.float64),
        "times": times,
    }


def canonical_attributes(
    given: Any, nodes: tuple[Label, ...], index: Callable[..., int]
) -> Mapping[str, Mapping[Label, Any]]:
    """Return a frozen copy in node order, without missing values or empty attributes."""
    if not hasattr(given, "items") or not all(hasattr(v, "items") for _, v in given.items()):
        raise InputError(
            "attributes must map each name to values by label, as in {'threshold': {'ana': 0.2}}."
        )
    attributes = {}
    for name, values in given.items():
        placed = {
            index(label, role=f"Attribute {name!r}: node"): freeze(value)
            for label, value in values.items()
            if value is not None and not (isinstance(value, float) and value != value)
        }
        if placed:
            attributes[str(name)] = FrozenMap({nodes[i]: placed[i] for i in sorted(placed)})
    return FrozenMap(attributes)
