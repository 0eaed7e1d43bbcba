"""Work the map without a browser, by sending the messages that its JavaScript sends."""

import json

import numpy as np

from rash_explorer.plots.palette import state_colours
from rash_explorer.widgets.components.network_map import NetworkMap

TOOLS = {"Inspect": "inspect", "Seed": "seed", "Rumour": "rumour", "Edit": "move"}
TOOLS |= {"Flip": "flip", "Remove": "remove"}


def unpacked(part):
    return np.frombuffer(part["data"], part["kind"])


def labels_of(network_map):
    return json.loads(network_map.graph["labels"]["data"])


def send(network_map, action, *names, value=None):
    nodes = [labels_of(network_map).index(name) for name in names]
    number = network_map.graph["number"]
    message = {"action": action, "nodes": nodes, "value": value, "network": number}
    network_map._handle_custom_msg(message, [])


class MapUser:
    tool = "inspect"

    @property
    def map(self):
        return self.find(NetworkMap)[0]

    def choose_tool(self, text):
        """Take up the tool whose button has this text, if there is one."""
        self.tool = TOOLS.get(text, self.tool)
        return text in TOOLS

    def touch(self, name):
        """Click a node, or the handle of an edge that is named as in "Ana → Bo"."""
        ends = name.split(" → ")
        send(self.map, "unlink" if len(ends) == 2 and self.tool == "remove" else self.tool, *ends)

    def colours(self):
        """Return the colour of each node's awareness at the step on show."""
        states = self.map.picture.run.states[self.map.step]
        return dict(zip(labels_of(self.map), state_colours(states), strict=True))
