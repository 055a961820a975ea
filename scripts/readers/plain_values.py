"""What users of SciPy and h5py get from a file, as plain lists: text as it is, and sparse matrices filled in."""
# needs: numpy scipy h5py

import json
import sys

import h5py
import numpy as np
import scipy.io
import scipy.sparse

from expected import describe


def plain(value):
    if scipy.sparse.issparse(value):
        return describe(value.toarray().astype("c16"))
    if value.dtype == object:
        return [[cell.item() for cell in row] for row in value]
    return (np.char.decode(value) if value.dtype.kind == "S" else value).tolist()


def read(path):
    if h5py.is_hdf5(path):
        with h5py.File(path) as file:
            return {name: plain(dataset[()]) for name, dataset in file.items()}
    return {name: plain(value) for name, value in scipy.io.loadmat(path).items() if not name.startswith("__")}


print(json.dumps({path: read(path) for path in sys.argv[1:]}))
