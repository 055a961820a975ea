"""Python's side of each job. Libraries are imported on use, so that a process pays only for those of its job."""

import os
from functools import partial

import numpy as np


class Job:
    """
    Each of the `ways` takes the input's path, or what `given` makes of it, and the output's path if there is one.
    `expect` turns the values that the input was made from into those of the result.
    """

    def __init__(self, *ways, given=lambda path: path, expect=lambda values: values):
        self.ways, self.given, self.expect = ways, given, expect


def native(array):
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def load_npy(path):
    return native(np.load(path))


def load_npz(path):
    with np.load(path) as archive:
        return list(archive.values())


def load_mat(path):
    from scipy.io import loadmat

    return [value for name, value in loadmat(path).items() if not name.startswith("__")]


def save_mat(x, out):
    from scipy.io import savemat

    savemat(out, {"x": x.T}, do_compression=True)


def load_cells(path, decode=lambda cell: cell):
    import h5py

    with h5py.File(path) as file:
        return [decode(file[reference][()]) for reference in file["x"][()].ravel()]


def load_hdf5(path):
    import h5py

    with h5py.File(path) as file:
        return [dataset[()] for dataset in file.values()]


def load_noted(path):
    import h5py

    def read(node):
        return list(map(read, node.values())) if isinstance(node, h5py.Group) else (node[()], node.attrs["note"])

    with h5py.File(path) as file:
        return read(file)


def load_strings(path):
    import h5py

    with h5py.File(path) as file:
        return file["x"].asstr()[()]


def load_netcdf(path):
    import netCDF4

    with netCDF4.Dataset(path) as file:
        file.set_auto_maskandscale(False)
        return [(variable[:], vars(variable))[0] for variable in file.variables.values()]


def casting(dtype):
    return Job(lambda path, out: np.save(out, np.load(path, "r").astype(dtype)), expect=lambda x: x.astype(dtype))


def to_gzip_hdf5(path, out, chunks):
    import h5py

    with h5py.File(out, "w") as file:
        file.create_dataset("x", data=np.load(path, "r"), chunks=chunks, compression="gzip", compression_opts=2)


def load_zarr(path):
    import zarr

    return [array[...] for _, array in zarr.open_group(path, mode="r").arrays()]


def save_zarr(x, out, codec):
    import numcodecs
    import zarr

    compressor = numcodecs.Zstd(3) if codec == "zstd" else numcodecs.Blosc("lz4", 5, numcodecs.Blosc.SHUFFLE)
    chunks = (256, 512) if x.ndim == 2 else (1, 1024, 512)
    zarr.open_group(str(out), mode="w").array("x", x, chunks=chunks, compressor=compressor)
    zarr.consolidate_metadata(str(out))


def load_fits(path, hdu=0, column=None):
    from astropy.io import fits

    with fits.open(path) as hdus:
        return native(hdus[hdu].data[column] if column else hdus[hdu].data)


def load_records(path):
    from scipy.io import FortranFile

    with FortranFile(path) as file:
        return [file.read_reals("f8") for _ in range(64)]


def load_each(folder, load):
    return [load(f"{folder}/{name}") for name in sorted(os.listdir(folder))]


def read_csv(path, **options):
    import pandas

    return pandas.read_csv(path, **options)


def summarise(x):
    return [x.min(), x.max(), x.mean(), x.std()]


def to_hundredths(figures):
    return np.rint(np.array(figures, "f8") * 100)


load_csv = partial(np.loadtxt, delimiter=",")
read_numbers = partial(read_csv, header=None)
NPY, NPZ, MAT, HDF5, FITS = map(Job, [load_npy, load_npz, load_mat, load_hdf5, load_fits])
NUMBERS = Job(load_csv, read_numbers)
TABLE = Job(read_csv, partial(load_csv, dtype="i8,f8,O", skiprows=1, quotechar='"', encoding="utf-8"))
# By default pandas gets the last digits of long numbers wrong.
LONG_NUMBERS = Job(np.loadtxt, partial(read_numbers, sep=" ", float_precision="round_trip"))
COLUMN = Job(partial(load_fits, hdu=1, column="flux"), expect=lambda table: table["flux"])
TILES = Job(partial(load_fits, hdu=1))
STATS = Job(lambda path: to_hundredths(summarise(np.load(path, "r"))), expect=lambda x: to_hundredths(summarise(x)))
ZARR = Job(load_zarr)
TO_BLOSC, TO_ZSTD = (Job(partial(save_zarr, codec=codec), given=np.load) for codec in ["blosc", "zstd"])

