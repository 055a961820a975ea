"""What netCDF4-python and xarray make of each variable and group, by its path; and h5py of its dimension scales."""
# needs: numpy netCDF4 xarray h5py

import json
import sys

import h5py
import netCDF4
import numpy as np
import xarray

from expected import describe


def attributes(holder):
    return {name: describe(holder.getncattr(name)) for name in holder.ncattrs()}


def read_group(path, group):
    prefix = group.path.strip("/") and group.path[1:] + "/"
    found = {f"{prefix}@": attributes(group)}
    for name, variable in group.variables.items():
        values = variable[...]
        found[prefix + name] = {
            **describe(np.ma.filled(values, 0)),
            "mask": np.ma.getmaskarray(values).tolist(),
            "dims": variable.dimensions,
            "unlimited": [dimension.isunlimited() for dimension in variable.get_dims()],
            "attrs": attributes(variable),
        }
    try:
        with xarray.open_dataset(path, group=group.path, engine="netcdf4") as dataset:
            for name in dataset.variables:
                array = dataset[name]
                found[prefix + name]["xarray"] = {**describe(array), "dims": array.dims, "coords": sorted(array.coords)}
    except xarray.core.variable.MissingDimensionsError as refusal:
        found[f"{prefix}#xarray"] = type(refusal).__name__
    for inner in group.groups.values():
        found.update(read_group(path, inner))
    return found


def read_scales(path):
    found = {}

    def visit(name, node):
        if isinstance(node, h5py.Dataset):
            found[name] = [{"label": axis.label, "scales": [[k, v.name] for k, v in axis.items()]} for axis in node.dims]

    with h5py.File(path) as file:
        file.visititems(visit)
    return found


def read(path):
    if path.endswith("scales.h5"):
        return read_scales(path)
    with netCDF4.Dataset(path) as file:
        return read_group(path, file)


print(json.dumps({path: read(path) for path in sys.argv[1:]}))
