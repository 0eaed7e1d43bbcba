"""The explorer: views over one observable state, for JupyterLab and Voilà."""

from .explorer import Explorer, explore

__all__ = ["Explorer", "explore"]
