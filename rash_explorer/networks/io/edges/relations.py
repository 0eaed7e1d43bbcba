"""Files with several kinds of tie, such as "likes" and "dislikes": choose one, or merge them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...._arrays import Floats
from ....errors import InputError
from ...wording import quote
from ..cells.column_names import parts, squash
from ..cells.values import WORDS, read_values, tidy
from ..read_options import Options, option
from ..table import RELATION, Cells, Report, Table

_FILLERS = frozenset(["tie", "ties", "relation", "relations", "is", "a", "an", "of", "to", "with"])


def choose_relations(table: Table, options: Options, report: Report) -> tuple[Table, Options]:
    """Keep the relations that were asked for, with each one's sign in its strengths.

    The options come back without the entries of ``signs`` that name relations, since the rest
    apply to the values.
    """
    if not (names := list(table.relations)):
        return table, options
    report.table, report.roles = table, {RELATION: RELATION, "weight": "weight"}
    given = {tidy(key): sign for key, sign in (options.signs or {}).items()}
    signs: dict[str, Any] = {
        name: given.get(tidy(name), _sign_by_name(name, names)) for name in names
    }
    if (chosen := report.layers.choose(names)) is not None:
        name = names[chosen]
        signs = {name: 1 if signs[name] is ... else signs[name]}
        if len(names) > 1:
            table = table.take(np.flatnonzero(table.columns[RELATION] == name))
    if options.sign in (RELATION, False):
        return table, options
    # UCINET stacks separate measurements of one group, so those are merged only on request.
    unasked = report.format == "ucinet" and given.keys().isdisjoint(map(tidy, names))
    if chosen is None and (unasked or ... in signs.values()):
        what = "matrices in this UCINET DL file" if report.format == "ucinet" else "relations"
        raise InputError(
            f"{report.layers.question(names, what)} Or merge them, by giving each a sign (1 keeps "
            "its values, -1 makes it hostile, 0 leaves it out): "
            f"{option('signs', dict([*signs.items()][:12]))}."
        )
    rest = {
        key: sign
        for key, sign in (options.signs or {}).items()
        if tidy(key) not in map(tidy, names)
    }
    options = replace(options, signs=rest or None)
    factors = np.array([signs.get(name, 1) for name in table.columns[RELATION]], dtype=float)
    table = table.take(kept := np.flatnonzero(factors))
    table.columns["weight"] = _signed(table, factors[kept], options)
    return table, options


def _signed(table: Table, factors: Floats, options: Options) -> Cells:
    """Multiply strengths by their relation's sign, where they have no minus of their own."""
    weights = table.columns["weight"].copy()
    numbers = read_values(weights, options, signs=options.signs).numbers
    for name in dict.fromkeys(table.columns[RELATION][factors < 0]):
        own = table.columns[RELATION] == name
        if (numbers[own] < 0).any() and (numbers[own] > 0).any():
            raise InputError(
                f"The relation {quote(name)} is hostile, but has both positive and negative "
                f"values ({table.where(np.flatnonzero(own & (numbers < 0)))}). Correct them, or "
                f"keep them as they are with {option('signs', {name: 1})}."
            )
    changed = (factors != 1) & ~np.isnan(numbers)
    weights[changed] = (factors * np.where(factors < 0, np.abs(numbers), numbers))[changed]
    return weights


def _sign_by_name(name: str, names: Sequence[str]) -> Any:
    """Return the sign that a name such as "Dislikes 2" states, or ``...`` if it states none."""
    words = [word for word in parts(name) if not word.isdigit() and word not in _FILLERS]
    if sign := WORDS.get(" ".join(words) or tidy(name)):
        return int(sign)
    # An ending counts only beside its opposite, as in GAMAPOS and GAMANEG.
    stem, ending = squash(name)[:-3], squash(name)[-3:]
    if ending in ("pos", "neg") and {stem + "pos", stem + "neg"} <= {*map(squash, names)}:
        return int(WORDS[ending])
    return ...
