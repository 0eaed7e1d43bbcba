"""What tests must do differently on ipywidgets 7, which Colab has, and on ipywidgets 8."""

import datetime

import ipywidgets

_SEVEN = ipywidgets.__version__.startswith("7.")


def open_widgets():
    """Return the live mapping of every widget that has not been closed."""
    return ipywidgets.Widget.widgets if _SEVEN else ipywidgets.widgets.widget._instances


def choose_file(upload, name, content):
    """Change a ``FileUpload`` as the browser does when a file is chosen."""
    file, data = {"name": name, "type": "", "size": len(content)}, memoryview(content)
    if _SEVEN:
        upload.set_state({"metadata": [file], "data": [data], "_counter": upload._counter + 1})
    else:
        now = datetime.datetime.now(datetime.UTC)
        upload.value = (file | {"content": data, "last_modified": now},)
