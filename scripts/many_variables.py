"""Files of more variables than a conversion holds in memory.

many_variables.py make FOLDER writes them. many_variables.py read FILE prints each array's values by its path.
"""
# needs: numpy scipy h5py astropy netCDF4 zarr

import csv
import json
import sys
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import scipy.io
import zarr
from astropy.io import fits

COUNT = 10_500


def make(folder):
    random = np.random.default_rng(0)
    variables = {f"X{index:05}": random.normal(size=3) for index in range(COUNT)}
    np.savez(folder / "flat.npz", **variables)
    scipy.io.savemat(folder / "flat.mat", variables, do_compression=True)
    with h5py.File(folder / "nested.h5", "w") as file:
        for index, (name, values) in enumerate(variables.items()):
            file[f"group{index // 7}/{name}"] = values
        file["group0/again"] = file[f"group1499/X{COUNT - 1}"]

    # Short sequences, and then several blocks of long ones: more bytes than are kept.
    ragged = np.empty((3, 70), object)
    for index in np.ndindex(ragged.shape):
        ragged[index] = random.integers(1000, size=random.integers(4 if index[1] < 20 else 40_000))
    with h5py.File(folder / "ragged.h5", "w") as file:
        file.create_dataset("r", ragged.shape, h5py.vlen_dtype("i8"))[...] = ragged


def arrays_below(group, prefix=""):
    for name, item in group.items():
        if hasattr(item, "items"):
            yield from arrays_below(item, f"{prefix}{name}/")
        elif item.dtype == object:
            yield from ((f"{prefix}{name}/{i}", cell) for i, cell in enumerate(item[...].ravel("F")))
        else:
            yield prefix + name, item[...]


def netcdf_arrays(group, prefix=""):
    yield from ((prefix + name, variable[...]) for name, variable in group.variables.items())
    for name, inner in group.groups.items():
        yield from netcdf_arrays(inner, f"{prefix}{name}/")


def csv_columns(path):
    names, *rows = csv.reader(path.open())
    return zip(names, np.array(rows, float).T)


def mat_arrays(path):
    variables = scipy.io.loadmat(path, simplify_cells=True)
    return arrays_below({name: item for name, item in variables.items() if not name.startswith("__")})


READERS = {
    ".npz": lambda path: np.load(path).items(),
    ".h5": lambda path: arrays_below(h5py.File(path)),
    ".zarr": lambda path: arrays_below(zarr.open_consolidated(str(path), mode="r")),
    ".nc": lambda path: netcdf_arrays(netCDF4.Dataset(path)),
    ".mat": mat_arrays,
    ".fits": lambda path: ((unit.name, unit.data) for unit in fits.open(path, memmap=False) if unit.size),
    ".csv": csv_columns,
}

action, path = sys.argv[1], Path(sys.argv[2])
if action == "make":
    make(path)
else:
    print(json.dumps({name: values.ravel().tolist() for name, values in READERS[path.suffix](path)}))
