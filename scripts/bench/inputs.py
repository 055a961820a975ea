"""
Makes the inputs that are missing: inputs.py FOLDER SCALE JOB=FILE…
Prints for each job the fingerprint that it must give, and how many ways Python has of doing it.
"""
# needs: numpy scipy h5py astropy zarr netCDF4

import csv
import inspect
import json
import sys
from functools import cache, partial
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import scipy.io
import scipy.sparse
from astropy.io import fits

from bench.python_jobs import JOBS, save_zarr
from bench.python_run import fingerprint

folder, scale = Path(sys.argv[1]), float(sys.argv[2])
random = partial(np.random.default_rng, 0)
WORDS = ["alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta"]
PHRASES = ["plain", "one, two", 'a "quoted" word', "naïve café", "north, then east"]


def scaled(length):
    return max(2, round(length * scale))


@cache
def walk(rows=4096, columns=4096):
    """Adding 0 turns -0 into 0, which text need not tell apart."""
    return random().normal(size=(scaled(rows), columns)).cumsum(axis=1).round(2) + 0


@cache
def frames(count=64):
    return random().poisson(100, (scaled(count), 1024, 512)).astype("u2")


def large():
    return walk(8192)


def image(dtype):
    return frames(32).reshape(-1, 4096).astype(dtype)


def integers(rows, columns, dtype):
    return random().integers(-30_000, 30_000, (scaled(rows), columns), dtype)


def labelled(words):
    values = walk(10_000, 100).ravel()
    return np.rec.fromarrays([np.arange(len(values)), values, random().choice(words, len(values))], names="id,flux,label")


def structs():
    rows = [(row[0], row[1:], f"item {index}") for index, row in enumerate(walk(20_000, 4))]
    return np.array(rows, [(name, object) for name in "abc"])


def named(values):
    """A list is several variables, whose names sort in its order."""
    return {f"x{index:05}": part for index, part in enumerate(values)} if isinstance(values, list) else {"x": values}


def npz(path, values, save=np.savez):
    save(path, **named(values))


def mat(path, values, **options):
    """Transposed, so that the file stores the values in the same sequence."""
    scipy.io.savemat(path, {name: part.T for name, part in named(values).items()}, **options)


def mat_cells(path, cells):
    with h5py.File(path, "w", userblock_size=512) as file:
        references = []
        for name, cell in named(cells).items():
            is_text = isinstance(cell, str)
            data = np.frombuffer(cell.encode("utf-16le"), "u2") if is_text else cell
            dataset = file.create_dataset(f"#refs#/{name}", data=data[:, None])
            dataset.attrs["MATLAB_class"] = np.bytes_("char" if is_text else "double")
            if is_text:
                dataset.attrs["MATLAB_int_decode"] = np.int32(2)
            references.append([dataset.ref])
        file.create_dataset("x", data=references, dtype=h5py.ref_dtype).attrs["MATLAB_class"] = np.bytes_("cell")
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")


def hdf5(path, values, libver=None, chunks=None, **options):
    with h5py.File(path, "w", libver=libver) as file:
        file.create_dataset("x", data=values, chunks=chunks and tuple(map(min, chunks, values.shape)), **options)


def hdf5_many(path, pairs, per_group=None):
    with h5py.File(path, "w") as file:
        for index, (name, (values, note)) in enumerate(named(pairs).items()):
            group = f"g{index // per_group:05}" if per_group else ""
            file.create_dataset(f"{group}/{name}", data=values).attrs["note"] = note


def netcdf_many(path, arrays):
    with netCDF4.Dataset(path, "w") as file:
        axes = [file.createDimension(name, length) for name, length in zip("tx", arrays[0].shape)]
        for name, values in named(arrays).items():
            variable = file.createVariable(name, values.dtype, axes)
            variable.setncatts({"units": "K", "long_name": f"about {name}"})
            variable[:] = values


def fits_file(path, values):
    fits.writeto(path, values, overwrite=True)


def fits_rice(path, values, tile=None):
    # Astropy 5.3 renamed the argument.
    argument = "tile_shape" if "tile_shape" in inspect.signature(fits.CompImageHDU).parameters else "tile_size"
    fits.CompImageHDU(values, compression_type="RICE_1", **{argument: tile}).writeto(path, overwrite=True)


def csv_table(path, table, quoting=csv.QUOTE_MINIMAL):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=quoting, lineterminator="\n")
        writer.writerow(table.dtype.names)
        writer.writerows(table.tolist())


def fortran(path, values):
    with scipy.io.FortranFile(path, "w") as file:
        for record in np.split(values.ravel(), 64):
            file.write_record(record)


def each(path, rows, save):
    path.mkdir(exist_ok=True)
    for name, row in named(list(rows)).items():
        save(path / name, row)


deflated_npz = partial(npz, save=np.savez_compressed)
deflated_mat = partial(mat, do_compression=True)
gzip_hdf5 = partial(hdf5, compression="gzip")
short_decimals = partial(np.savetxt, fmt="%.2f", delimiter=",")

