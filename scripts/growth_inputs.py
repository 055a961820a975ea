"""Writes the inputs of growth.mjs: growth_inputs.py FOLDER TIMES"""
# needs: numpy scipy h5py astropy pandas

import sys
from pathlib import Path

import h5py
import numpy as np
import pandas
import scipy.io
from astropy.io import fits

folder, times = Path(sys.argv[1]), int(sys.argv[2])
random = np.random.default_rng(0)

rows = 500_000 * times
table = np.rec.fromarrays(
    [np.arange(rows), random.normal(size=rows).round(2), random.choice(["alpha", "beta", "gamma"], rows)],
    names="id,flux,label",
)
pandas.DataFrame(table).to_csv(folder / "rows.csv", index=False)
fits.writeto(folder / "rows.fits", table)

wide = pandas.DataFrame(random.normal(size=(200, 5000 * times)).round(2)).add_prefix("c")
wide.to_csv(folder / "columns.csv", index=False, header=False)
wide.assign(label="word").to_csv(folder / "named-columns.csv", index=False)

variables = {f"x{index:05}": random.normal(size=100) for index in range(5000 * times)}
np.savez(folder / "variables.npz", **variables)
scipy.io.savemat(folder / "variables.mat", variables)
cells = np.array([f"name {index}" for index in range(5000 * times)], object)
scipy.io.savemat(folder / "cells.mat", {"names": cells}, do_compression=True)
with h5py.File(folder / "variables.h5", "w") as file:
    for name, values in variables.items():
        file.create_dataset(name, data=values).attrs["note"] = values[0]
