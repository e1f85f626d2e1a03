"""Positions for sites that have only a table of distances, by landmark multidimensional scaling."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from lrp_aaa.problem.instance import Floats

_LANDMARKS = 400
_NEIGHBOURS = 12


def scaled_positions(distances: Floats) -> Floats:
    """Scale some landmarks classically, and place every site by its distances from them."""
    landmarks = np.unique(np.linspace(0, len(distances) - 1, _LANDMARKS).round().astype(int))
    lengths = _lengths_from(landmarks, distances)
    squares = lengths**2 - np.mean(lengths[:, landmarks] ** 2, axis=1, keepdims=True)
    among = squares[:, landmarks]
    values, vectors = np.linalg.eigh(-(among - among.mean(axis=0)) / 2)
    values, vectors = values[:-3:-1], vectors[:, :-3:-1]
    spreads = np.sqrt(np.where(values > max(1e-9 * values[0], 0), values, np.inf))
    points: Floats = -squares.T @ vectors / (2 * spreads)
    return points


def _lengths_from(landmarks: NDArray[np.int64], distances: Floats) -> Floats:
    """Return a finite length from each landmark to each site.

    A pair with no road, or with a huge number that stands for none, would fold the map, and so
    takes the way round. Sites that no way joins are put a little farther apart than any others.
    """
    lengths = _either_way(distances[landmarks], distances[:, landmarks].T)
    lengths[np.arange(len(landmarks)), landmarks] = 0
    roads = _short_roads(landmarks, distances)
    lengths = np.minimum(lengths, dijkstra(roads, directed=False, indices=landmarks))
    joined = np.isfinite(lengths)
    return np.where(joined, lengths, 1.2 * lengths[joined].max() or 1.0)


def _short_roads(landmarks: NDArray[np.int64], distances: Floats) -> csr_matrix:
    """Return the graph of the roads among landmarks, and from each site to its nearest."""
    sites, count = np.arange(len(distances)), min(_NEIGHBOURS, len(distances) - 1)
    nearest = np.array([np.argpartition(row, count)[: count + 1].copy() for row in distances])
    near = np.column_stack([sites.repeat(count + 1), nearest.ravel()])
    among = np.column_stack([landmarks.repeat(len(landmarks)), np.tile(landmarks, len(landmarks))])
    origins, targets = np.unique(np.concatenate([near, among]), axis=0).T
    weights = _either_way(distances[origins, targets], distances[targets, origins])
    kept = np.isfinite(weights)
    weights = np.maximum(weights[kept], 1e-7)  # zero would mean no road
    return csr_matrix((weights, (origins[kept], targets[kept])), shape=distances.shape)


def _either_way(there: Floats, back: Floats) -> Floats:
    """Return the mean of the two directions, or the one that has a road."""
    mean = (there + back) / 2
    return np.where(np.isfinite(mean), mean, np.minimum(there, back))
