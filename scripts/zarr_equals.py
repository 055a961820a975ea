"""Compares a store's one array with a .npy, a slab at a time, and prints the count of values: STORE FILE"""
# needs: numpy zarr

import sys

import numpy as np
import zarr

[(_, found)] = zarr.open_consolidated(sys.argv[1], mode="r").arrays()
expected = np.load(sys.argv[2], mmap_mode="r")
assert (found.shape, found.dtype) == (expected.shape, expected.dtype), f"it is {found.dtype} {found.shape}"
assert found.nchunks_initialized == found.nchunks, "a chunk is missing"
for start in range(0, len(expected), found.chunks[0]):
    rows = slice(start, start + found.chunks[0])
    assert np.array_equal(found[rows], expected[rows]), f"a value differs in {rows}"
print(expected.size)
