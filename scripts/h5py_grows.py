"""Adds rows to a dataset and changes its first, which makes the library rearrange an index that it did not write."""
# needs: numpy h5py

import sys

import h5py
import numpy as np

with h5py.File(sys.argv[1], "a") as file:
    (dataset,) = file.values()
    old = dataset[()]
    dataset.resize(2 * len(old), axis=0)
    dataset[len(old) :] = old
    dataset[0] = np.ones_like(old[0])
