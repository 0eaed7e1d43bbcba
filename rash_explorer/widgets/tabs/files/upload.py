"""Upload a network, see how it was understood, and correct that before using it."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import ipywidgets as widgets

from ....errors import InputError
from ....networks.io.read_options import ROLES, Options, format_signs, parse_signs, spelled
from ....networks.io.reading import read
from ....networks.io.table import Report
from ....networks.network import SignedNetwork
from ...components.parts import box, button, close_all, html, mark, offer, reveal, uploaded
from . import upload_preview as preview

MAX_UPLOAD_BYTES = 100 * 2**20

# A menu whose value is None shows nothing, so its first choice needs another value.
_UNSET = object()
_AUTOMATIC = ("Automatic", _UNSET)
_LIMIT = f"{MAX_UPLOAD_BYTES // 2**20} MB"
# Each option's control: its name, and a menu's choices or a text box's example.
_CONTROLS: dict[str, tuple[str, dict[str, Any] | str]] = {
    "layer": ("Layer", {}),
    **{role: (name, {}) for role, name in preview.ROLE_NAMES.items()},
    "directed": ("Direction", {"Directed": True, "Undirected": False}),
    "duplicates": ("Repeated pairs", {"Keep the last": "last", "Sum": "sum", "Mean": "mean"}),
    "signs": ("Values as signs", "e.g. 1=1, 2=-1"),
    "divide_by": ("Divide strengths by", "e.g. 10"),
    "default_sign": ("Missing sign", {"Supportive": 1, "Hostile": -1}),
    "format": ("Format", {name: key for key, name in preview.FORMAT_NAMES.items()}),
    "header": ("First row", {"Column names": True, "An edge": False}),
    "delimiter": ("Separator", {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Spaces": " "}),
    "decimal": ("Decimal mark", {"Point": ".", "Comma": ","}),
    "comment": ("Lines with # or %", {"Are comments": "#%", "Are edges": ""}),
    "dayfirst": ("Dates", {"Day first": True, "Month first": False}),
    "encoding": ("Encoding", "e.g. cp1250"),
}
_ALWAYS_SHOWN = ("layer", *ROLES, "directed", "duplicates", "signs", "divide_by")


class NetworkUpload(widgets.VBox):
    """A file chooser with a preview.

    ``on_accept`` gets the network once the user agrees, and ``announce`` gets the outcome of each
    reading, in words for a screen reader.
    """

    def __init__(
        self,
        on_accept: Callable[[SignedNetwork], None],
        announce: Callable[[str], None] = lambda _: None,
    ) -> None:
        super().__init__(_dom_classes=["rx-upload", "rx-column"])
        self._on_accept, self._announce = on_accept, announce
        self._file: tuple[str, bytes] | None = None
        self._node_table: tuple[str, bytes] | None = None
        self._network: SignedNetwork | None = None
        self._report = Report()
        self._mentioned: set[str] = set()
        self._suggested: list[str] = []  # what messages propose for “Values as signs”
        self._all_shown = self._adjusting = False

        self._chooser = self._file_button("Choose a file", self._take_file)
        self._node_chooser = self._file_button("Add a node table", self._take_node_table)
        self._about_nodes = html(
            preview.muted(
                "Optional: a row for each node, with its id and any of name, threshold, …"
            )
        )
        self._remove = self._button("", self._remove_node_table)
        self._more = self._button("More options", self._toggle_settings)
        self._fill = self._button("Fill in these signs", self._fill_in_signs)
        self._accept = self._button("Use this network", self._hand_over, "rx-primary")
        self._summary, self._rows = html(), html()
        self._controls = {name: self._control(*spec) for name, spec in _CONTROLS.items()}
        self._details = [
            self._summary,
            box(
                self._accept,
                self._fill,
                self._node_chooser,
                self._remove,
                self._about_nodes,
                classes="rx-row rx-wrap",
            ),
            self._rows,
            box(*self._controls.values(), classes="rx-upload-grid"),
            box(self._more, classes="rx-row rx-wrap"),
        ]
        limit = preview.muted(
            f"CSV, Excel, GraphML, GML, GEXF, Pajek or a matrix. Up to {_LIMIT}, or 10 MB in a "
            "Jupyter that you started yourself."
        )
        self.children = [
            box(self._chooser, html(limit), classes="rx-row rx-wrap"),
            *self._details,
        ]
        self._draw()

    def close(self) -> None:
        """Close every widget inside, and let go of the files."""
        self._file = self._node_table = self._network = None
        self._report = Report()
        close_all(self)

    def _button(self, text: str, action: Callable[[], None], classes: str = "") -> widgets.Button:
        control = button(text, classes)
        control.on_click(lambda _: action())
        return control

    def _file_button(self, text: str, take: Callable[[tuple[str, bytes]], None]) -> Any:
        chooser = widgets.FileUpload(description=text, icon="")

        def receive(_: Any) -> None:
            if file := uploaded(chooser):
                take(file)

        chooser.observe(receive, "value")
        return chooser

    def _control(self, name: str, choices: dict[str, Any] | str) -> Any:
        if isinstance(choices, str):
            control = widgets.Text(description=name, placeholder=choices, continuous_update=False)
        else:
            control = widgets.Dropdown(description=name, options=[_AUTOMATIC, *choices.items()])
        control.observe(lambda _: self._read(), "value")
        return control

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Set controls without reading the file again."""
        self._adjusting = True
        try:
            yield
        finally:
            self._adjusting = False

    def _take_file(self, file: tuple[str, bytes]) -> None:
        """Start afresh: what corrected one file would spoil the next without a word."""
        self._file, self._node_table = file, None
        with self._quietly():
            for name, control in self._controls.items():
                if name in (*ROLES, "layer"):
                    offer(control, [_AUTOMATIC], _UNSET)
                else:
                    control.value = "" if isinstance(control, widgets.Text) else _UNSET
        self._read()

    def _take_node_table(self, file: tuple[str, bytes] | None) -> None:
        self._node_table = file
        self._read()

    def _remove_node_table(self) -> None:
        self._take_node_table(None)
        # The button that had the keyboard's focus is gone. Only ipywidgets 8 can move the focus.
        if hasattr(self._node_chooser, "focus"):
            self._node_chooser.focus()

    def _fill_in_signs(self) -> None:
        self._controls["signs"].value = self._suggested[0]

    def _toggle_settings(self) -> None:
        self._all_shown = not self._all_shown
        self._draw_controls()

    def _hand_over(self) -> None:
        if self._network is not None:
            try:
                self._on_accept(self._network)
            except Exception as error:  # in Voilà it would show nowhere
                self._draw(_describe(error))

    def _read(self) -> None:
        if self._file is None or self._adjusting:
            return
        self._network, self._report, problem = None, Report(), ""
        self._mentioned, self._suggested = set(), []
        self._accept.disabled = True
        self._summary.value = preview.muted(f"Reading {self._file[0]} …")
        reveal(self._summary, True)
        try:
            with spelled(self._as_control):
                nodes = self._node_table and _opened(*self._node_table)
                file, options = _opened(*self._file), self._options()
                self._network = read(file, options, self._report, node_table=nodes)
        except Exception as error:  # in Voilà it would show nowhere
            problem = _describe(error)
        self._draw(problem)

    def _options(self) -> Options:
        values = {name: control.value for name, control in self._controls.items()}
        for name, parse in (("signs", parse_signs), ("divide_by", _divisor), ("encoding", str)):
            values[name] = parse(text) if (text := values[name].strip()) else None
        return Options(**{name: value for name, value in values.items() if value is not _UNSET})

    def _as_control(self, name: str, value: Any) -> str:
        """Name an option by its control, and see to it that the control is on show."""
        name = "layer" if name == "sheet" else name
        self._mentioned.add(name)
        title, choices = _CONTROLS[name]
        title = self._layer_title() if name == "layer" else title
        if value is ... or isinstance(value, tuple):
            return f"“{title}”"
        if isinstance(value, Mapping):
            self._suggested.append(value := format_signs(value))
        elif name in ROLES and not isinstance(value, str):
            value = f"column {value}" if value else "None"
        elif isinstance(choices, dict):
            value = next((text for text, choice in choices.items() if choice == value), value)
        return f"“{title}: {value}”"

    def _layer_title(self) -> str:
        return "Sheet" if self._report.is_workbook else "Layer"

    def _draw(self, problem: str = "") -> None:
        report = self._report
        for part in self._details:
            reveal(part, self._file)
        if self._file is None:
            return
        self._summary.value = preview.summary(self._file[0], self._network, report, problem)
        self._announce(" ".join([problem or preview.counts(self._network), *report.notices]))
        self._rows.value = preview.first_rows(report.table, report.roles) if report.table else ""
        reveal(self._rows, self._rows.value)
        self._accept.disabled = self._network is None
        self._remove.description = f"Remove {self._node_table[0][:30]}" if self._node_table else ""
        reveal(self._fill, len(self._suggested) == 1)
        reveal(self._remove, self._node_table)
        reveal(self._about_nodes, not self._node_table)
        self._draw_controls()

    def _draw_controls(self) -> None:
        report, table = self._report, self._report.table
        columns = list(table.columns) if table is not None else []
        with self._quietly():
            for role in ROLES:
                none = [] if role in ("source", "target") else [("None", False)]
                self._offer(role, report.roles.get(role), columns, none)
            self._offer("layer", report.sheet, report.layers.offered, [])
        self._controls["layer"].description = self._layer_title()
        # Where the format fixes the ends, or has no layers, those controls would do nothing.
        idle = {"source", "target"} if table is not None and table.ends else set()
        idle |= {"delimiter", "encoding"} if report.is_workbook else set()
        idle |= set() if report.layers.offered else {"layer"}
        if report.format not in ("", "edges"):
            idle |= {"header"} if report.format == "matrix" else {"header", "delimiter", "comment"}
        idle |= set() if columns else set(ROLES)
        for name, control in self._controls.items():
            wanted = self._all_shown or name in _ALWAYS_SHOWN or name in self._mentioned
            is_set = control.value != "" if isinstance(control, widgets.Text) else control.index
            reveal(control, is_set or (wanted and name not in idle))
            mark(control, "rx-upload-named", name in self._mentioned)
        self._more.description = "Fewer options" if self._all_shown else "More options"

    def _offer(
        self, name: str, found: str | None, names: list[str], extra: list[tuple[str, Any]]
    ) -> None:
        menu = self._controls[name]
        chosen = menu.value
        kept = [chosen] if isinstance(chosen, str) and chosen not in names else []
        first = (f"Auto: {found}", _UNSET) if found and chosen is _UNSET else _AUTOMATIC
        if name == "layer" and not found:
            is_merged = self._report.table is not None and self._report.table.relations
            first = ("All, merged" if is_merged and self._network else "Choose one", _UNSET)
        offer(menu, [first, *((one, one) for one in [*names, *kept]), *extra], chosen)


def _opened(name: str, data: bytes) -> io.BytesIO:
    if len(data) > MAX_UPLOAD_BYTES:
        raise InputError(
            f"{name} is over the limit of {_LIMIT}. Compress it with gzip or zip, or open it from "
            "the disk with rx.explore(rx.read_network(path))."
        )
    file = io.BytesIO(data)
    file.name = name
    return file


def _divisor(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise InputError(f"Strengths can be divided by a number only, not by {text!r}.") from None


def _describe(error: Exception) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
