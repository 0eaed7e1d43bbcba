"""UCINET's DL files: full matrices and edge lists. Positive and negative ties often come apart."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....errors import InputError
from ...labels import Label
from ...wording import count
from .. import size_limits as limits
from ..cells.label_text import from_texts
from ..cells.rows import lines_of
from ..cells.values import read_values
from ..read_options import Options
from ..table import RELATION, Report, Table, cells, distinct_names
from .graph_builder import GraphBuilder

_SECTION = re.compile(
    r"\b((?:row |col(?:umn)? |level |matrix )?labels(?: embedded)?|data) *:", re.IGNORECASE
)
_WORD = re.compile(r'"([^"]+)"|([^\s,]+)')
_SAVE_AS = "Export it from UCINET as a full matrix, or as a CSV list of source, target and sign."
_TWO_MODE = (
    "The rows and columns of this UCINET DL file differ, and two-mode matrices are not read. "
    "Export it as a CSV list of source, target and sign."
)


def read_ucinet(text: str, options: Options, report: Report) -> Table:
    """Read every matrix of the file, each as a relation."""
    pieces = _SECTION.split(text)
    sections = {
        name.lower().replace("column", "col"): body
        for name, body in zip(pieces[1::2], pieces[2::2], strict=True)
    }
    data = sections.get("data", "")
    head = text[: text.rfind(data)].lower()
    settings = dict(re.findall(r"\b(n|nr|nc|nm|format)\s*[= ]\s*(\w{1,18})", pieces[0].lower()))
    form, is_embedded = settings.get("format", "fullmatrix"), "embedded" in head
    is_list = form in ("edgelist1", "el1")
    if not is_list and (
        form not in ("fullmatrix", "fm") or is_embedded or re.search(r"diagonal\W+absent", head)
    ):
        raise InputError(
            f"This UCINET DL file is neither a plain full matrix nor EDGELIST1. {_SAVE_AS}"
        )
    if "n" not in settings and settings.get("nr") != settings.get("nc"):
        raise InputError(_TWO_MODE)
    settings.setdefault("n", settings.get("nr", ""))
    if not (settings.get("n", "").isdecimal() and settings.get("nm", "1").isdecimal()):
        raise InputError(f"This UCINET DL file does not give its size as N=…. {_SAVE_AS}")
    size, depth = int(settings["n"]), int(settings.get("nm", "1"))
    limits.at_most(max(depth, 0 if is_list else size), limits.MAX_COLUMNS, "column")
    sides = [
        _names(sections[key], size)
        for key in ("labels", "row labels", "col labels")
        if key in sections
    ]
    if any(side != sides[0] for side in sides):
        raise InputError(_TWO_MODE)
    given = sections.get("level labels") or sections.get("matrix labels")
    relations = distinct_names(_names(given, depth) if given else range(1, depth + 1))

    labels, first_line = sides[0] if sides else [], head.count("\n") + 1
    graph = GraphBuilder(size=None if is_embedded else size)
    for number, label in enumerate(labels, 1):
        graph.node(
            label if is_embedded else number, first_line, {} if is_embedded else {"label": label}
        )
    if is_list:
        _read_list(graph, data, first_line, relations)
        table = graph.table(report)
        if len(table.nodes) != size:
            report.notices.append(
                f"The file promises {size:,} nodes, but names {len(table.nodes):,}."
            )
    else:
        table = _read_matrices(data, from_texts(labels) or range(1, size + 1), relations, options)
    if (depth > 1 or given) and RELATION in table.columns:
        table.relations = relations
    else:
        table.columns.pop(RELATION, None)
    return table


def _read_matrices(
    data: str, labels: Sequence[Label], relations: list[str], options: Options
) -> Table:
    entries, size = cells(data.replace(",", " ").split()), len(labels)
    if len(entries) != (expected := len(relations) * size * size) or not expected:
        raise InputError(
            f"This UCINET DL file should have {count(expected, 'value')}, but has "
            f"{len(entries):,}. {_SAVE_AS}"
        )
    values = read_values(entries, replace(options, decimal="."))
    filled = np.flatnonzero((np.abs(values.numbers) > 0) | values.unreadable)
    return Table(
        {RELATION: cells(relations)[filled // size**2], "weight": entries[filled]},
        labels,
        (filled // size % size, filled % size),
        unit="matrix row",
        locate=lambda rows: [filled[row] // size + 1 for row in rows],
    )


def _read_list(graph: GraphBuilder, data: str, first_line: int, relations: list[str]) -> None:
    """Read lines of source, target and weight. A line with "!" or "|" ends a relation."""
    done = 0
    for line, content in enumerate(lines_of(data), first_line):
        words = _words(content)
        if words in (["!"], ["|"]):
            done += 1
        elif len(words) in (2, 3) and done < len(relations):
            weight = words[2] if words[2:] else "1"
            graph.edge(
                words[0], words[1], line, {RELATION: relations[done], "weight": weight}, False
            )
        elif words:
            raise InputError(
                f"Line {line} is not a source, a target and a weight of one of the file's "
                f"matrices. {_SAVE_AS}"
            )
    if done + 1 < len(relations):
        raise InputError(
            f"This UCINET DL file should have {len(relations)} lists of edges, with a line '!' "
            f"between them. {_SAVE_AS}"
        )


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def _names(text: str, size: int) -> list[str]:
    names = _words(text)
    if len(names) > size:  # they may have spaces, and stand one to a line or between commas
        names = [name.strip('" \t') for name in re.split("[,\n]", text) if name.strip()]
    if len(names) != size:
        raise InputError(f"This UCINET DL file has {len(names)} labels, not {size}. {_SAVE_AS}")
    return names
