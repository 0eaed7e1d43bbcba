"""Do at build time what would otherwise make each student wait.

As a script in this folder it imports the installed package, whose caches the notebooks use, and
not the checkout.
"""

import sys
from pathlib import Path

from traitlets.config.manager import BaseJSONConfigManager

import rash_explorer as rx
from rash_explorer.backends.numba_engine.warm_up import compile_kernels
from rash_explorer.cli.server import MAX_MESSAGE_BYTES
from rash_explorer.cli.voila_page import install_template
from rash_explorer.networks.datasets import DATASETS

SMALL_DATASETS = ("bitcoin-alpha", "bitcoin-otc")


def fetch_datasets() -> None:
    """Download the small networks. A host that is down must not fail the build."""
    for name in SMALL_DATASETS:
        try:
            print(f"{name}: {DATASETS[name].fetch(progress=False)}")
        except rx.InputError as error:
            print(f"{name} will be fetched on first use instead. {error}")


def warm_caches() -> None:
    """Compile the CPU kernels, and let Matplotlib index its fonts."""
    compile_kernels()
    rx.Scenario.from_dataset("relapse").plot().draw_without_rendering()


def configure_jupyter(prefix: Path) -> None:
    """Have Binder's own Jupyter behave as the one that the ``rash-explorer`` command starts."""
    settings = {
        # Over this limit, an upload is dropped without a word.
        "ServerApp": {"tornado_settings": {"websocket_max_message_size": MAX_MESSAGE_BYTES}},
        "VoilaConfiguration": {"template": install_template(prefix / "share" / "jupyter")},
    }
    config = BaseJSONConfigManager(config_dir=str(prefix / "etc" / "jupyter"))
    config.update("jupyter_server_config", settings)


if __name__ == "__main__":
    fetch_datasets()
    warm_caches()
    configure_jupyter(Path(sys.prefix))
