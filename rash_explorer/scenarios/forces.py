"""Two ways to place the nodes of one connected network, at no particular scale.

Both take ``ties``: a symmetric sparse matrix that holds each tie's ideal length.
"""

from collections.abc import Callable

import numpy as np
import scipy  # its subpackages load on first use, and a toy with a layout of its own needs none
from numpy.typing import NDArray
from scipy import sparse

from .._arrays import Floats

_LANDMARKS = 12
_FORCE_ROUNDS = 150
_STRESS_ROUNDS = 300
# A weak pull towards the centre keeps long chains of nodes from shrinking the rest of the picture.
_GRAVITY = 0.25


def by_distance(ties: sparse.csr_array) -> Floats:
    """Place nodes so that their distances resemble the lengths of the shortest paths between them.

    This is stress majorisation. It needs n² memory, and draws rings, chains and trees cleanly.
    Separate components sit just beyond each other's reach.
    """
    ideal = sparse.csgraph.dijkstra(ties)
    ideal[np.isinf(ideal)] = ideal[np.isfinite(ideal)].max() + 1
    # Near pairs count for more than far ones.
    weights = np.divide(1, ideal**2, out=np.zeros_like(ideal), where=ideal > 0)
    solver = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    points = _shaken(_projected(ideal)) * ideal.mean() / 2
    for _ in range(_STRESS_ROUNDS):
        x, y = points.T
        pull = weights * ideal / np.maximum(np.hypot(x[:, None] - x, y[:, None] - y), 1e-9)
        before, points = points, solver @ (pull.sum(axis=1)[:, None] * points - pull @ points)
        if abs(points - before).max() < 1e-3:
            break
    return points


def by_forces(ties: sparse.csr_array, check: Callable[[], None]) -> Floats:
    """Place nodes where ties pull them and all other nodes push them away, as ForceAtlas2 does.

    Clusters show, and a round takes time in proportion to nodes plus ties. ``check`` is called
    before each round.
    """
    springs = sparse.csr_array((ties.data**-2.0, ties.indices, ties.indptr), ties.shape)
    stiffness = springs.sum(axis=1)[:, None]
    mass = stiffness + 1
    mesh = _Mesh(int(np.clip(2 ** np.ceil(np.log2(1.5 * np.sqrt(len(mass)))), 64, 256)))
    points = _shaken(_projected(_from_landmarks(ties, check))) * np.sqrt(mass.sum()) / 2
    for cooling in np.linspace(1, 0, _FORCE_ROUNDS, endpoint=False):
        check()
        move = (springs @ points - stiffness * points) / mass
        move += mesh.repulsion(points, mass[:, 0]) - _GRAVITY * (points - points.mean(axis=0))
        longest = 0.2 * cooling * points.std()
        points += move * np.minimum(0.7, longest / (np.hypot(*move.T)[:, None] + 1e-9))
    return points


class _Mesh:
    """Works out the push of every node on every other, as a convolution on a square grid."""

    def __init__(self, side: int) -> None:
        self._side = side
        # The grid is padded to twice its size, or the push would wrap round its edges.
        offsets = scipy.fft.fftfreq(2 * side, 1 / (2 * side)).astype(np.float32)
        across, up = np.meshgrid(offsets, offsets, indexing="ij")
        self._push = scipy.fft.rfft2(np.stack([across, up]) / (across**2 + up**2 + 0.25))

    def repulsion(self, points: Floats, mass: Floats) -> Floats:
        """Return the push on each node: the sum of the others' mass over their distance."""
        side, n = self._side, len(points)
        x, y = (axis - axis.min() for axis in points.T)
        cell = max(x.max(), y.max()) / (side - 1.001)
        (right, column), (above, row) = np.modf(x / cell), np.modf(y / cell)
        # Each node is shared among the four grid points round it, and feels the push at those.
        corners = (column * side + row).astype(np.int32)[:, None] + _corner_steps(side)
        left, below = 1 - right, 1 - above
        shares = np.column_stack([left * below, left * above, right * below, right * above])
        starts = np.arange(0, 4 * n + 1, 4, dtype=np.int32)
        sharing = sparse.csr_array((shares.ravel(), corners.ravel(), starts), (n, side * side))
        density = (mass @ sharing).reshape(side, side).astype(np.float32)
        field = scipy.fft.irfft2(scipy.fft.rfft2(density, (2 * side, 2 * side)) * self._push)
        return sharing @ field[:, :side, :side].reshape(2, -1).T / cell


def _corner_steps(side: int) -> NDArray[np.int32]:
    return np.array([0, 1, side, side + 1], dtype=np.int32)


def _from_landmarks(ties: sparse.csr_array, check: Callable[[], None]) -> Floats:
    """Return each node's distances to a few nodes that lie far from each other."""
    distances = [sparse.csgraph.dijkstra(ties, indices=int(np.diff(ties.indptr).argmax()))]
    while len(distances) < _LANDMARKS:
        check()
        distances.append(
            sparse.csgraph.dijkstra(ties, indices=int(np.min(distances, axis=0).argmax()))
        )
    return np.column_stack(distances)


def _projected(distances: Floats) -> Floats:
    """Return the two coordinates that best explain rows of distances (classical scaling)."""
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    points = centred @ np.linalg.eigh(centred.T @ centred).eigenvectors[:, -2:]
    # An eigenvector's sign is arbitrary, so settle it by a rule that does not depend on LAPACK.
    return points * np.where(np.sqrt(np.arange(len(points))) @ points < 0, -1, 1)


def _shaken(points: Floats) -> Floats:
    """Scale both axes to unit spread, and part the nodes that lie on top of each other."""
    spread = np.maximum(points.std(axis=0), 1e-3 * points.std() + 1e-12)
    return points / spread + np.random.default_rng(0).normal(0, 0.1, points.shape)
