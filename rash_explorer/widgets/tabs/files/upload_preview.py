"""What the upload shows of a file: its first rows, the columns' roles, counts and notices."""

from html import escape

from ....networks.io.table import Report, Table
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

STYLE = """<style>
.rx-upload { gap: 8px; min-width: 0; }
.rx-upload > * { flex-shrink: 0; }
.rx-upload .rx-hidden { display: none !important; }
.rx-upload .widget-html, .rx-upload .widget-html-content { line-height: 1.4; min-width: 0; }
.rx-upload .jupyter-widgets { margin: 0; }
.rx-upload .jupyter-button { width: auto; flex: none; padding: 0 14px; }
.rx-upload .rx-upload-bar { gap: 8px 10px; align-items: center; flex-wrap: wrap; }
.rx-upload .rx-upload-bar > .widget-html { flex: 1 1 280px; }
.rx-upload .rx-upload-grid { display: grid; gap: 8px 10px;
  grid-template-columns: repeat(auto-fill, minmax(140px, 1fr)); }
.rx-upload .rx-upload-grid > * { flex-direction: column; align-items: stretch; width: auto;
  height: auto; min-width: 0; }
.rx-upload .rx-upload-grid label { width: auto; height: auto; margin: 0 0 2px; line-height: 1.4;
  text-align: left; color: var(--rx-muted, var(--jp-ui-font-color2)); }
.rx-upload .rx-upload-grid :is(select, input) { flex: none; width: 100%; height: 28px; }
.rx-upload .rx-upload-grid .rx-upload-named :is(select, input) {
  box-shadow: 0 0 0 2px var(--rx-warn, var(--jp-warn-color1)); }
.rx-upload-muted, .rx-upload-rows small.rx-upload-muted {
  color: var(--rx-muted, var(--jp-ui-font-color2)); }
.rx-upload-error, .rx-upload-notice { margin: 6px 0 0; padding: 2px 10px; overflow-wrap: anywhere;
  border-left: 3px solid var(--rx-warn, var(--jp-warn-color1)); }
.rx-upload-error { border-color: var(--rx-error, var(--jp-error-color1)); }
.rx-upload-rows { overflow-x: auto; }
.rx-upload-rows table { border-collapse: collapse; white-space: nowrap; }
.rx-upload-rows :is(th, td) { padding: 2px 22px 2px 0; text-align: left; vertical-align: bottom; }
.rx-upload-rows th { border-bottom: 1px solid var(--rx-line, var(--jp-border-color2)); }
.rx-upload-rows small { display: block; color: var(--rx-accent, var(--jp-brand-color1)); }
</style>"""


def _text(value: object, most: int | None = None) -> str:
    text = "" if value is None else str(value)
    return escape(text if most is None or len(text) <= most else f"{text[: most - 1]}…")


def _plain(markup: str) -> str:
    # The classes keep MathJax away from labels with dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{markup}</div>'


def muted(text: str) -> str:
    """Return a quiet line of text."""
    return _plain(f'<span class="rx-upload-muted">{escape(text)}</span>')


def summary(file: str, network: SignedNetwork | None, report: Report, error: str) -> str:
    """Say what the file turned out to be, or why it cannot be read."""
    facts = [FORMAT_NAMES.get(report.format), _DIRECTIONS.get(report.direction)]
    parts = [
        f"<b>{_text(file, 80)}</b> "
        f'<span class="rx-upload-muted">{", ".join(filter(None, facts))}</span>'
    ]
    if network is not None:
        counts = (
            f"{count(network.n_nodes, 'node')}, {count(network.n_edges, 'edge')}, "
            f"{network.n_hostile:,} hostile"
        )
        own = f". Node values: {', '.join(network.attributes)}" if network.attributes else ""
        parts.append(f'<div class="rx-upload-counts">{counts}{_text(own, 120)}</div>')
    if error:
        parts.append(f'<p class="rx-upload-error" role="alert"><b>Not read.</b> {_text(error)}</p>')
    parts += [f'<p class="rx-upload-notice">{_text(notice)}</p>' for notice in report.notices]
    return _plain("".join(parts))


def first_rows(table: Table, roles: dict[str, str]) -> str:
    """Show the top of the table as the file has it, with each column's role above its name."""
    titles = ROLE_NAMES | {"direction": "Direction"}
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
        f"<th{'' if role else dim}><small{'' if role else dim}>{role or 'Unused'}</small>"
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
    return _plain(f'<div class="rx-upload-rows"><table><tr>{head}</tr>{body}</table>{more}</div>')
