"""The usual names of columns."""

import re
import unicodedata
from collections.abc import Sequence

from .values import is_value

# What a column may be called, with case, spaces and punctuation removed.
_NAMES = {
    "source": """source src from fromnodeid sender rater voter ego truster trustor origin start u i
        tail actor author reviewer subject quelle von origen""",
    "target": """target tgt trg dst dest destination to tonodeid receiver recipient ratee rated
        votee candidate alter trustee end v j head partner reviewee object ziel nach destino
        cible""",
    "sign": "sign signs signed polarity sentiment valence vote vot vorzeichen signo signe",
    "weight": """weight weights strength rating value score trust w wt intensity magnitude gewicht
        peso poids""",
    "time": "time timestamp date datetime ts t epoch unixtime year when created timeset dat",
}
# Words that give a longer name its role, as in "source_id" or "LINK_SENTIMENT".
_PARTS = {
    "source": "source src from sender rater voter",
    "target": "target tgt dst dest destination to receiver recipient ratee",
    "sign": "sign polarity sentiment valence",
    "weight": "weight strength rating score",
    "time": "time timestamp date datetime created",
}
_EXACT = {name: role for role, names in _NAMES.items() for name in names.split()}
_BY_PART = {part: role for role, parts in _PARTS.items() for part in parts.split()}
_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "tgt"),
    ("sender", "receiver"),
    ("rater", "ratee"),
    ("ego", "alter"),
]
# These also name other things, such as the dates between which a tie held.
_WEAK_ENDS = "start end author origin i j u v head tail subject object"
WEAK_ENDS = frozenset(_WEAK_ENDS.split())
# Columns that hold a sign only if their values say so.
_KINDS = "type relation relationship label kind tie interaction effect status verb predicate"
KINDS = frozenset(_KINDS.split())
ROW_NUMBERS = re.compile(r"(edge|row)?(id|index|key|no|nr|number)|row|column1|unnamed0|")


def squash(name: object) -> str:
    """Reduce a name to its lower-case letters and digits."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", str(name)).casefold())


def parts(name: str) -> list[str]:
    """Split a name into words.

    Examples
    --------
    >>> parts("FromNodeId"), parts("user_1")
    (['from', 'node', 'id'], ['user', '1'])
    """
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def role_of(name: str) -> tuple[str | None, int]:
    """Return the role that a column's name suggests, and a rank: the lower, the surer."""
    name = re.sub(r" \(\d+\)$", "", name)  # as added to a name that occurs twice
    if role := _EXACT.get(squashed := squash(name)):
        return role, 0 if squashed == role else 3 if squashed in WEAK_ENDS else 1
    words = parts(name)
    roles = {_BY_PART[word] for word in words if word in _BY_PART}
    # "source_date" is a date, and "time_score" is neither surely.
    if len(roles) > 1:
        roles -= {"source", "target"}
    if len(roles) != 1:
        return None, 4
    rest = {word for word in words if word not in _BY_PART} - {"node", "id", "edge", "link"}
    return roles.pop(), 2 if rest else 1


def matching_pairs(names: list[str]) -> list[tuple[str, str]]:
    """Find names that belong together as the two ends, the surest pair first.

    A pair outranks a lone name: beside ``from`` and ``to``, ``source`` says where data came from.
    """
    spelled = {squash(name): name for name in names}
    pairs = [(spelled[a], spelled[b]) for a, b in _PAIRS if a in spelled and b in spelled]
    return pairs or [*filter(None, [numbered_pair(names)])]


def numbered_pair(names: list[str]) -> tuple[str, str] | None:
    """Find two names such as ``id1`` and ``id2``, or ``country_a`` and ``country_b``."""
    spelled = {tuple(parts(name)): name for name in names}
    pairs = [
        (name, spelled[twin])
        for words, name in spelled.items()
        for first, second in ("12", "ab", "ij", "uv", "xy")
        if len(words) > 1
        and words[0] != "column"
        and first in words
        and (twin := tuple(second if word == first else word for word in words)) in spelled
    ]
    return pairs[0] if pairs else None


def names_both_ends(names: list[str]) -> bool:
    """Tell whether a row names a source and a target column."""
    short = [name for name in names[:100] if len(name) <= 40 and len(parts(name)) <= 4]
    return {"source", "target"} <= {role_of(name)[0] for name in short}


def is_header(names: list[str]) -> bool:
    """Tell whether a row names the two ends of an edge, and is not itself an edge like u,v,1."""
    if sum(any(map(str.isalpha, name)) for name in names[:100]) < 2:
        return False
    if not (names_both_ends(names) or numbered_pair([name[:40] for name in names[:100]])):
        return False
    roles = [role_of(name[:40]) for name in names[:100]]
    if any(role in ("sign", "weight") for role, _ in roles):
        return True
    outright = {"source", "target"} <= {role for role, rank in roles if rank <= 1}
    return not any(is_value(name) and not (outright and name.isalpha()) for name in names)


def is_counting(texts: Sequence[str]) -> bool:
    """Tell whether cells count 0, 1, 2, … or 1, 2, 3, …, as pandas and R number rows."""
    return any(all(text == str(i) for i, text in enumerate(texts, first)) for first in (0, 1))


def is_placeholder(names: Sequence[str]) -> bool:
    """Tell whether names are what pandas (0, 1, 2) or R (V1, V2, V3) calls unnamed columns."""
    return len(names) > 1 and any(
        all(name == f"{letter}{i}" for i, name in enumerate(names, first))
        for letter, first in (("", 0), ("V", 1), ("X", 1))
    )
