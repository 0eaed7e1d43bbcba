"""Which column is which. A guess is reported, and a doubt is an error."""

from functools import cache
from numbers import Integral
from typing import NoReturn

import numpy as np

from ....errors import InputError
from ...wording import quote, quote_some
from ..cells.column_names import (
    KINDS,
    ROW_NUMBERS,
    is_counting,
    matching_pairs,
    names_both_ends,
    parts,
    role_of,
    squash,
)
from ..cells.rows import BLANKS
from ..cells.values import MISSING, WORDS, Values, is_value, read_values, tidy
from ..read_options import ROLES, Options, option
from ..table import Report, Table
from .times import is_clock, looks_like_time

SPACES_IN_LABELS = (
    "If labels have spaces, put them in quotes, or save the network as CSV or GraphML."
)
_GLANCE = 200
_UNITS = {f"{text}{tail}": int(text) for text in ("-1", "0", "1", "+1") for tail in ("", ".0")}


def _is_number(text: str) -> bool:
    return text not in WORDS and is_value(text)


class Columns:
    """Find the roles of a table's columns. The result is `roles`, from role to column name."""

    def __init__(self, table: Table, options: Options, report: Report, skip: set[str]) -> None:
        self.table, self.options, self.notices = table, options, report.notices
        self.roles, self._skip = report.roles, skip
        self.values = cache(self._values)
        self.roles.clear()
        for role in ROLES:
            if (wanted := getattr(options, role)) is not None and wanted is not False:
                self._give(role, wanted)
        if table.named:
            self._by_name()
        else:
            self._by_content()
        if not (self._has_values or options.default_sign is not None or len(table) == 0):
            self._fail_for_signs()

    def _values(self, name: str, mapped: bool = True) -> Values:
        signs = self.options.signs if mapped else None
        column, delimiter = self.table.columns[name], self.table.delimiter
        return read_values(column, self.options, delimiter=delimiter, signs=signs)

    @property
    def free(self) -> list[str]:
        """The columns that have no role."""
        taken = {*self.roles.values(), *self._skip}
        return [name for name in self.table.columns if name not in taken]

    @property
    def _has_values(self) -> bool:
        return "sign" in self.roles or "weight" in self.roles

    def _open(self, role: str) -> bool:
        return role not in self.roles and getattr(self.options, role) is None

    def _give(self, role: str, wanted: object) -> None:
        names = list(self.table.columns)
        if self.table.ends and role in ("source", "target"):
            raise InputError(f"This input says itself which end is which. Drop {option(role)}.")
        found = [name for name in names if name == wanted] or [
            name for name in names if tidy(name) == tidy(wanted) and isinstance(wanted, str)
        ]
        if not found and isinstance(wanted, Integral | str) and str(wanted).isdecimal():
            found = names[int(wanted) - 1 : int(wanted)]
        if len(found) != 1:
            raise InputError(
                f"There is no column {quote(wanted)} for the {role}. Give a name or a position "
                f"counted from 1. The columns are: {quote_some(names, 12) or 'none'}."
            )
        if found[0] in self.roles.values():
            raise InputError(f"Column {quote(found[0])} was given two roles. Give it one.")
        self.roles[role] = found[0]

    def _glance(self, name: str) -> list[str]:
        texts = map(tidy, self.table.columns[name][:_GLANCE])
        return [text for text in texts if text not in MISSING]

    def holds_values(self, name: str) -> bool:
        """Tell, from its first cells, whether a column is mostly signs or numbers."""
        own = {tidy(key) for key in self.options.signs or ()}
        texts = self._glance(name)
        return 2 * sum(text in own or is_value(text) for text in texts) > len(texts)

    def _holds_words(self, name: str) -> bool:
        numeric = self.table.columns[name].dtype != object
        return not numeric and self.holds_values(name) and self.values(name).words.mean() > 0.5

    def _called(self, role: str) -> list[str]:
        """Return the free columns whose names suggest a role, the surest first."""
        return sorted(
            (name for name in self.free if role_of(name)[0] == role), key=lambda n: role_of(n)[1]
        )

    def _doubt(self, role: str, names: list[str]) -> NoReturn:
        raise InputError(
            f"Columns {quote_some(names)} could each be the {role}. Choose one, with "
            f"{option(role, tuple(names[:8]))}."
        )

    def _by_name(self) -> None:
        if not self.table.ends:
            self._ends_by_name()
        if self._open("time"):
            columns = self.table.columns
            names = [name for name in self._called("time") if self._filled(name)]
            names.sort(key=lambda name: (is_clock(columns[name]), squash(name) == "year"))
            self.roles.update(("time", name) for name in names[:1])
        if self._open("sign") and (names := [n for n in self._called("sign") if self._filled(n)]):
            if len(names) > 1 and role_of(names[0])[1] == role_of(names[1])[1]:
                self._doubt("sign", names)
            self.roles["sign"] = names[0]
        if self._open("weight"):
            self._weight_by_name()
        if self._open("sign"):
            self._sign_by_content()
        if not self._has_values and self._open("sign") and self.options.default_sign is None:
            self._last_resort()
        for role in ("sign", "weight"):
            if not self._has_values and self._open(role):  # it is there, but wholly empty
                self.roles.update((role, name) for name in self._called(role)[:1])

    def _filled(self, name: str) -> bool:
        return any(tidy(cell) not in MISSING for cell in self.table.columns[name])

    def _ends_by_name(self) -> None:
        pairs = matching_pairs(self.free) if self._open("source") and self._open("target") else []
        called = [*self._called("source"), *self._called("target")]
        rivals = [name for name in called if role_of(name)[1] <= 1]
        if pairs and (pairs[0][0] in called or not names_both_ends(rivals)):
            self.roles["source"], self.roles["target"] = pairs[0]
            if set(rivals) - set(pairs[0]):
                self._report_ends()
        for role in ("source", "target"):
            if role not in self.roles and (names := self._called(role)):
                if names[1:] and role_of(names[0])[1] == role_of(names[1])[1]:
                    self._doubt(role, names)
                self.roles[role] = names[0]
        if not (missing := [role for role in ("source", "target") if role not in self.roles]):
            return
        spare = [
            name
            for name in self.free
            if role_of(name)[0] in (None, "source", "target")
            if squash(name) not in KINDS and self._filled(name)
        ]
        if len(spare) > len(missing):
            spare = [name for name in spare if not self._numbers_the_rows(name)]
        if len(spare) > len(missing):
            spare = [name for name in spare if not self._cannot_be_labels(name)]
        if len(spare) != len(missing):
            raise InputError(
                f"Cannot tell which columns hold the two ends of an edge. Name them with "
                f"{option('source')} and {option('target')}. The columns are: "
                f"{quote_some(list(self.table.columns), 12)}."
                + f" {SPACES_IN_LABELS}"
                * (self.table.delimiter == BLANKS)
            )
        self.roles.update(zip(missing, spare, strict=True))
        if self.options.source is None and self.options.target is None:
            self._report_ends()

    def _numbers_the_rows(self, name: str) -> bool:
        # A column with no name and with repeats is one level of an index that pandas wrote.
        has_repeats = len(set(texts := self._glance(name))) < len(texts)
        is_level = squash(name) == "column1" and has_repeats and "column 2" in self.table.columns
        return bool(ROW_NUMBERS.fullmatch(squash(name))) and not is_level

    def _report_ends(self) -> None:
        self.notices.append(
            f"Edges were read as going from {quote(self.roles['source'])} to "
            f"{quote(self.roles['target'])}. If that is wrong, use {option('source')} and "
            f"{option('target')}."
        )
        names = list(self.table.columns)
        is_known = "column 1" in names or any(role_of(name)[0] for name in names)
        if self.table.named and self.table.textual and not is_known:
            self.notices[-1] += (
                f" If the first row ({quote_some(names, 4)}) is an edge and not a header, use "
                f"{option('header', False)}."
            )

    def _cannot_be_labels(self, name: str) -> bool:
        if not self.holds_values(name):
            return looks_like_time(self.table.columns[name])
        values = self.values(name)
        fractions = (values.numbers % 1 > 0).any()
        return bool(values.has_negative or fractions or self._holds_words(name))

    def _weight_by_name(self) -> None:
        names = [name for name in self._called("weight") if self._filled(name)]
        if len(names) > 1 or self._has_values:
            names = [n for n in names if role_of(n)[1] == 0 or self.holds_values(n)]
        if len(names) > 1:
            # Gephi adds a Weight of 1 to every edge that had none.
            names = [n for n in names if (self.values(n).numbers != 1).any()] or names[:1]
        if len(names) > 1:
            signed = [name for name in names if self.values(name).has_negative]
            if len(signed) != 1:
                self._doubt("weight", signed or names)
            names.remove(signed[0])
            if self._open("sign") and len(names) == 1 and self.values(signed[0]).are_signs:
                self.roles["sign"] = signed[0]
            else:
                self.notices.append(
                    f"Strengths were read from {quote(signed[0])}, and {quote_some(names)} left "
                    f"out. If that is wrong, use {option('sign')} and {option('weight')}."
                )
                names = signed
        self.roles.update(("weight", name) for name in names[:1])

    def _sign_by_content(self) -> None:
        weight = self.roles.get("weight")
        is_signed = weight and self.values(weight).has_negative
        names = []
        for name in self.free:
            if is_signed:
                # Words beside a signed weight are only there to be checked against it.
                if KINDS.intersection(parts(name)) and self.values(name).words.all():
                    names.append(name)
            elif KINDS.intersection(parts(name)):
                values = self.values(name)
                if values.words.any() or (values.has_negative and values.are_signs):
                    names.append(name)
            # Beside a weight, a column of dashes alone is more likely notes that nobody wrote.
            elif self._holds_words(name) and not (weight and set(self._glance(name)) == {"-"}):
                names.append(name)
        if len(names) > 1:
            self._doubt("sign", names)
        self.roles.update(("sign", name) for name in names)

    def _last_resort(self) -> None:
        names = [name for name in self.free if self.holds_values(name)]
        names = [name for name in names if self.values(name).has_negative]
        if len(names) > 1:
            self._doubt("sign", names)
        if names:
            self.roles["weight" if self._open("weight") else "sign"] = names[0]
            self.notices.append(
                f"Signs were read from {quote(names[0])}, the only column with negative values. "
                f"If that is wrong, use {option('sign')}."
            )

    def _by_content(self) -> None:
        """Read a table with no header as source, target, sign, time, unless it says otherwise."""
        self._skip_leading_column()
        if not self._has_values and self._open("sign") and len(self.free) >= 3:
            self._sign_before_ends(self.free[:3])
        for role in ("source", "target"):
            if role not in self.roles:
                if not self.free:
                    raise InputError(
                        "An edge list needs a source and a target on each line, but only one "
                        f"column was found. Name the separator with {option('delimiter')}."
                    )
                self.roles[role] = self.free[0]
        if self._open("time"):
            dated = [name for name in self.free if looks_like_time(self.table.columns[name])]
            self.roles.update(("time", name) for name in dated[:1])
        numeric = [name for name in self.free if self.holds_values(name)]
        self._check_split_labels(numeric)
        if not self._has_values and (numeric or self.free):
            self._values_by_content(numeric or self.free[:1])
        unused = [n for n in self.free if self._filled(n) and not is_clock(self.table.columns[n])]
        if unused and False not in (self.options.weight, self.options.time):
            self.notices.append(
                f"The table has no header, and {quote_some(unused)} went unused. To use one, name "
                f"it with {option('sign')}, {option('weight')} or {option('time')}."
            )

    def _skip_leading_column(self) -> None:
        """Pass over row numbers or dates that come before two columns of labels."""
        if self.roles or len(names := self.free) < 4:
            return
        first, second, third = (self._glance(name) for name in names[:3])
        is_numbered = len(first) > 1 and is_counting(first)
        if self.holds_values(names[2]):
            has_signs_next = self.holds_values(names[3]) and self.values(names[3]).has_negative
            is_leading = is_numbered and has_signs_next and all(map(str.isdigit, third))
        else:
            has_names = is_numbered and not self.holds_values(names[1])
            is_leading = has_names or bool({*second} & {*third} and not {*first} & {*second})
        if is_leading:
            self.roles["source"], self.roles["target"] = names[1:3]
            self._report_ends()
            if not looks_like_time(self.table.columns[names[0]]):
                self._skip.add(names[0])

    def _sign_before_ends(self, names: list[str]) -> None:
        """Find signs in the first or second column, as in "Ana likes Bo"."""
        if self._cannot_be_labels(names[2]):
            return
        first, second, third = (set(self._glance(name)) for name in names)
        signed = [name for name in names if self._only_signs(name)]
        # Otherwise the middle column has words, where the outer two have labels of one kind.
        if not signed and not second & (first | third) and not any(map(_is_number, second)):
            is_alike = all(map(_is_number, first)) == all(map(_is_number, third))
            known = {*WORDS, *map(tidy, self.options.signs or ())}
            if is_alike and (first & third or (second & known and not third & known)):
                signed = names[1:2]
        if len(signed) == 1:
            self.roles["sign"] = signed[0]

    def _only_signs(self, name: str) -> bool:
        meanings = [WORDS.get(text, _UNITS.get(text)) for text in self._glance(name)]
        return None not in meanings and -1 in meanings

    def _check_split_labels(self, numeric: list[str]) -> None:
        """Refuse "Ana Lee Bo Chen 1", which would otherwise be an edge from Ana to Lee."""
        if self.table.delimiter != BLANKS or self._has_values or self.options.names_columns:
            return
        if numeric and not all(
            is_clock(self.table.columns[name]) for name in self.free[: self.free.index(numeric[0])]
        ):
            raise InputError(
                f"Lines have more than two words before their sign. {SPACES_IN_LABELS} If the "
                f"first two words are the labels, say so with {option('source', 1)} and "
                f"{option('target', 2)}."
            )

    def _values_by_content(self, names: list[str]) -> None:
        signed = [name for name in names if self.values(name).has_negative] or names[:1]
        if len(signed) > 1:
            self._doubt("sign", signed)
        main, others = signed[0], [name for name in names if name != signed[0]]
        if not (self._open("sign") or self._open("weight")):
            return
        self.roles["sign" if self._open("sign") else "weight"] = main
        if not (others and self._open("weight") and self.values(main).are_signs):
            return
        if len(others) == 1 and np.any(self.values(others[0]).numbers % 1 > 0):
            self.roles["weight"] = others[0]
            self.notices.append(
                f"The table has no header. Signs were read from {main}, and strengths from "
                f"{others[0]}. If that is wrong, use {option('weight', False)}."
            )
            return
        position = list(self.table.columns).index(others[0]) + 1
        if others[0] != f"column {position}":
            return  # a name such as V4 is a header of sorts, and a notice calls it unused
        raise InputError(
            f"The table has no header, and {others[0]} could be a strength, a time or neither. "
            f"Say which, with {option('weight', position)}, {option('time', position)} or "
            f"{option('weight', False)}."
        )

    def _fail_for_signs(self) -> NoReturn:
        kind = "edge attribute" if self.table.ends else "column"
        name_it = (
            f"Name the {kind} that does with {option('sign')} (there is {quote_some(self.free)})"
        )
        raise InputError(
            f"No {kind} is known to give the edges a sign. "
            f"{name_it if self.free else 'Add one called sign or weight'}, or make every edge "
            f"supportive with {option('default_sign', 1)}."
        )
