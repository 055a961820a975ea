"""`make FOLDER` writes files to refer to. `check FOLDER` reads each CASE.json there, beside the format's own library."""
# needs: numpy scipy h5py hdf5storage astropy netCDF4 tables xarray zarr fsspec dask

import json
import os
import sys
import warnings

import dask.array
import fsspec
import h5py
import hdf5storage
import netCDF4
import numpy as np
import scipy.io
import tables
import xarray
import zarr
from astropy.io import fits

random = np.random.default_rng(19)
PRIME = 5_000_011
DAYS = [f"day{day}.npy" for day in range(12)]


def numbers(shape, dtype):
    return random.uniform(0 if "u" in dtype else -100, 100, shape).astype(dtype)


def make_numpy():
    np.save("c.npy", numbers((40, 30, 20), ">i2"))
    np.save("f.npy", np.asfortranarray(numbers((1100, 2000), "f8")))
    np.save("prime.npy", np.arange(PRIME, dtype="f8"))
    np.save("prime-rows.npy", np.arange(2 * 4_200_013, dtype="f8").reshape(2, -1))
    np.savez("stored.npz", x=numbers((50, 3), "f4"), text=np.array(["é", "two"]), when=np.arange(3).astype("M8[s]"))
    for name in DAYS:
        np.save(name, np.asfortranarray(numbers((6, 5), "f4")))
    for rows in (60, 90, 7):
        np.save(f"rows{rows}.npy", numbers((rows, 4), "i4"))
    with open("raw.bin", "wb") as file:
        file.write(b"header" + numbers(600, ">f4").tobytes())
    with scipy.io.FortranFile("records.unf", "w") as file:
        for _ in range(3):
            file.write_record(numbers(200, "f8"))


def make_matlab_and_fits():
    scipy.io.savemat("level4.mat", {"x": numbers((30, 7), "f8")}, format="4")
    scipy.io.savemat("level5.mat", {"x": numbers((30, 7, 2), "i2"), "mask": numbers((9, 9), "f8") > 0})
    hdf5storage.savemat("level73.mat", {"x": numbers((300, 70), "f8"), "z": numbers((4, 5), "f8") * 1j})
    images = {dtype: random.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, (20, 30), dtype) for dtype in ("u2", "i1", "u4")}
    extensions = [fits.ImageHDU(image, name=dtype) for dtype, image in images.items()]
    fits.HDUList([fits.PrimaryHDU(numbers((3, 20, 30), "f4")), *extensions]).writeto("images.fits")


def make_netcdf(name, format, **storage):
    with netCDF4.Dataset(name, "w", format=format) as file:
        file.title = "Océan"
        for axis, length in (("time", None), ("y", 30), ("x", 21), ("length", 4)):
            file.createDimension(axis, length)
        file.createVariable("time", "f8", "time").units = "days since 2001-01-01"
        file["time"][:] = np.arange(5)
        file.createVariable("y", "f4", "y")[:] = numbers(30, "f4")
        file.createVariable("station", "S1", ("x", "length"))[:] = np.full((21, 4), b"a")
        file.createVariable("crs", "i4").grid_mapping_name = "latitude_longitude"
        file.createVariable("wind", "i1", ("time", "x"))[:] = numbers((5, 21), "i1")
        packed = file.createVariable("sst", "i2", ("time", "y", "x"), fill_value=-99, **storage)
        packed.setncatts({"scale_factor": 0.5, "units": "K"})
        packed[:3] = np.ma.masked_less(numbers((3, 30, 21), "f8"), -40)


