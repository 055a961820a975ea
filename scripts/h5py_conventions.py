"""Writes files whose scales, fill values and packing have to survive a change, into the folder given."""
# needs: numpy h5py netCDF4

import os
import sys

import h5py
import netCDF4
import numpy as np

os.chdir(sys.argv[1])

with h5py.File("image.h5", "w") as file:
    file["axes/row"] = [10.0, 20, 30]
    file["axes/row"].make_scale("row")
    image = file.create_dataset("image", data=np.arange(6).reshape(3, 2), dtype=">i2", fillvalue=-9)
    image.attrs["CLASS"] = np.bytes_("IMAGE")
    image.dims[0].attach_scale(file["axes/row"])
    file.create_dataset("words", data=[b"a", b"b", b"c"], dtype="S1", fillvalue=b"?")

for name, labels in [("on.h5", {"OFF": 0, "ON": 1}), ("off.h5", {"ON": 0, "OFF": 1})]:
    with h5py.File(name, "w") as file:
        file.create_dataset("state", data=[0, 1], dtype=h5py.enum_dtype(labels, "i1"), maxshape=(None,))

for name, scale, form in [("a.nc", 0.5, "NETCDF4"), ("b.nc", 2.0, "NETCDF3_CLASSIC")]:
    with netCDF4.Dataset(name, "w", format=form) as file:
        file.createDimension("n", None)
        for key, kind, values in [("byte", "i1", [1, -127]), ("unsigned", "i2", [1, -2]), ("packed", "i2", [1, 2])]:
            file.createVariable(key, kind, ("n",))[:] = values
        file["unsigned"]._Unsigned = "true"
        file["packed"].scale_factor = scale

with h5py.File("many.h5", "w") as file:
    file["x"] = np.arange(2000.0)
    file["x"].make_scale()
    for i in range(600):
        file[f"d{i}"] = np.arange(2000.0) + i
    file["d77"].dims[0].attach_scale(file["x"])
