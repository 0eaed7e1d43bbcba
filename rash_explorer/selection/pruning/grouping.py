"""Cut candidates into groups that are just small enough to be ruled out."""

import numpy as np

from ..._arrays import Floats, Indices

_FILL = 0.8  # aim for groups whose spread is this share of what would keep members in the race


def loads(spread: Floats, room: Floats) -> Floats:
    """Return how much of a group each member fills.

    ``room`` is the spread that a member's group may have before the member could win.
    """
    return (spread / _positive(room) / _FILL).clip(1e-4, 1)


def split(
    spread: Floats,
    room: Floats,
    target: Indices,
    group: Indices,
    limits: tuple[int, int],
    lanes: int,
    spare: int,
) -> tuple[Indices, Indices]:
    """Cut each ``group`` into parts of equal load, whose number is roughly within ``limits``.

    Return an order of the members, and their parts in that order. Parts run ``lanes`` at a time,
    of which ``spare`` are left free in the last wave.
    """
    if len(spread) + spare <= lanes:
        return np.arange(len(spread)), np.arange(len(spread))
    room = _positive(room)
    # Members with little room go together, since any neighbour's spread would sink them.
    tightness = np.floor(np.log2(room.max() / room).clip(0, 12))
    # So do members that push the same node, because their spreads overlap.
    order = np.lexsort((spread, target, tightness, group))
    load = loads(spread, room)[order]
    _, first, parent = np.unique(group[order], return_index=True, return_inverse=True)
    total = np.bincount(parent, load)
    parts = np.ceil(total).clip(*limits)
    # Lanes come in waves, so finer groups are free until the last wave is full.
    wanted = parts.sum() + spare
    parts = np.floor(parts * (np.ceil(wanted / lanes) * lanes - spare) / parts.sum())
    before = np.cumsum(load) - load
    place = (before - before[first][parent] + load / 2) / total[parent]
    part = np.floor(place * parts[parent])
    begins = np.append(True, (np.diff(part) != 0) | (np.diff(parent) != 0))
    return order, np.cumsum(begins) - 1


def shared_out(guesses: Floats, groups: Indices, measured: Floats) -> Floats:
    """Share out each group's measured spread in proportion to its members' guesses."""
    guesses = abs(guesses) + 1e-12
    shares = guesses / np.bincount(groups, guesses)[groups]
    return shares * np.nan_to_num(measured, posinf=1e30, neginf=-1e30)[groups]


def _positive(room: Floats) -> Floats:
    return np.nan_to_num(room).clip(1e-30, 1e30)
