"""The map of a network of any size, as a widget. It knows nothing of the explorer's state."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from typing import Any

import anywidget
import traitlets

from ...networks.labels import Label
from ...plots.picture import COLOURINGS, POSITIONINGS, Picture
from ...plots.web import assets, payload
from ...scenarios.layout import is_placed, place
from .late_start import with_late_start

Edit = Callable[[str, list[Label], Any], object]


class NetworkMap(anywidget.AnyWidget):
    """Draws a `Picture`. The whole run is sent once, and plays in the browser.

    Parameters
    ----------
    on_node
        Called with a node that the user clicks or finds.
    on_edit
        Called when a tool other than Inspect is used, with the action, its nodes and its value:
        ``"seed"``, ``"rumour"`` and ``"remove"`` with one node, ``"move"`` with one node and a
        point, ``"link"`` with two nodes and a weight, ``"flip"`` and ``"unlink"`` with the two
        ends of an edge, and ``"add"`` with a name.
    traits
        Starting values of the attributes.

    Attributes
    ----------
    color, position, step, playing, tool
        What the user has chosen. Observe them, or set them.
    player
        Whether to offer Play. Without it, only the step that is shown is sent.
    tools
        Which of ``"inspect"``, ``"seed"``, ``"rumour"`` and ``"edit"`` to offer.
    hint
        What a click does, where no tools are offered.
    """

    _esm = with_late_start(assets.script("widget.js"))
    _css = assets.read("map.css")

    color = traitlets.Enum(COLOURINGS, "awareness").tag(sync=True)
    position = traitlets.Enum(POSITIONINGS, "ties").tag(sync=True)
    step = traitlets.Int(0).tag(sync=True)
    playing = traitlets.Bool(False).tag(sync=True)
    player = traitlets.Bool(True).tag(sync=True)
    tools = traitlets.List(traitlets.Unicode()).tag(sync=True)
    tool = traitlets.Unicode("inspect").tag(sync=True)
    hint = traitlets.Unicode("").tag(sync=True)
    selected = traitlets.Int(-1).tag(sync=True)

    # The parts of `payload`. Whenever those that are on show change, so does `revision`.
    graph = traitlets.Dict().tag(sync=True)
    ties = traitlets.Dict().tag(sync=True)
    risk = traitlets.Dict().tag(sync=True)
    course = traitlets.Dict().tag(sync=True)
    harm = traitlets.Dict().tag(sync=True)
    change = traitlets.Dict().tag(sync=True)
    revision = traitlets.Int(0).tag(sync=True)

    def __init__(
        self,
        on_node: Callable[[Label], object] | None = None,
        *,
        on_edit: Edit | None = None,
        **traits: Any,
    ) -> None:
        self.picture: Picture | None = None
        self._on_node, self._on_edit = on_node, on_edit
        self._layout_job: Future[object] | None = None
        self._lock = threading.RLock()  # a search shows its picks from a thread of its own
        super().__init__(_dom_classes=["rx-map-widget"], **traits)
        self.on_msg(lambda _, message, __: self.receive(message))

    def show(
        self,
        picture: Picture,
        step: int | None = None,
        selected: Label | None = None,
        **traits: Any,
    ) -> None:
        """Draw a picture at a step, by default the last, and set other attributes with it.

        Only the parts that differ are sent, and those that are on show go first.
        """
        step = picture.run.model.horizon if step is None else step
        node = -1 if selected is None else picture.network.index(selected)
        with self._lock:
            with self.hold_sync():
                for name, value in (traits | {"step": step, "selected": node}).items():
                    setattr(self, name, value)
                steps = payload.kept_steps(picture) if self.player else [step]
                if picture is self.picture and steps == self.course["steps"]:
                    return
                can_wait = self._load(picture, steps)
                if not can_wait:
                    self._load_other_views(picture, steps)
            # The kernel sends messages from a thread that cannot run while Python is busy.
            time.sleep(0.001)
            if can_wait:
                with self.hold_sync():
                    self._load_other_views(picture, steps)

    def pause(self) -> None:
        """Stop playing."""
        self.playing = False

    def receive(self, message: dict[str, Any]) -> None:
        """Act on a message from the browser, unless it is about a network that has since gone."""
        with self._lock:
            picture, action = self.picture, message["action"]
            if picture is None or message["network"] != self.graph["number"]:
                return
            if action == "ties":
                self._send_ties_when_ready(picture)
                return
        nodes = [picture.network.nodes[node] for node in message["nodes"]]
        if action == "inspect" and self._on_node is not None:
            self._on_node(*nodes)
        elif action != "inspect" and self._on_edit is not None:
            self._on_edit(action, nodes, message.get("value"))

    def _load(self, picture: Picture, steps: list[int]) -> bool:
        """Load what every view needs, and tell whether the browser can draw without the rest."""
        old, self.picture = self.picture, picture
        same_network = old is not None and picture.network is old.network
        same_frames = same_network and steps == self.course["steps"]
        self.revision += 1
        if not same_network:
            self._layout_job = None
            same_nodes = old is not None and old.network.nodes == picture.network.nodes
            number = self.graph["number"] if same_nodes else self.revision
            self.graph = payload.graph(picture.network) | {"number": number}
        self.ties = payload.ties(picture) if is_placed(picture.network, picture.layout) else {}
        self.course = payload.course(picture, steps)
        self.harm = payload.harm(picture, steps)
        by_ties = self.position == "ties" and bool(self.ties)
        return same_frames and by_ties and self.color != "change"

    def _load_other_views(self, picture: Picture, steps: list[int]) -> None:
        """Load what only position by risk and colour by change need."""
        self.risk = payload.risk(picture)
        self.change = payload.change(picture, steps)

    def _send_ties_when_ready(self, picture: Picture) -> None:
        """Work out the layout in a thread. The browser asks again until it gets an answer.

        The thread itself sends nothing, because on Colab such a message would never arrive.
        """
        job = self._layout_job
        if job is None:
            self._layout_job = job = Future()
            threading.Thread(
                target=self._lay_out, args=(picture, job), name="rash-explorer", daemon=True
            ).start()
        elif job.done():
            error = job.exception()
            with self.hold_sync():
                self.revision += 1
                self.ties = {"error": repr(error)} if error else payload.ties(picture)

    def _lay_out(self, picture: Picture, job: Future[object]) -> None:
        def check() -> None:
            if self._layout_job is not job or self.comm is None:
                raise CancelledError

        try:
            job.set_result(place(picture.network, picture.layout, check=check))
        except Exception as error:
            job.set_exception(error)
