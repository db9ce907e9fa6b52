"""Rows that are prepared once, for any number of analyses."""

from .dataset import Dataset as Dataset
from .dataset import dataset as dataset
lazy from ..rows.codebook import Entry as Entry
