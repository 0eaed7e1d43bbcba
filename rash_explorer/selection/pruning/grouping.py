"""Cut candidates into groups that are just small enough to be ruled out."""

from typing import NamedTuple

import numpy as np

from ..._arrays import Floats, Indices

_AIM = 0.8  # for groups that gain this share of what would keep their members in contention


class Members(NamedTuple):
    """What decides the group of each candidate."""

    gain: Floats  # a guess at what it adds to its group's gain
    deficit: Floats  # how far it is behind the leader: a group that gains less rules it out
    target: Indices  # the neighbour through which it gains most
    group: Indices  # its present group


def share_filled(gain: Floats, deficit: Floats) -> Floats:
    """Return how much of a group each member fills, given its ``gain`` and its ``deficit``."""
    return (gain / _positive(deficit) / _AIM).clip(1e-4, 1)


def split(
    members: Members, limits: tuple[int, int], at_once: int, spare: int = 0
) -> tuple[Indices, Indices]:
    """Cut each group into equally full parts, whose number is roughly within ``limits``.

    Return an order of the members, and their parts in that order. Parts are run ``at_once`` at a
    time, and the last such batch leaves room for ``spare`` more.
    """
    gain, deficit, target, group = members
    if len(gain) + spare <= at_once:
        return np.arange(len(gain)), np.arange(len(gain))
    deficit = _positive(deficit)
    # Members close behind the leader go together, since their groups must be the smallest.
    closeness = np.floor(np.log2(deficit.max() / deficit).clip(0, 12))
    # So do members that push the same node, because their gains overlap.
    order = np.lexsort((gain, target, closeness, group))
    filled = share_filled(gain, deficit)[order]
    _, first, parent = np.unique(group[order], return_index=True, return_inverse=True)
    total = np.bincount(parent, filled)
    parts = np.ceil(total).clip(*limits)
    # A batch takes as long however full it is, so finer parts are free until the last is full.
    wanted = parts.sum() + spare
    parts = np.floor(parts * (np.ceil(wanted / at_once) * at_once - spare) / parts.sum())
    before = np.cumsum(filled) - filled
    place = (before - before[first][parent] + filled / 2) / total[parent]
    part = np.floor(place * parts[parent])
    begins = np.append(True, (np.diff(part) != 0) | (np.diff(parent) != 0))
    return order, np.cumsum(begins) - 1


def shared_out(guesses: Floats, groups: Indices, measured: Floats) -> Floats:
    """Share out each group's measured gain in proportion to its members' guesses."""
    guesses = abs(guesses) + 1e-12
    shares = guesses / np.bincount(groups, guesses)[groups]
    return shares * np.nan_to_num(measured, posinf=1e30, neginf=-1e30)[groups]


def _positive(deficit: Floats) -> Floats:
    return np.nan_to_num(deficit).clip(1e-30, 1e30)
