"""Writes HDF5 files that are hard to copy into the folder given."""
# needs: numpy h5py pandas tables

import os
import sys
import warnings

import h5py
import numpy as np
import pandas as pd

os.chdir(sys.argv[1])
random = np.random.default_rng(16)
STATE = h5py.enum_dtype({"OFF": 0, "ON": 1, "FAR": 2**40}, ">i8")
RECORD = np.dtype([("ok", "?"), ("half", ">f2"), ("pos", "<i2", (2, 3)), ("state", STATE), ("blob", "V3"), ("name", "S4")])
PLAIN = {
    "mask": np.array([True, False, True, False]),
    "state": np.array([0, 1, 2**40], STATE),
    "half": np.array([0.1, -65504], "f2"),
    "wide": np.array([1, 3], np.longdouble) / 3,
    "big": np.array([[1, -2]], ">i4"),
    "wave": np.array([1 + 2j], ">c8"),
    "blob": np.array([b"a\0c"], "V3"),
    "bytes": np.array([b"a\0b", b"z"], "S3"),
    "utf8": np.array(["é".encode()], h5py.string_dtype("utf-8", 5)),
    "records": np.array([(True, 0.5, [[1, 2, 3], [4, 5, 6]], 1, b"xyz", b"ab")], RECORD),
}


def ragged(*rows, of):
    values = np.empty(len(rows), h5py.vlen_dtype(of))
    values[:] = [np.array(row, of) for row in rows]
    return values


with h5py.File("plain.h5", "w") as file:
    file["x"] = [10.0, 20, 30, 40]
    for name, values in PLAIN.items():
        file[name] = file.attrs[name] = values
    file["x"].attrs["on"] = True

with h5py.File("whole.h5", "w", libver=("v108", "v108")) as file:
    walk = random.normal(size=(40, 300)).cumsum(1).astype(">f4")
    file.create_dataset("gzip", data=walk, chunks=(7, 64), compression=6, shuffle=True, fletcher32=True, maxshape=(None, 400))
    file.create_dataset("lzf", data=walk.round(), chunks=(20, 150), compression="lzf")
    file.create_dataset("holes", (50, 50), "i2", chunks=(10, 10), fillvalue=-7)[12, 13] = 1
    file.create_dataset("unwritten", (3,), "f8", fillvalue=2.5)
    file.create_dataset("to_grow", (0, 2), "u1", maxshape=(None, 2))
    file["nothing"] = file.attrs["nothing"] = h5py.Empty("i2")
    file["scalar"] = 5
    file["not_utf8"] = file.attrs["not_utf8"] = np.bytes_(b"\xff\0.")
    file.create_dataset("words", data=[f"wörd {i}" * (i % 4) for i in range(3000)], chunks=(700,), compression="gzip")
    file["ragged"] = ragged([1, 2], [], [3], of="i4")
    file["table"] = np.array([("a", 1), ("longer", 2)], [("name", h5py.string_dtype()), ("n", "u1")])
    file.create_dataset("vectors", (2,), ("f4", (3,)))[1] = [1, 2, 3]
    file["kind"] = np.dtype(RECORD)
    file["kind"].attrs["about"] = "committed"
    file.create_dataset("typed", (2,), file["kind"])

    group = file.create_group("group")
    group["hard"], group["up"] = file["table"], file["/"]
    group["soft"], group["near"], group["lost"] = h5py.SoftLink("/lzf"), h5py.SoftLink("hard"), h5py.SoftLink("/none")
    file["outside"] = h5py.ExternalLink("plain.h5", "/x")
    file["a_refs"] = np.array([file["scalar"].ref, group.ref, h5py.Reference()], h5py.ref_dtype)
    file["regions"] = np.array([file["gzip"].regionref[1:3, 5:7]], h5py.regionref_dtype)
    group.attrs.update({"ref": file["words"].ref, "ascii": b"bytes", "large": np.arange(20_000.0), **PLAIN})
    group.attrs.update({f"flag {i}": np.array([i % 2, i % 3], "?") for i in range(600)})

# The writer finishes objects in batches, and references lead from the first batch into the last.
with h5py.File("many.h5", "w") as file:
    last = file.create_dataset("z", data=[0.5, 1.5])
    last.make_scale("z")
    file["a_refs"] = np.array([last.ref], h5py.ref_dtype)
    file.create_dataset("a_tag", data=True).attrs["ref"] = last.ref
    for i in range(900):
        dataset = file.create_dataset(f"g{i // 100}/d{i:03}", data=[i % 2 == 0, True], compression="gzip" if i % 3 else None)
        dataset.attrs.update({"on": i % 5 == 0, "about": f"number {i}"})
        dataset.dims[0].attach_scale(last)

warnings.simplefilter("ignore")
frame = pd.DataFrame({"a": [1.5, 2.5], "s": ["x", "é"], "ok": [True, False], "t": pd.to_datetime([0, 1])})
frame.to_hdf("frame.h5", key="fixed", mode="w")
frame.to_hdf("frame.h5", key="rows", format="table", complevel=5, data_columns=True)