def make_hdf5():
    with h5py.File("chunks.h5", "w", userblock_size=512) as file:
        file["group/plain"] = numbers((50, 9), ">f8")
        file.create_dataset("gzip", data=numbers((50, 90), "i4"), chunks=(16, 32), compression="gzip", shuffle=True)
        file.create_dataset("summed", data=numbers((50, 90), "f4"), chunks=(50, 64), compression="gzip", fletcher32=True)
        file.create_dataset("holes", (40, 40), "i2", chunks=(10, 10), fillvalue=7)[12:25, 5:9] = 0
        file.create_dataset("unwritten", (400, 400), "f4", fillvalue=1.5)
        skipping = file.create_dataset("skipping", data=numbers(300, "i4"), chunks=(100,), compression="gzip")
        skipping.id.write_direct_chunk((100,), numbers(100, "i4").tobytes(), filter_mask=1)
    with h5py.File("sparse.h5", "w") as file:
        file.create_dataset("x", (3000, 4000), "i2", chunks=(500, 1000), fillvalue=7)[600:700, :5] = 1
    with tables.open_file("blosc.h5", "w") as file:
        ramp = np.arange(60_000).reshape(300, 200)
        file.create_carray("/", "x", obj=ramp, chunkshape=(128, 128), filters=tables.Filters(5, "blosc:zstd"))
    with h5py.File("zstd.h5", "w") as file:
        dataset = file.create_dataset("x", (200,), "i8", chunks=(100,), compression=32015, allow_unknown_filter=True)
        for start in (0, 100):
            dataset.id.write_direct_chunk((start,), zarr.Zstd().encode(np.arange(start, start + 100)))
    for index in range(3):
        with h5py.File(f"run{index}.h5", "w") as file:
            file.create_dataset("x", data=numbers((20 - index // 2 * 3, 8), "f8"), chunks=(10, 4), compression="gzip")
            file["other"] = 1


def from_matlab(name, load=lambda name: scipy.io.loadmat(name, mat_dtype=True)):
    return {key: value for key, value in load(name).items() if not key.startswith("__")}


def from_hdf5(name):
    file, names = h5py.File(name), []
    file.visit(names.append)
    return {key: file[key][...] for key in names if isinstance(file[key], h5py.Dataset)}


def from_netcdf(name):
    file = netCDF4.Dataset(name)
    file.set_auto_maskandscale(False)
    return {key: file[key][...] for key in ("sst", "wind", "y")}


def from_fortran():
    with scipy.io.FortranFile("records.unf") as file:
        return [file.read_reals("f8").reshape((20, 10), order="F") for _ in range(3)]


def from_tables(name):
    with tables.open_file(name) as file:
        return {"x": file.root.x[...]}


def alone(name):
    return lambda: {"arr_0": np.load(name)}


EXPECTED = {
    **{name: alone(f"{name}.npy") for name in ("c", "f", "prime", "prime-rows")},
    "stored": lambda: np.load("stored.npz"),
    "sliced": lambda: {"arr_0": np.load("c.npy")[3:30:2, 4:].T},
    "reshaped": lambda: {"arr_0": np.load("c.npy").reshape(-1, 8)},
    "chosen-chunks": alone("c.npy"),
    "stack": lambda: {"arr_0": np.stack([np.load(name) for name in DAYS])},
    "concat": lambda: {"arr_0": np.concatenate([np.load(f"rows{rows}.npy") for rows in (60, 90, 7)])},
    "concat-chunks": lambda: {"x": np.concatenate([from_hdf5(f"run{index}.h5")["x"] for index in range(3)])},
    "raw": lambda: {"arr_0": np.fromfile("raw.bin", ">f4", offset=6).reshape(-1, 6)},
    "records": lambda: {f"rec_{index}": record for index, record in enumerate(from_fortran())},
    "spec": lambda: {"p": np.stack(from_fortran(), axis=-1)},
    "level4": lambda: from_matlab("level4.mat"),
    "level5": lambda: from_matlab("level5.mat"),
    "level73": lambda: from_matlab("level73.mat", hdf5storage.loadmat),
    "images": lambda: {hdu.name: hdu.data for hdu in fits.open("images.fits")},
    "classic": lambda: from_netcdf("classic.nc"),
    "four": lambda: from_netcdf("four.nc"),
    "chunks": lambda: from_hdf5("chunks.h5"),
    "sparse": lambda: from_hdf5("sparse.h5"),
    "blosc": lambda: from_tables("blosc.h5"),
    "zstd": lambda: {"x": np.arange(200)},
}


def same(found, expected):
    return found.dtype.newbyteorder("<") == expected.dtype.newbyteorder("<") and np.array_equal(found, expected)


def check(case):
    """For each array, whether Dask and xarray read it right, and how many chunks are referenced and inlined."""
    mapper = fsspec.get_mapper("reference://", fo=f"{case}.json")
    if case == "sparse":
        # Debian's fsspec fails on a chunk that is left out, unless it is asked as a plain mapping.
        mapper = zarr.storage.KVStore(mapper)
    with open(f"{case}.json") as file:
        refs = json.load(file)["refs"]
    result = {}
    for path, expected in EXPECTED[case]().items():
        group, _, name = path.rpartition("/")
        dataset = xarray.open_zarr(mapper, group=group or None, consolidated=True, decode_cf=False)
        shown = dataset[name].values
        chunks = [value for key, value in refs.items() if key.startswith(f"{path}/") and "/." not in key]
        result[path] = {
            "same": same(dask.array.from_zarr(mapper, path).compute(), expected) and np.array_equal(shown, expected),
            "referenced": sum(isinstance(value, list) for value in chunks),
            "inlined": sum(isinstance(value, str) for value in chunks),
        }
    if os.path.exists(f"{case}.nc"):
        xarray.testing.assert_identical(xarray.open_zarr(mapper), xarray.load_dataset(f"{case}.nc"))
    return result


warnings.simplefilter("ignore")
os.chdir(sys.argv[2])
if sys.argv[1] == "make":
    make_numpy()
    make_matlab_and_fits()
    make_netcdf("classic.nc", "NETCDF3_CLASSIC")
    make_netcdf("four.nc", "NETCDF4", zlib=True, chunksizes=(2, 16, 16))
    make_hdf5()
else:
    print(json.dumps({case: check(case) for case in EXPECTED}))
