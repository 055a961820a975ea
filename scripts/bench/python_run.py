"""
python_run.py time|once JOB WAY INPUT [OUTPUT]   times a job's calls, or does it once as a script would
python_run.py verify FILE                        prints the fingerprint of a saved file
"""
# needs: numpy scipy h5py zarr

import os
import sys
import time
import zlib

import numpy as np

from bench import python_jobs

# The same in node-run.mjs.
MOST_CALLS, ENOUGH_MS = 4, 4000
# The exit status of a Python that lacks the job's library.
UNABLE = 3


def leaves(result):
    """Flat arrays in storage order. A table of mixed types goes column by column, and structs one by one."""
    if isinstance(result, (list, tuple)):
        for item in result:
            yield from leaves(item)
    elif hasattr(result, "iloc"):
        yield from leaves(result.to_records(index=False) if result.dtypes.nunique() > 1 else np.ascontiguousarray(result))
    elif (flat := np.asarray(result).ravel("K")).dtype.names is None:
        yield flat
    elif flat.dtype[0] == object:
        yield from leaves(flat.tolist())
    else:
        yield from (flat[name] for name in flat.dtype.names)


def fingerprint(result):
    """The CRC-32 of all numbers as float64, and of all strings as lines of UTF-8."""
    crc = 0
    for values in leaves(result):
        if values.dtype.kind in "OU":
            crc = zlib.crc32(("\n".join(values.tolist()) + "\n").encode(), crc)
        else:
            crc = zlib.crc32(np.ascontiguousarray(values, "c16" if values.dtype.kind == "c" else "f8"), crc)
    return crc


def measure(work, given, outputs):
    import resource
    import shutil

    times, peak = [], None
    while len(times) < MOST_CALLS and sum(times) < ENOUGH_MS:
        result = None
        for stale in filter(os.path.exists, outputs):
            (shutil.rmtree if os.path.isdir(stale) else os.remove)(stale)
        start = time.perf_counter()
        result = work(given, *outputs)
        times.append(1000 * (time.perf_counter() - start))
        peak = peak or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {"times": times, "peak": peak, "fingerprint": None if outputs else fingerprint(result)}


def verify(path):
    extension = path.rpartition(".")[2].replace("h5", "hdf5")
    print(fingerprint(getattr(python_jobs, f"load_{extension}")(path)))


def run(mode, name, way, path, *outputs):
    job = python_jobs.JOBS[name]
    work, given = job.ways[int(way)], job.given(path)
    if mode == "once":
        work(given, *outputs)
    else:
        import json

        print(json.dumps(measure(work, given, outputs)))


if __name__ == "__main__":
    try:
        verify(sys.argv[2]) if sys.argv[1] == "verify" else run(*sys.argv[1:])
    except ModuleNotFoundError as error:
        print(error, file=sys.stderr)
        sys.exit(UNABLE)
