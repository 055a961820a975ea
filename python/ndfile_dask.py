#!/usr/bin/env python3
"""
Runs `ndfile convert` to a Zarr store in parts, on the workers of a Dask cluster, and then finishes the store.
All arguments but those below are convert's own. Every worker needs ndfile, and must see the same files.
"""
# needs: dask distributed

import argparse
import logging
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
import uuid
from collections import Counter, namedtuple
from contextlib import ExitStack, suppress
from pathlib import Path

FAILURE, USAGE, CANNOT_RUN = 1, 2, 127
# Several, so that a slow or lost worker holds up little.
PARTS_PER_THREAD = 4
OWN_CLI = str(Path(__file__).resolve().parent.parent / "dist" / "cli.js")

Job = namedtuple("Job", "name ndfile arguments folder")
Outcome = namedtuple("Outcome", "status lines worker")


class Failure(Exception):
    def __init__(self, message, status=FAILURE):
        super().__init__(message)
        self.status = status


# These three run on a worker. Dask sends their code along, so this file need not be there.


def processes_of(worker, job):
    return vars(worker).setdefault("ndfile_processes", {}).setdefault(job.name, set())


def run_step(job, flags):
    """Gives a failure as a result, since Dask would log an exception with the arguments, which may be secret."""
    from distributed import get_worker

    worker = get_worker()
    if not os.path.isdir(job.folder):
        advice = "Start in a folder that all workers see."
        return Outcome(CANNOT_RUN, [f"it has no folder {job.folder}. {advice}"], worker.address)
    command = job.ndfile or (["node", OWN_CLI] if os.path.exists(OWN_CLI) else [shutil.which("ndfile") or "ndfile"])
    try:
        process = subprocess.Popen(
            [*command, "convert", *flags, *job.arguments],
            cwd=job.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        )
    except OSError as error:
        advice = "Install Node and ndfile on every worker, or give the command with --ndfile."
        return Outcome(CANNOT_RUN, [f"it cannot run {command[0]}: {error.strerror}. {advice}"], worker.address)
    processes_of(worker, job).add(process)
    said = process.communicate()[1]
    processes_of(worker, job).discard(process)
    return Outcome(process.returncode, said.decode(errors="replace").splitlines(), worker.address)


def stop_steps(job, dask_worker):
    """Dask cannot stop a task that has begun."""
    for process in list(processes_of(dask_worker, job)):
        process.terminate()


class Display:
    """Shows each message once, however many parts give it. Progress is one line on a terminal, and ten in a log."""

    def __init__(self):
        self.said, self.start = set(), time.monotonic()
        self.wipe = "\r\x1b[K" if sys.stderr.isatty() else ""

    def say(self, line):
        if line not in self.said:
            self.said.add(line)
            print(self.wipe + line, file=sys.stderr, flush=True)

    def progress(self, done, count):
        line = f"{done}/{count} parts, {time.monotonic() - self.start:.1f} s"
        if self.wipe:
            print(self.wipe + line, end="", file=sys.stderr, flush=True)
        elif 10 * done // count > 10 * (done - 1) // count:
            self.say(line)


def outcome_of(future):
    from distributed.scheduler import KilledWorker

    try:
        return future.result()
    except KilledWorker as error:
        return Outcome(FAILURE, ["each worker that ran it has died."], error.last_worker.address)


def run_steps(client, job, steps, retries, display):
    """`steps` are flags by label; yields as each succeeds. Dask itself moves the steps of a worker that is lost."""
    from distributed import as_completed

    tries, labels, pending = Counter(), {}, as_completed()

    def submit(label, priority=0):
        tries[label] += 1
        key = (job.name, label, tries[label])
        future = client.submit(run_step, job, steps[label], key=key, priority=priority)
        labels[future] = label
        pending.add(future)

    try:
        for label in steps:
            submit(label)
        for future in pending:
            if future.cancelled():
                raise Failure("the scheduler is gone, or has cancelled the work.")
            label, (status, lines, worker) = labels.pop(future), outcome_of(future)
            # Otherwise the loss of its worker would have it run again.
            future.release()
            remarks = [line for line in lines if status == 0 or line.startswith("warning: ")]
            for line in remarks:
                display.say(line)
            if status == 0:
                yield label
            elif status not in (USAGE, CANNOT_RUN) and tries[label] <= retries:
                display.say(f"{label} failed, and is tried again")
                # Ahead of the queue, so that a lasting fault ends the run early.
                submit(label, priority=tries[label])
            else:
                cause = "\n".join(line.removeprefix("error: ") for line in lines if line not in remarks)
                ending = f"it was ended by signal {-status}." if status < 0 else f"it ended with status {status}."
                often = f" {tries[label]} times, last" if tries[label] > 1 else ""
                message = f"{label} failed{often} on {worker}: {cause or ending}"
                raise Failure(message, USAGE if status == USAGE else FAILURE)
    finally:
        if labels and client.status == "running":
            with suppress(OSError):
                client.cancel(list(labels))
                client.run(stop_steps, job, on_error="ignore")


