"""What the upload shows of a file: its first rows, the columns' roles, counts and notices."""

from html import escape

from ....networks.io.table import RELATION, Report, Table
from ....networks.network import SignedNetwork
from ....networks.wording import count

ROLE_NAMES = {
    "source": "Source",
    "target": "Target",
    "sign": "Sign",
    "weight": "Strength",
    "time": "Time",
}
FORMAT_NAMES = {
    "edges": "Edge list",
    "matrix": "Adjacency matrix",
    "graphml": "GraphML",
    "gml": "GML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "mtx": "Matrix Market",
    "ucinet": "UCINET DL",
    "wiki-rfa": "Wiki-RfA votes",
}
_DIRECTIONS = {
    "directed": "directed",
    "undirected": "undirected, so each tie is two edges",
    "mixed": "partly undirected",
}
_ROWS, _COLUMNS, _CHARACTERS = 5, 12, 28


def _text(value: object, most: int | None = None) -> str:
    text = "" if value is None else str(value)
    return escape(text if most is None or len(text) <= most else f"{text[: most - 1]}…")


def _plain(markup: str) -> str:
    # The classes keep MathJax away from labels with dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{markup}</div>'


def muted(text: str) -> str:
    """Return a quiet line of text."""
    return _plain(f'<span class="rx-upload-muted">{escape(text)}</span>')


def counts(network: SignedNetwork | None) -> str:
    """Say how large a network is."""
    if network is None:
        return ""
    sizes = f"{count(network.n_nodes, 'node')}, {count(network.n_edges, 'edge')}"
    return f"{sizes}, {network.n_hostile:,} hostile"


def summary(file: str, network: SignedNetwork | None, report: Report, error: str) -> str:
    """Say what the file turned out to be, or why it cannot be read."""
    facts = [FORMAT_NAMES.get(report.format), _DIRECTIONS.get(report.direction)]
    parts = [
        f"<b>{_text(file, 80)}</b> "
        f'<span class="rx-upload-muted">{", ".join(filter(None, facts))}</span>'
    ]
    if network is not None:
        own = f". Node values: {', '.join(network.attributes)}" if network.attributes else ""
        parts.append(f'<div class="rx-upload-counts">{counts(network)}{_text(own, 120)}</div>')
    if error:
        parts.append(f'<p class="rx-upload-error"><b>Not read.</b> {_text(error)}</p>')
    parts += [f'<p class="rx-upload-notice">{_text(notice)}</p>' for notice in report.notices]
    return _plain("".join(parts))


def first_rows(table: Table, roles: dict[str, str]) -> str:
    """Show the top of the table as the file has it, with each column's role above its name."""
    titles = ROLE_NAMES | {"direction": "Direction", RELATION: "Relation"}
    if "sign" not in roles:
        titles["weight"] = "Sign and strength"
    role_of = {name: titles[role] for role, name in roles.items()}
    shown = [name for i, name in enumerate(table.columns) if i < _COLUMNS or name in role_of]
    columns = [(role_of.get(name), name, list(table.columns[name][:_ROWS])) for name in shown]
    if table.ends:
        sources, targets = ([table.nodes[i] for i in end[:_ROWS]] for end in table.ends)
        columns = [("Source", "from", sources), ("Target", "to", targets), *columns]
    dim = ' class="rx-upload-muted"'
    head = "".join(
        f"<th scope=col{'' if role else dim}><small>{role or 'Unused'}</small>"
        f"{_text(name, _CHARACTERS)}</th>"
        for role, name, _ in columns
    )
    body = "".join(
        "<tr>"
        + "".join(
            f"<td{'' if role else dim}>{_text(cells[row], _CHARACTERS)}</td>"
            for role, _, cells in columns
        )
        + "</tr>"
        for row in range(min(len(table), _ROWS))
    )
    rest = len(table) - _ROWS
    more = f'<span class="rx-upload-muted">and {count(rest, "more row")}</span>' * (rest > 0)
    # A wide table scrolls sideways, so the keyboard must be able to reach it.
    region = 'class="rx-upload-rows" tabindex="0" role="group" aria-label="The first rows"'
    return _plain(f"<div {region}><table><tr>{head}</tr>{body}</table>{more}</div>")
