"""The four signed diffusion models that the paper sets beside RASH.

All run on NumPy and SciPy, whichever back end is asked for. SLT, PID and PLID are reconstructed
from one-sentence descriptions, and say so.
"""

from .base import Baseline
from .pid import PID
from .plid import PLID
from .slt import SLT
from .snic import SNIC

BASELINES: dict[str, type[Baseline]] = {kind.name.lower(): kind for kind in (PID, SLT, SNIC, PLID)}

__all__ = ["BASELINES", "PID", "PLID", "SLT", "SNIC"]
