"""UCINET's DL files, as full matrices. Positive and negative ties often come in two layers."""

import re
from dataclasses import replace

import numpy as np

from ....errors import InputError
from ...wording import count, quote_some
from .. import size_limits as limits
from ..cells.label_text import from_texts
from ..cells.values import read_values, tidy
from ..read_options import Options, option
from ..table import Report, Table, cells

_SECTION = re.compile(r"\b((?:row |col(?:umn)? |level |matrix )?labels|data) *:", re.IGNORECASE)
_SAVE_AS = "Export it from UCINET as a full matrix, or as a CSV list of source, target and sign."


def read_ucinet(text: str, options: Options, report: Report) -> Table:
    """Read one matrix of signed values, or several whose signs ``signs`` gives by name."""
    head, *rest = _SECTION.split(text)
    sections = {name.lower(): body for name, body in zip(rest[::2], rest[1::2], strict=True)}
    settings = dict(re.findall(r"(\w{1,20}) *= *(\w{1,18})", head.lower()))
    form = settings.get("format", "fullmatrix")
    if form not in ("fullmatrix", "fm") or re.search("embedded|absent", text[:2000].lower()):
        raise InputError(f"This UCINET DL file is not a plain full matrix. {_SAVE_AS}")
    if not (settings.get("n", "").isdecimal() and settings.get("nm", "1").isdecimal()):
        raise InputError(f"This UCINET DL file does not give its size as N=…. {_SAVE_AS}")
    size, depth = int(settings["n"]), int(settings.get("nm", "1"))
    limits.at_most(size, limits.MAX_COLUMNS, "column")
    entries = cells(sections.get("data", "").replace(",", " ").split())
    if len(entries) != depth * size * size or not len(entries):
        raise InputError(
            f"This UCINET DL file should have {count(depth * size * size, 'value')}, but has "
            f"{len(entries):,}. {_SAVE_AS}"
        )
    labels = _names(sections, ("row labels", "labels"), size)
    if _names(sections, ("column labels", "col labels", "row labels", "labels"), size) != labels:
        raise InputError(f"The rows and columns of this UCINET DL file differ. {_SAVE_AS}")
    layers = _names(sections, ("level labels", "matrix labels"), depth)

    values = read_values(entries, replace(options, decimal="."))
    filled = np.flatnonzero((np.abs(values.numbers) > 0) | values.unreadable)
    columns = {"weight": entries[filled]}
    if depth > 1:
        given = {tidy(key): sign for key, sign in (options.signs or {}).items()}
        if not all(tidy(layer) in given for layer in layers):
            example = {name: -1 if "neg" in name.lower() else 1 for name in layers[:12]}
            raise InputError(
                f"This UCINET DL file has the layers {quote_some(layers)}. Give each a sign (0 "
                f"leaves it out), as in {option('signs', example)}."
            )
        filled = filled[np.array([given[tidy(n)] != 0 for n in layers])[filled // size**2]]
        columns = {"sign": cells(layers)[filled // size**2], "weight": entries[filled]}
    return Table(
        columns,
        from_texts(labels),
        (filled // size % size, filled % size),
        unit="matrix row",
        locate=lambda rows: [filled[row] // size + 1 for row in rows],
    )


def _names(sections: dict[str, str], keys: tuple[str, ...], size: int) -> list[str]:
    text = next((sections[key] for key in keys if key in sections), None)
    if text is None:
        return [str(i + 1) for i in range(size)]
    names = [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|([^\s,]+)', text)]
    if len(names) != size:
        raise InputError(f"This UCINET DL file has {len(names)} labels, not {size}. {_SAVE_AS}")
    return names
