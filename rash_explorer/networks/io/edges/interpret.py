"""From a table to the parts of a network, by the same rules for every kind of input."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...._arrays import Floats, Mask
from ....errors import InputError
from ...labels import Label
from ...wording import count, quote, quote_some
from ..cells.column_names import squash
from ..cells.values import MISSING, factorize, tidy
from ..read_options import Options, option
from ..table import Report, Table
from .advice import give_advice
from .columns import Columns
from .ends import Ends, apply_records, find_ends, record_name
from .repeats import Edges, merge_repeats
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
    columns = Columns(table, options, report, skip={*declared, records or ""})
    roles = columns.roles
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
    weights = _weights(columns, whole)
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
    known = set(labels) if more else ()
    return (*labels, *(label for label in more if label not in known))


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


def _weights(columns: Columns, whole: Mask) -> Floats:
    """Return each row's signed strength, or NaN."""
    table, options, roles = columns.table, columns.options, columns.roles
    main = roles.get("sign") or roles.get("weight")
    signs = np.full(len(table), np.nan) if main is None else _numbers(columns, main, whole, True)
    if options.default_sign is not None:
        signs = np.where(np.isnan(signs), options.default_sign, signs)
    if main is None or not {"sign", "weight"} <= set(roles):
        return signs

    strengths = _numbers(columns, roles["weight"], whole, False)
    if options.weight is None and not ((strengths != 1) & ~np.isnan(strengths)).any():
        return signs
    if (strengths < 0).any() and (
        rows := np.flatnonzero(whole & (strengths * np.sign(signs) < 0))
    ).size:
        raise InputError(
            f"{quote(main)} and {quote(roles['weight'])} disagree about the sign on "
            f"{table.where(rows)}. Keep one of them, with {option('sign', False)} or "
            f"{option('weight', False)}."
        )
    if options.weight is None and not columns.values(main).are_signs:
        columns.notices.append(
            f"{quote(main)} has strengths of its own, which were replaced by those in "
            f"{quote(roles['weight'])}. To keep them, use {option('weight', False)}."
        )
    if (rows := np.flatnonzero(whole & np.isnan(strengths) & (np.abs(signs) > 0))).size:
        columns.notices.append(
            f"{count(rows.size, 'row')} with a sign but no {quote(roles['weight'])} got "
            f"strength 1 ({table.where(rows)})."
        )
    return np.sign(signs) * np.abs(np.nan_to_num(strengths, nan=1.0))


def _numbers(columns: Columns, name: str, whole: Mask, is_sign: bool) -> Floats:
    values = columns.values(name) if is_sign else columns.values(name, False)
    if not (rows := np.flatnonzero(values.unreadable & whole)).size:
        return values.numbers
    table = columns.table
    odd = list(dict.fromkeys(str(cell).strip()[:40] for cell in table.columns[name][rows[:1000]]))
    if is_sign:
        example = option("signs", dict(zip(odd, (1, -1) if odd[1:] else (-1,), strict=False)))
        way_out = (
            f"Say what each value means, as in {example} (0 skips it), or choose another "
            f"column with {option('sign')}"
        )
    else:
        way_out = f"Correct it, or do without strengths: {option('weight', False)}"
    raise InputError(
        f"Cannot read {quote_some(odd, 5)} in {quote(name)} as a "
        f"{'sign' if is_sign else 'strength'} ({table.where(rows)}). {way_out}."
    )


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
