"""Find a dataset's file on this machine, or fetch it from SNAP."""

import hashlib
import os
import time
from collections.abc import Iterable
from pathlib import Path

from platformdirs import user_cache_dir

from ...errors import InputError, ignoring_warnings

BASE_URL = "https://snap.stanford.edu/data/"
DATA_VARIABLE = "RASH_EXPLORER_DATA"
_TIMEOUT_SECONDS = 20
_WAITS = (1.0, 2.0, 4.0, 8.0)  # seconds before each further try
_LONGEST_WAIT = 30.0  # however long the server asks for
_BUSY = frozenset([408, 425, 429, 500, 502, 503, 504])


def cache_folder() -> Path:
    """Return the folder that downloads go to."""
    return Path(user_cache_dir("rash-explorer"))


def in_data_folder(files: Iterable[str]) -> Path | None:
    """Return the first of the files that is in the user's data folder, gzipped or unpacked."""
    if folder := os.environ.get(DATA_VARIABLE):
        for file in files:
            for name in (file, file.removesuffix(".gz")):
                if os.path.isfile(path := Path(folder).expanduser() / name):
                    return path
    return None


def in_cache(file: str, sha256: str) -> Path | None:
    """Return an earlier download, if it is intact."""
    if not os.path.isfile(path := cache_folder() / file):
        return None
    return path if hashlib.sha256(path.read_bytes()).hexdigest() == sha256 else None


def download(file: str, sha256: str, *, progress: bool) -> Path:
    """Fetch a file into the cache, and try again while the server is busy.

    Pooch moves the file there only once its checksum is right.
    """
    with ignoring_warnings():  # it imports `tqdm.auto`, which warns in a notebook
        import pooch

    url, folder = BASE_URL + file, cache_folder()
    logger = pooch.get_logger()
    was_disabled, logger.disabled = logger.disabled, logger.disabled or not progress
    waits = iter(_WAITS)
    try:
        while True:
            fetch = pooch.HTTPDownloader(progressbar=progress, timeout=_TIMEOUT_SECONDS)
            try:
                return Path(pooch.retrieve(url, f"sha256:{sha256}", file, folder, downloader=fetch))
            except (OSError, ValueError) as error:
                cause, may_pass = _cause(error)
                if not may_pass or (wait := next(waits, None)) is None:
                    tries = f" ({len(_WAITS) + 1} tries)" if may_pass else ""
                    raise InputError(
                        f"Could not download {file}: {cause}{tries}. Get it from {url} and put it "
                        f"in {folder}, or in a folder that the environment variable "
                        f"{DATA_VARIABLE} names."
                    ) from error
                wait = max(wait, _wait_asked_for(error))
                logger.info("Trying again in %g s, because %s.", wait, cause)
                time.sleep(wait)
    finally:
        logger.disabled = was_disabled


def _cause(error: Exception) -> tuple[str, bool]:
    """Say what went wrong, and whether it may pass. Being offline is reported at once."""
    from requests import exceptions
    from urllib3.exceptions import ProtocolError, ReadTimeoutError

    if isinstance(error, exceptions.HTTPError) and error.response is not None:
        status = error.response.status_code
        return f"the server answered {status}", status in _BUSY
    if any(isinstance(inner, ProtocolError | ReadTimeoutError) for inner in error.args):
        return "the transfer stopped before the end", True
    if isinstance(error, exceptions.RequestException):
        return "the server cannot be reached", False
    if isinstance(error, OSError):
        return f"it cannot be saved ({error.strerror})", False
    return "what arrived has the wrong checksum, and was discarded", False


def _wait_asked_for(error: Exception) -> float:
    response = getattr(error, "response", None)
    seconds = "" if response is None else response.headers.get("Retry-After", "")
    return min(float(seconds), _LONGEST_WAIT) if seconds.isdecimal() else 0.0