def connect(options, stack):
    try:
        from dask.system import CPU_COUNT
        from distributed import Client, Scheduler, SpecCluster, Worker
    except ImportError:
        raise Failure(f'{sys.executable} has no Dask. Install it with: pip install "dask[distributed]"') from None
    # It would tell of a lost scheduler in pages of tracebacks.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    if options.scheduler or options.scheduler_file:
        if options.scheduler_file and not os.path.exists(options.scheduler_file):
            raise Failure(f"there is no file {options.scheduler_file}. Start the scheduler first.")
        try:
            return stack.enter_context(Client(options.scheduler, scheduler_file=options.scheduler_file))
        except (OSError, ValueError) as error:
            raise Failure(f"cannot reach the scheduler: {error}") from None
    # Without a dashboard each still serves its status, and by default to any machine.
    private = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    # The work is done by ndfile's processes, so these workers need none of their own.
    worker = {"cls": Worker, "options": {"nthreads": 1, "memory_limit": 0, **private}}
    cluster = SpecCluster(
        scheduler={"cls": Scheduler, "options": {"port": 0, **private}},
        workers=dict.fromkeys(range(options.workers or CPU_COUNT), worker),
        silence_logs=logging.ERROR,
    )
    return stack.enter_context(Client(stack.enter_context(cluster)))


def convert(client, options, arguments, display):
    if not client.nthreads():
        display.say("waiting for a worker")
    if not options.parts:
        client.wait_for_workers(1)
    count = options.parts or PARTS_PER_THREAD * sum(client.nthreads().values())
    job = Job(f"ndfile-{uuid.uuid4().hex}", options.ndfile, arguments, os.getcwd())
    parts = {f"part {part}/{count}": ["--part", f"{part}/{count}"] for part in range(1, count + 1)}
    display.progress(0, count)
    for done, _ in enumerate(run_steps(client, job, parts, options.retries, display), 1):
        display.progress(done, count)
    for _ in run_steps(client, job, {"--finish": ["--finish"]}, options.retries, display):
        display.say(f"finished in {time.monotonic() - display.start:.1f} s")


def at_least(least):
    def count(text):
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"expected a whole number, {least} or more")
        return int(text)

    return count


def parse_arguments():
    usage = "%(prog)s [options] <inputs...> <output.zarr> [convert's flags]"
    parser = argparse.ArgumentParser("ndfile-dask", usage, __doc__, allow_abbrev=False)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--scheduler", metavar="ADDRESS", help="such as tcp://head:8786; default: a local cluster")
    where.add_argument("--scheduler-file", metavar="FILE", help="the file in which a scheduler left its address")
    where.add_argument("--workers", type=at_least(1), metavar="N", help="of the local cluster; default: the cores")
    add = parser.add_argument
    add("--parts", type=at_least(1), metavar="N", help=f"default: {PARTS_PER_THREAD} for each thread of the workers")
    add("--retries", type=at_least(0), default=2, metavar="N", help="of a part that fails; default: 2")
    add("--ndfile", type=shlex.split, metavar="COMMAND", help="on a worker; default: this package's, or that on PATH")
    options, arguments = parser.parse_known_args()
    if not arguments:
        parser.error("give the inputs and the output, as for ndfile convert")
    for flag in {"--part", "--finish", "--out-dir"} & {argument.partition("=")[0] for argument in arguments}:
        parser.error(f"{flag} is not for this command, which writes one whole store. --parts sets their number")
    return options, arguments


def main():
    options, arguments = parse_arguments()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    display = Display()
    try:
        with ExitStack() as stack:
            convert(connect(options, stack), options, arguments, display)
    except Failure as failure:
        display.say(f"error: {failure}")
        return failure.status
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return 0


if __name__ == "__main__":
    sys.exit(main())
