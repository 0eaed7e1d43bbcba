"""The networks that come by name: five real ones, a synthetic one, and the toys."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

from ..._checks import Rng, choice
from ...errors import InputError, warn
from ..io.read_options import Options
from ..io.table import Report
from ..network import SignedNetwork
from . import download
from .generators import barabasi_albert
from .toys import TOYS


@dataclass(frozen=True)
class Dataset:
    """What is known of a real network before it is loaded."""

    title: str
    n_nodes: int
    n_edges: int
    credit: str
    file: str
    sha256: str
    megabytes: float
    full_strength: float = 1.0
    other_files: tuple[str, ...] = ()

    def local_path(self) -> Path | None:
        """Return the file in the data folder or the cache, or None if it must be downloaded."""
        own = download.in_data_folder((self.file, *self.other_files))
        return own or download.in_cache(self.file, self.sha256)

    def is_available(self) -> bool:
        """Tell whether it loads without a download."""
        return self.local_path() is not None

    def fetch(self, *, progress: bool = True) -> Path:
        """Return the file, downloading it if need be."""
        return self.local_path() or download.download(self.file, self.sha256, progress=progress)


_KUMAR = "Kumar, Spezzano, Subrahmanian and Faloutsos, ICDM 2016"
_LESKOVEC = "Leskovec, Huttenlocher and Kleinberg, CHI 2010"

DATASETS: Mapping[str, Dataset] = MappingProxyType(
    {
        "bitcoin-alpha": Dataset(
            "Bitcoin Alpha",
            3_783,
            24_186,
            _KUMAR,
            "soc-sign-bitcoinalpha.csv.gz",
            "3a178611b9c2f39c9a0dc75936f28557317f1733319b49da4838232b3757cd76",
            megabytes=0.15,
            full_strength=10,
        ),
        "bitcoin-otc": Dataset(
            "Bitcoin OTC",
            5_881,
            35_592,
            _KUMAR,
            "soc-sign-bitcoinotc.csv.gz",
            "6424ac981dad3a019f697fc1b9fcd85c19d8d9f039797758e9ffb6fea100c373",
            megabytes=0.4,
            full_strength=10,
        ),
        "epinions": Dataset(
            "Epinions",
            131_828,
            841_372,
            _LESKOVEC,
            "soc-sign-epinions.txt.gz",
            "214513a32f1375695ceab7d7581e463ebe44daa573492de699b0c5d1cf3dde60",
            megabytes=3,
        ),
        "slashdot": Dataset(
            "Slashdot",
            82_140,
            549_202,
            _LESKOVEC,
            "soc-sign-Slashdot090221.txt.gz",
            "55e69b402f2d40bc40e36c7c1211557a3d61927d5a45817f8d3db2d367080ca7",
            megabytes=1.9,
        ),
        "wiki-rfa": Dataset(
            "Wiki-RfA",
            11_259,
            178_096,
            "West, Paskov, Leskovec and Potts, TACL 2014",
            "wiki-RfA.txt.gz",
            "88d53196fb2564a2e20286dbba818832f718cc352bb181a2101d23d2556f0862",
            megabytes=15,
            other_files=("wiki-RfA.csv.gz",),
        ),
    }
)


def dataset_names() -> list[str]:
    """Return every name that `load_dataset` takes."""
    return [*DATASETS, "ba", *TOYS]


def load_dataset(
    name: str,
    *,
    p_supportive: float | None = None,
    n: int | None = None,
    rng: Rng = 0,
    progress: bool = True,
) -> SignedNetwork:
    """Load a real, synthetic or toy network by name.

    A real network is looked for in the folder that ``RASH_EXPLORER_DATA`` names, then in the
    cache, and is otherwise downloaded from SNAP. The others need no download.

    Parameters
    ----------
    name
        ``"bitcoin-alpha"``, ``"bitcoin-otc"``, ``"epinions"``, ``"slashdot"``, ``"wiki-rfa"``,
        ``"ba"`` for the paper's Barabási–Albert setting, or the name of a toy.
    p_supportive, n, rng
        For ``"ba"``: the chance that an edge is supportive (0.5), the number of nodes (500, and
        at most a million), and the source of randomness.
    progress
        Whether a download shows a progress bar.

    Examples
    --------
    >>> net = load_dataset("ba", p_supportive=0.8, n=100)
    >>> net.n_nodes, net.n_edges
    (100, 582)
    """
    choice("dataset", name, dataset_names())
    if name == "ba":
        share = 0.5 if p_supportive is None else p_supportive
        return barabasi_albert(p_supportive=share, n=500 if n is None else n, rng=rng)
    if p_supportive is not None or n is not None:
        raise InputError(f"p_supportive and n shape the 'ba' network only. {name!r} is fixed.")
    if name in DATASETS:
        return _read(DATASETS[name], progress)
    return TOYS[name]()


def _read(dataset: Dataset, progress: bool) -> SignedNetwork:
    from ..io.reading import read

    path, report = dataset.fetch(progress=progress), Report()
    way_out = f"Replace it with {download.BASE_URL}{dataset.file}, or remove it."
    try:
        # The notices are dropped: what these files leave out is known, and documented.
        network = read(path, Options(divide_by=dataset.full_strength), report, name=dataset.title)
    except InputError as error:
        raise InputError(f"{path} is not a usable copy of {dataset.title}. {way_out}") from error
    # Wiki-RfA's raw votes give other counts than the edge list that the catalogue describes.
    expected = dataset.n_nodes, dataset.n_edges
    if report.format != "wiki-rfa" and (network.n_nodes, network.n_edges) != expected:
        warn(
            f"{path} has {network.n_nodes:,} nodes and {network.n_edges:,} edges, but "
            f"{dataset.title} has {expected[0]:,} and {expected[1]:,}. {way_out}"
        )
    return network
