"""Choose among the parts of a file: an archive's members, its networks, or their relations."""

from collections.abc import Sequence

from ...errors import InputError
from ..wording import quote, quote_some
from .read_options import option


class Layers:
    """Carries ``layer=`` from step to step, until a step has a choice to make.

    A choice inside a choice, such as a network in a member of an archive, is written as a path:
    ``"waves.paj/Autumn"``. ``offered`` lists every value of ``layer=`` that has come up.
    """

    def __init__(self, wanted: str | int | None = None, way_out: str = "") -> None:
        self._way_out = way_out  # for a file to which layer= does not apply
        self.offered: list[str] = []
        self._wanted, self._path = wanted, ""
        self._only: list[str] = []  # names of parts that had no rival

    @property
    def chosen(self) -> str:
        """The part that was chosen among several, or nothing."""
        return self._path.removesuffix("/")

    def choose(self, names: Sequence[str]) -> int | None:
        """Return the position of the part that was asked for, or None if the choice is open."""
        if len(names) == 1:
            self._only.append(names[0])
            return 0
        self.offered += [self._path + name for name in names]
        if self._wanted is None:
            return None
        text = str(self._wanted)
        for end in [len(text), *(i for i, letter in enumerate(text) if letter == "/")]:
            if (found := self._find(text[:end], names)) is not None:
                self._wanted, self._path = text[end + 1 :] or None, f"{self._path}{names[found]}/"
                return found
        raise InputError(
            f"There is no layer {quote(self._wanted)}. The choices are {quote_some(names, 20, 80)}."
        )

    def require(self, names: Sequence[str], what: str) -> int:
        """Choose, or list the choices in an error. ``what`` is such as "networks in the file"."""
        if (found := self.choose(names)) is None:
            raise InputError(self.question(names, what))
        return found

    def question(self, names: Sequence[str], what: str) -> str:
        """Ask the user to choose."""
        paths = tuple(self._path + name for name in names[:4])
        way_out = self._way_out or f"Choose one with {option('layer', paths)}."
        return f"There are {len(names):,} {what}: {quote_some(names, 20, 80)}. {way_out}"

    def check_used(self) -> None:
        """Refuse a ``layer=`` for which no step had a use."""
        if self._wanted is None or any(
            self._find(str(self._wanted), [one]) == 0 for one in self._only
        ):
            return
        only = (
            f" It holds only {quote_some(named)}." if (named := [*filter(None, self._only)]) else ""
        )
        raise InputError(
            f"There is no layer {quote(self._wanted)}: this input has "
            f"nothing{' more' * bool(self._path)} to choose from.{only} Leave out "
            f"{option('layer')}."
        )

    def _find(self, text: str, names: Sequence[str]) -> int | None:
        by_number = (
            [int(text) - 1]
            if text.isdecimal() and len(text) < 9 and 0 < int(text) <= len(names)
            else []
        )
        if by_number and not isinstance(self._wanted, str):
            return by_number[0]
        exact = [i for i, name in enumerate(names) if name == text]
        # A member of an archive may be named without its folder, or without its ending too.
        short = [
            (name, base := name.rpartition("/")[2], base.partition(".")[0])
            for name in map(str.casefold, names)
        ]
        close = [i for i, spellings in enumerate(short) if text.casefold() in spellings]
        return next(iter(exact or (close if len(close) == 1 else by_number)), None)
