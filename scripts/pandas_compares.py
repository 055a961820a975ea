"""Checks that pandas finds the same frames in two HDF5 files, and prints their keys."""
# needs: pandas tables

import sys

import pandas as pd

with pd.HDFStore(sys.argv[1], "r") as source, pd.HDFStore(sys.argv[2], "r") as copy:
    for key in source:
        pd.testing.assert_frame_equal(source[key], copy[key])
    print(*copy.keys(), len(copy.select("rows", where="a > 2")))
