"""Find a dataset's file on this machine, or fetch it from SNAP."""

import os
from collections.abc import Iterable
from pathlib import Path

from ...errors import InputError

BASE_URL = "https://snap.stanford.edu/data/"
DATA_VARIABLE = "RASH_EXPLORER_DATA"
_TIMEOUT_SECONDS = 20


def cache_folder() -> Path:
    """Return the folder that downloads go to."""
    import pooch

    return Path(pooch.os_cache("rash-explorer"))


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
    import pooch

    path = cache_folder() / file
    return path if os.path.isfile(path) and pooch.file_hash(str(path)) == sha256 else None


def download(file: str, sha256: str, *, progress: bool) -> Path:
    """Fetch a file into the cache. Pooch moves it there only once its checksum is right."""
    import pooch

    url, folder = BASE_URL + file, cache_folder()
    fetch = pooch.HTTPDownloader(progressbar=progress, timeout=_TIMEOUT_SECONDS)
    logger = pooch.get_logger()
    was_disabled, logger.disabled = logger.disabled, logger.disabled or not progress
    try:
        return Path(pooch.retrieve(url, f"sha256:{sha256}", file, folder, downloader=fetch))
    except (OSError, ValueError) as error:
        raise InputError(
            f"Could not download {file}: {_cause(error)}. Get it from {url} and put it in "
            f"{folder}, or in a folder that the environment variable {DATA_VARIABLE} names."
        ) from error
    finally:
        logger.disabled = was_disabled


def _cause(error: Exception) -> str:
    from requests import exceptions

    if isinstance(error, exceptions.HTTPError) and error.response is not None:
        return f"the server answered {error.response.status_code}"
    if isinstance(error, exceptions.ChunkedEncodingError):
        return "the transfer stopped before the end"
    if isinstance(error, exceptions.RequestException):
        return "the server cannot be reached"
    if isinstance(error, OSError):
        return f"it cannot be saved ({error.strerror})"
    return "what arrived has the wrong checksum, and was discarded"
