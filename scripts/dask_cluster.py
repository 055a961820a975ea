"""
dask_cluster.py scheduler FILE   runs a scheduler on loopback, and leaves its address in the file
dask_cluster.py worker FILE      runs a worker of one thread, which nothing restarts
"""
# needs: dask distributed

import asyncio
import sys

from distributed import Scheduler, Worker


async def serve(role, file):
    shared = {"host": "127.0.0.1", "scheduler_file": file, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Scheduler(port=0, **shared) if role == "scheduler" else Worker(nthreads=1, **shared) as server:
        print("ready", flush=True)
        await server.finished()


asyncio.run(serve(*sys.argv[1:]))