# The values of each file, and what writes them.
FILES = {
    "large.npy": (large, np.save),
    "large-stored.npz": (large, npz),
    "large-one.npz": (large, deflated_npz),
    "large-eight.npz": (lambda: np.array_split(large(), 8), deflated_npz),
    "large-plain.mat": (large, mat),
    "large-one.mat": (large, deflated_mat),
    "large-eight.mat": (lambda: np.array_split(large(), 8), deflated_mat),
    "large-plain.h5": (large, hdf5),
    "large-gzip.h5": (large, partial(gzip_hdf5, chunks=(256, 256))),
    "large.fits": (large, fits_file),
    "large.dat": (large, fortran),
    "table.npy": (lambda: walk(960).reshape(-1, 16), np.save),
    "table.csv": (lambda: walk(960).reshape(-1, 16), short_decimals),
    "rows.npy": (lambda: walk(20_000, 4), np.save),
    "structs.mat": (structs, mat),
    "mixed.csv": (lambda: labelled(WORDS), csv_table),
    "quoted.csv": (lambda: labelled(PHRASES), partial(csv_table, quoting=csv.QUOTE_NONNUMERIC)),
    "savetxt.txt": (lambda: walk(200_000, 10), np.savetxt),
    "17-digits.txt": (lambda: random().lognormal(0, 9, (scaled(600_000), 3)), partial(np.savetxt, fmt="%.17g")),
    "wide.csv": (lambda: walk(1024), short_decimals),
    "narrow.csv": (lambda: integers(2_000_000, 2, "i8"), partial(np.savetxt, fmt="%d", delimiter=",")),
    "table.fits": (lambda: labelled(WORDS), fits_file),
    "wide-table.fits": (
        lambda: np.rec.fromarrays(walk(200_000, 100).astype("f4").T, names=[*named([0] * 99), "flux"]),
        fits_file,
    ),
    "rice.fits": (lambda: image("i2"), fits_rice),
    "rice-squares.fits": (lambda: image("i4") ** 2, partial(fits_rice, tile=(64, 64))),
    "walk.fits": (walk, fits_file),
    "frames.fits": (frames, fits_file),
    "cells.mat": (lambda: list(walk(3000, 100)), mat_cells),
    "text-cells.mat": (lambda: random().choice(PHRASES, scaled(3000)).tolist(), mat_cells),
    "many.h5": (lambda: [(row, row[0]) for row in walk(5000, 100)], hdf5_many),
    "groups.h5": (lambda: [(row, f"run {row[0]}") for row in integers(5000, 10, "i4")], partial(hdf5_many, per_group=10)),
    "lzf.h5": (walk, partial(hdf5, compression="lzf", chunks=(256, 256))),
    "lzf-frames.h5": (frames, partial(hdf5, compression="lzf", shuffle=True, chunks=(1, 128, 128))),
    "frames.h5": (frames, partial(gzip_hdf5, libver="latest", chunks=(1, 1024, 512))),
    "small-chunks.h5": (frames, partial(gzip_hdf5, libver="latest", chunks=(1, 64, 64))),
    "shuffle.h5": (walk, partial(gzip_hdf5, shuffle=True, chunks=(256, 256))),
    "shuffle-tall.h5": (lambda: walk().astype("f4"), partial(gzip_hdf5, shuffle=True, chunks=(1024, 4))),
    "walk.h5": (walk, hdf5),
    "records.h5": (lambda: np.rec.fromarrays(walk().reshape(4, -1), formats="f8,f4,f4,i2"), hdf5),
    "walk.npy": (walk, np.save),
    "frames.npy": (frames, np.save),
    "float32.npy": (lambda: walk().astype("f4"), np.save),
    "big-endian.npy": (lambda: walk().astype(">f4"), np.save),
    "stored.npz": (walk, npz),
    "stored-many.npz": (lambda: list(integers(512, 65_536, "i4")), npz),
    "deflated.npz": (walk, deflated_npz),
    "frames.npz": (frames, deflated_npz),
    "deflated.mat": (walk, deflated_mat),
    "frames.mat": (lambda: list(frames()), deflated_mat),
    "plain.mat": (walk, mat),
    "complex.mat": (lambda: walk().view("c16"), mat),
    "many.nc": (lambda: list(walk(3000, 50).reshape(-1, 10, 5)), netcdf_many),
    "many.mat": (lambda: list(walk(5000, 81).reshape(-1, 9, 9)), deflated_mat),
    "sparse.mat": (lambda: scipy.sparse.random(scaled(20_000), 20_000, 0.01, random_state=random()), mat),
    "text.h5": (lambda: random().choice(PHRASES, scaled(500_000)).astype(object), partial(hdf5, dtype=h5py.string_dtype())),
    "text.npy": (lambda: random().choice(WORDS, scaled(1_000_000)), np.save),
    "half.npy": (lambda: walk().astype("f2"), np.save),
    "int64.npy": (lambda: integers(2048, 4096, "i8"), np.save),
    "walk-blosc.zarr": (walk, lambda path, x: save_zarr(x, path, "blosc")),
    "walk-zstd.zarr": (walk, lambda path, x: save_zarr(x, path, "zstd")),
    "frames-blosc.zarr": (frames, lambda path, x: save_zarr(x, path, "blosc")),
    "frames-zstd.zarr": (frames, lambda path, x: save_zarr(x, path, "zstd")),
    "small-npy": (lambda: walk(2000, 100), partial(each, save=np.save)),
    "small-npz": (lambda: integers(2000, 100, "i2"), partial(each, save=npz)),
}


def prepare(job, name):
    """The note is written last, so a file that was cut short is made again."""
    path, note = folder / name, folder / f"{name}.json"
    fingerprints = json.loads(note.read_text()) if note.exists() and path.exists() else {}
    if job not in fingerprints:
        make, write = FILES[name]
        values = make()
        # Before writing, since Astropy swaps bytes in place.
        expected = fingerprint(JOBS[job].expect(values))
        if not fingerprints:
            write(path, values)
        fingerprints[job] = expected
        note.write_text(json.dumps(fingerprints))
    return {"expected": fingerprints[job], "ways": len(JOBS[job].ways)}


print(json.dumps({job: prepare(job, name) for job, name in (pair.split("=") for pair in sys.argv[3:])}))
