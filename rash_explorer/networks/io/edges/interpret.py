"""From a table to the parts of a network, by the same rules for every kind of input."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...._arrays import Mask
from ....errors import InputError
from ...labels import Label
from ...wording import count, quote_some
from ..cells.column_names import squash
from ..cells.values import MISSING, factorize, tidy
from ..read_options import Options
from ..table import RELATION, Report, Table
from .advice import give_advice
from .columns import Columns
from .ends import Ends, apply_records, find_ends, record_name
from .repeats import Edges, merge_repeats
from .strengths import keep_latest_values, signed_strengths
from .times import read_times

_UNDIRECTED = {"directed": False, "undirected": True, "mutual": True}
_NOT_DIRECTED = {"true": False, "yes": False, "1": False, "false": True, "no": True, "0": True}


def interpret(
    table: Table,
    options: Options,
    report: Report,
    *,
    nodes: Iterable[Label] = (),
    advise: bool = True,
) -> dict[str, Any]:
    """Return the arguments of `SignedNetwork`. ``advise`` adds notices about what looks wrong."""
    report.table = table
    declared, undirected = _direction(table, options)
    kind = "undirected" if undirected.all() else "mixed"
    report.direction = kind if undirected.any() else "directed"
    records = record_name(list(table.columns))
    keep_latest_values(table, report)
    skip = {*declared, records or "", table.index or "", RELATION if table.relations else ""}
    columns = Columns(table, options, report, skip)
    roles = columns.roles
    if table.relations and RELATION not in roles.values():
        roles[RELATION] = RELATION
    roles.update(("direction", name) for name in declared if name not in roles.values())
    if table.ends:
        ends = Ends(table.nodes, *table.ends, {k: dict(v) for k, v in table.attributes.items()})
        if table.textual and (name := record_name(list(ends.attributes))):
            by_label = ends.attributes.pop(name)
            apply_records(
                ends, {i: by_label[x] for i, x in enumerate(ends.labels) if x in by_label}
            )
    else:
        ends = find_ends(table, roles["source"], roles["target"], _has_record(table, records))

    whole = (ends.sources >= 0) & (ends.targets >= 0)
    weights = signed_strengths(columns, whole)
    seen = len(report.notices)
    times = read_times(table, roles["time"], options, report) if "time" in roles else None
    about_times = report.notices[seen:]
    edges = Edges(ends.sources, ends.targets, weights, times, np.arange(len(table)))
    if records:
        _use_records(table, records, ends)
    if not whole.all():
        _report_half_rows(table, ends, whole, records, report)
    signed = np.abs(weights) > 0
    if (rows := np.flatnonzero(whole & ~signed)).size:
        report.notices.append(
            f"Skipped {count(rows.size, 'row')} with a zero or empty sign ({table.where(rows)}). "
            "Their nodes stay in the network."
        )
    if not (usable := whole & signed).all():
        edges = edges[usable]
    if undirected.any():
        edges = edges.mirrored(undirected)
    try:
        edges = merge_repeats(edges, ends.labels, table, options.duplicates, report)
    except InputError as conflict:
        # Times that could not be read might have settled it.
        raise InputError(" ".join([str(conflict), *about_times])) from None

    weights = edges.weights / options.divide_by if options.divide_by else edges.weights
    if advise:
        give_advice(ends.labels, weights, columns)
    return {
        "nodes": _with_extra(ends.labels, nodes),
        "sources": edges.sources,
        "targets": edges.targets,
        "weights": weights,
        "times": edges.times,
        "attributes": ends.attributes,
    }


def _with_extra(labels: Sequence[Label], nodes: Iterable[Label]) -> tuple[Label, ...]:
    extra = [nodes] if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable) else nodes
    try:
        more = dict.fromkeys(extra)
    except TypeError as error:
        raise InputError(f"A label must be hashable, as text and numbers are ({error}).") from None
    if more and all(map(_is_bool, more)) and not all(map(_is_bool, labels)):
        raise InputError("nodes takes labels, not a True/False mask. List the labels to add.")
    known = set(labels) if more else ()
    return (*labels, *(label for label in more if label not in known))


def _is_bool(label: Label) -> bool:
    return isinstance(label, bool | np.bool_)


def _direction(table: Table, options: Options) -> tuple[list[str], Mask]:
    """Return the columns that give each row's direction, as Gephi's Type does, and the result."""
    undirected = np.broadcast_to(table.undirected, len(table))
    declared = []
    for name, column in table.columns.items():
        if squash(name) not in ("type", "direction", "directed", "edgetype"):
            continue
        meanings = _UNDIRECTED | (_NOT_DIRECTED if squash(name) == "directed" else {})
        codes, distinct = factorize(column)
        texts = [tidy(cell) for cell in distinct]
        if set(texts) & {"directed", "undirected"} or set() < set(texts) - MISSING <= set(meanings):
            undirected = undirected | np.array([meanings.get(t, False) for t in texts])[codes]
            declared.append(name)
    if options.directed is not None:
        undirected = np.full(len(table), not options.directed)
    return declared, undirected


def _has_record(table: Table, records: str | None) -> Mask:
    if records is None:
        return np.zeros(len(table), dtype=bool)
    return np.array([tidy(cell) not in MISSING for cell in table.columns[records]], dtype=bool)


def _use_records(table: Table, records: str, ends: Ends) -> None:
    rows = np.flatnonzero(_has_record(table, records) & (ends.sources >= 0))
    apply_records(ends, dict(zip(ends.sources[rows], table.columns[records][rows], strict=True)))


def _report_half_rows(
    table: Table, ends: Ends, whole: Mask, records: str | None, report: Report
) -> None:
    rows = np.flatnonzero(~whole & ~_has_record(table, records))
    filled = [
        row for row in rows if any(tidy(c[row]) not in MISSING for c in table.columns.values())
    ]
    if filled:
        alone = {*ends.sources[filled], *ends.targets[filled]} - {-1}
        alone -= {*np.unique(ends.sources[whole]), *np.unique(ends.targets[whole])}
        names = quote_some([ends.labels[node] for node in sorted(alone)], 5)
        report.notices.append(
            f"Skipped {count(len(filled), 'row')} without both a source and a target "
            f"({table.where(filled)}).{f' Kept as isolated: {names}.' if alone else ''}"
        )