JOBS = {
    "load-npy": NPY,
    "save-npy": Job(lambda x, out: np.save(out, x), given=np.load),
    "load-npz-stored": NPZ,
    "load-npz-one": NPZ,
    "load-npz-eight": NPZ,
    "load-mat-one": MAT,
    "load-mat-eight": MAT,
    "save-npz": Job(lambda x, out: np.savez_compressed(out, x=x), given=np.load),
    "save-mat": Job(save_mat, given=np.load),
    "load-mat-plain": MAT,
    "load-hdf5": HDF5,
    "load-hdf5-gzip": HDF5,
    "load-fits": FITS,
    "reorder": Job(np.asfortranarray, given=np.load, expect=np.asfortranarray),
    "load-csv": NUMBERS,
    "save-csv": Job(lambda table, out: np.savetxt(out, table, "%.2f", ","), given=np.load),
    "load-structs": MAT,
    "load-fortran": Job(load_records),
    "append": Job(),
    "start": Job(),
    "csv-mixed": TABLE,
    "csv-quoted": TABLE,
    "text-savetxt": LONG_NUMBERS,
    "text-17-digits": LONG_NUMBERS,
    "csv-wide": NUMBERS,
    "csv-narrow": Job(partial(load_csv, dtype="i8"), read_numbers),
    "fits-column": COLUMN,
    "fits-column-wide": COLUMN,
    "fits-rice": TILES,
    "fits-rice-squares": TILES,
    "fits-image": FITS,
    "fits-unsigned": FITS,
    "mat-cells": Job(load_cells),
    "mat-text-cells": Job(partial(load_cells, decode=lambda cell: cell.tobytes().decode("utf-16le"))),
    "hdf5-many": Job(load_noted),
    "hdf5-groups": Job(load_noted),
    "hdf5-lzf": HDF5,
    "hdf5-lzf-frames": HDF5,
    "hdf5-frames": HDF5,
    "hdf5-small-chunks": HDF5,
    "hdf5-shuffle": HDF5,
    "hdf5-shuffle-tall": HDF5,
    "to-hdf5-frames": Job(partial(to_gzip_hdf5, chunks=(1, 1024, 512))),
    "to-hdf5-small-chunks": Job(partial(to_gzip_hdf5, chunks=(32, 128))),
    "stats": STATS,
    "stats-frames": STATS,
    "npz-stored": NPZ,
    "npz-stored-many": NPZ,
    "npz-deflated": NPZ,
    "npz-frames": NPZ,
    "mat-deflated": MAT,
    "mat-frames": MAT,
    "npy": NPY,
    "npy-big-endian": NPY,
    "mat-plain": MAT,
    "mat-complex": MAT,
    "hdf5-plain": HDF5,
    "hdf5-records": HDF5,
    "small-npy": Job(partial(load_each, load=np.load)),
    "small-npz": Job(partial(load_each, load=load_npz)),
    "netcdf-many": Job(load_netcdf),
    "mat-many": MAT,
    "mat-sparse": Job(lambda path: load_mat(path)[0].data, expect=lambda matrix: matrix.T.tocsc().data),
    "hdf5-text": Job(load_strings),
    "npy-text": Job(lambda path: np.load(path).astype(object)),
    "npy-half": Job(lambda path: np.load(path).astype("f4")),
    "cast-float": casting("f4"),
    "cast-integer": casting("i4"),
    "zarr-blosc": ZARR,
    "zarr-zstd": ZARR,
    "zarr-blosc-frames": ZARR,
    "zarr-zstd-frames": ZARR,
    "save-zarr-blosc": TO_BLOSC,
    "save-zarr-zstd": TO_ZSTD,
    "save-zarr-blosc-frames": TO_BLOSC,
    "save-zarr-zstd-frames": TO_ZSTD,
    "dask": Job(),
}
