"""Numbers and labels as the page writes them, and labels as a user types them."""

import contextlib
import csv
import io
from collections.abc import Iterable, Sequence
from html import escape

from ...networks.labels import Label
from ...networks.network import SignedNetwork


def fixed(value: float, digits: int = 2) -> str:
    """Write a number with a real minus sign, and never as −0.

    Examples
    --------
    >>> fixed(-0.256), fixed(-0.001)
    ('−0.26', '0.00')
    """
    return f"{value:z,.{digits}f}".replace("-", "−")


def brief(value: float) -> str:
    """Write a number of any size with about three significant digits."""
    return fixed(value, 0) if abs(value) >= 100 else f"{value:z.3g}".replace("-", "−")


def counted(count: int, noun: str) -> str:
    """Write a count with its noun: "1 seed", "2 seeds"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: float) -> str:
    """Write a time in the unit that suits it."""
    if seconds < 1:
        return f"{max(1000 * seconds, 1):.0f} ms"
    if seconds < 90:
        return f"{seconds:.2g} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def safe(label: object) -> str:
    """Escape anything that came from a user, so that it stays text."""
    return escape(str(label))


def clipped(label: object, most: int) -> str:
    """Shorten a label that would crowd out its surroundings."""
    text = str(label)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a table whose cells are already markup."""
    names = "".join(f"<th>{name}</th>" for name in head)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f'<table class="rx-table"><thead><tr>{names}</tr></thead><tbody>{body}</tbody></table>'


def typed_label(network: SignedNetwork, text: str) -> Label:
    """Return the node that is written as ``text``, or raise the network's own hint."""
    if text in network:
        return text
    text = text.strip()
    with contextlib.suppress(StopIteration):
        return next(node for node in network.nodes if str(node) == text)
    return network.nodes[network.index(text)]


def typed_labels(network: SignedNetwork, text: str) -> list[Label]:
    """Return the nodes of a comma-separated list, in which quotes protect a comma."""
    words = next(csv.reader([text], skipinitialspace=True))
    return [typed_label(network, word) for word in words if word.strip()]


def written_labels(labels: Iterable[Label]) -> str:
    """Return the list that `typed_labels` reads back."""

    def quoted(label: Label) -> str:
        csv.writer(word := io.StringIO(), lineterminator="").writerow([str(label)])
        return word.getvalue()

    return ", ".join(map(quoted, labels))
