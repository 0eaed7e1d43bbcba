"""One edge for each ordered pair, from rows that may repeat or disagree."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...._arrays import Floats, Indices, Mask
from ....errors import InputError
from ...canonical import sort_keys
from ...labels import Label
from ...wording import count, quote
from ..read_options import DUPLICATES, option
from ..table import Report, Table

_MOST_CONFLICTS = 3


@dataclass(frozen=True)
class Edges:
    """Parallel arrays, with the row of the table that each edge came from."""

    sources: Indices
    targets: Indices
    weights: Floats
    times: Floats | None
    rows: Indices

    def __getitem__(self, which: Indices | Mask) -> "Edges":
        times = None if self.times is None else self.times[which]
        return Edges(
            self.sources[which], self.targets[which], self.weights[which], times, self.rows[which]
        )

    def mirrored(self, undirected: Mask) -> "Edges":
        """Add the opposite edge of every undirected tie. A loop is its own opposite."""
        ties = np.flatnonzero(undirected[self.rows] & (self.sources != self.targets))
        both = self[np.concatenate([np.arange(len(self.rows)), ties])]
        both.sources[len(self.rows) :] = self.targets[ties]
        both.targets[len(self.rows) :] = self.sources[ties]
        return both


def merge_repeats(
    edges: Edges, labels: Sequence[Label], table: Table, duplicates: str | None, report: Report
) -> Edges:
    """Return the edges sorted by source and target, with each pair once."""
    pairs = edges.sources.astype(np.int64) * len(labels) + edges.targets
    if (pairs[1:] > pairs[:-1]).all():
        return edges
    pairs, order = sort_keys(pairs)
    same = pairs[1:] == pairs[:-1]
    if not same.any():
        return edges[order]

    # Within a pair, put rows in order of time and then of appearance, so that the last one wins.
    repeated = np.flatnonzero(np.r_[same, False] | np.r_[False, same])
    some = edges[order[repeated]]
    when = np.zeros(len(repeated)) if some.times is None else np.nan_to_num(some.times, nan=-np.inf)
    order[repeated] = order[repeated][np.lexsort((some.rows, when, pairs[repeated]))]
    edges = edges[order]
    starts = np.flatnonzero(np.r_[True, ~same])
    sizes = np.diff(starts, append=len(order))
    merged = edges[starts + sizes - 1]

    if duplicates in ("sum", "mean"):
        return _combine(edges, merged, starts, sizes, duplicates == "mean", report)
    differs = edges.weights != np.repeat(merged.weights, sizes)
    conflicts = np.logical_or.reduceat(differs, starts)
    if duplicates is None and conflicts.any():
        if edges.times is not None and merged.times is not None:
            differs &= ~(edges.times < np.repeat(merged.times, sizes))
        unsettled = _once_per_tie(np.flatnonzero(np.logical_or.reduceat(differs, starts)), merged)
        if unsettled.size:
            groups = [slice(starts[i], starts[i] + sizes[i]) for i in unsettled[:_MOST_CONFLICTS]]
            raise InputError(_describe(edges, groups, unsettled.size, labels, table))
        settled = _once_per_tie(np.flatnonzero(conflicts), merged).size
        report.notices.append(
            f"Rows disagree about {count(settled, 'pair')} of nodes, and the latest was kept. "
            f"To combine them instead, use {option('duplicates', DUPLICATES[1:])}."
        )
    copies = np.r_[same, False] & ~np.repeat(conflicts, sizes)
    if (rows := np.unique(edges.rows[copies])).size:
        report.notices.append(
            f"{count(rows.size, 'repeated row')} counted once ({table.where(rows)}). To add "
            f"repeats up, use {option('duplicates', 'sum')}."
        )
    return merged


def _once_per_tie(groups: Indices, merged: Edges) -> Indices:
    """Put pairs in the order of the input, leaving out the mirror image of an undirected tie."""
    return groups[np.unique(merged.rows[groups], return_index=True)[1]]


def _combine(
    edges: Edges, merged: Edges, starts: Indices, sizes: Indices, mean: bool, report: Report
) -> Edges:
    # Adding in order of size makes the rounding independent of the order of the rows.
    weights = edges.weights[np.lexsort((edges.weights, np.repeat(starts, sizes)))]
    with np.errstate(over="ignore", invalid="ignore"):
        totals = np.add.reduceat(weights, starts)
    merged.weights[:] = totals / sizes if mean else totals
    cancelled = np.abs(totals) <= 1e-12 * np.maximum.reduceat(np.abs(weights), starts)
    if ties := _once_per_tie(np.flatnonzero(cancelled), merged).size:
        report.notices.append(
            f"The rows of {count(ties, 'pair')} cancel out, and give no edge. Their nodes stay."
        )
    return merged[~cancelled]


def _describe(
    edges: Edges, groups: list[slice], total: int, labels: Sequence[Label], table: Table
) -> str:
    examples = []
    for group in groups:
        # One row for each value, so that a long run of copies does not hide the odd one out.
        rows = edges.rows[group]
        if len(rows) > 4:
            rows = rows[np.unique(edges.weights[group], return_index=True)[1]]
        source, target = labels[edges.sources[group.start]], labels[edges.targets[group.start]]
        examples.append(f"{quote(source)} → {quote(target)} on {table.where(np.sort(rows))}")
    more = "; and more" if total > len(groups) else ""
    return (
        f"Conflicting signs or strengths for {count(total, 'pair')} of nodes, and no time says "
        f"which is latest: {'; '.join(examples)}{more}. Settle it with "
        f"{option('duplicates', DUPLICATES)}."
    )
