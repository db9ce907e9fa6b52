"""The sandwich variance, which allows for rows that are alike within clusters."""

import numpy as np

from .basics import Floats
from .spans import Integers


def summed_by_cluster(scores: Floats, clusters: Integers) -> Floats:
    """The rows' scores become the clusters'. There is a row for each coefficient."""
    is_present = np.bincount(clusters) > 0
    return np.array([np.bincount(clusters, row)[is_present] for row in scores])


def sandwich(covariance: Floats, scores: Floats) -> Floats:
    """Huber and White's, times G/(G − 1) as in Stata. `scores` has a column for each cluster."""
    influences, clusters = covariance @ scores, scores.shape[1]
    found: Floats = influences @ influences.T * (clusters / (clusters - 1))
    return found
