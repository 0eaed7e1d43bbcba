"""Make a kernel behave as Colab's is documented to.

Colab loses what a background thread sends to a widget, and shows third-party widgets only once
its custom widget manager is enabled.
"""

import sys
import threading
from types import ModuleType

import ipywidgets


def imitate_colab():
    """Change this process for good, and return its ``google.colab.output``."""
    output = ModuleType("google.colab.output")
    output.enabled = False
    output.enable_custom_widget_manager = lambda: setattr(output, "enabled", True)
    sys.modules.update({"google.colab": ModuleType("google.colab"), output.__name__: output})
    send = ipywidgets.Widget._send

    def send_from_the_main_thread(widget, message, buffers=None):
        if threading.current_thread() is threading.main_thread():
            send(widget, message, buffers)

    ipywidgets.Widget._send = send_from_the_main_thread
    return output
