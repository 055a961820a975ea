"""Adds a dataset to a file, and keeps the file open until standard input ends."""
# needs: h5py

import sys

import h5py

with h5py.File(sys.argv[1], "a") as file:
    file["theirs"] = list(range(1000))
    print("open", flush=True)
    sys.stdin.read()
