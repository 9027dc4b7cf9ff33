"""Forks in the situation that the argument names, and checks that each child maps as its parent does. test_fork.py runs it."""

import gc
import gzip
import multiprocessing
import os
import signal
import sys
import tempfile
import threading
import traceback
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from blend_mapper import Aligner
from support import DATA, GENOME, reads_of

READS = [read[:1000] for read in reads_of(DATA / "ont.fq.gz")[:8]]
aligner = Aligner(GENOME, n_threads=3)


def mapped(read: str) -> list[str]:
    return [str(hit) for hit in aligner.map(read, cs=True)]


EXPECTED = [mapped(read) for read in READS]


def collect_garbage() -> None:
    """In Python, and in the library, whose heap is collected when large arrays come and go, as for a read with a dash in it."""
    gc.collect()
    for _ in range(2):
        assert not list(aligner.map("-" * 3_000_000))


def work() -> None:
    """New threads, of Python's and of the library's, are given whatever memory the lost ones seem to have left."""
    global aligner
    for _ in range(2):
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(mapped, READS)) == EXPECTED
        assert [[str(hit) for hit in hits] for hits in aligner.map_batch(READS, cs=True)] == EXPECTED
        collect_garbage()
        # This closes the index that was inherited.
        aligner = Aligner(GENOME, n_threads=3)


def in_child(task: Callable[[], object]) -> None:
    child = os.fork()
    if child == 0:
        # Ends a child that hangs.
        signal.alarm(120)
        try:
            task()
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status == 0, f"a child ended with {status}"


def alone() -> None:
    in_child(work)
    in_child(lambda: in_child(work))


def beside_idle_threads() -> None:
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(mapped, READS)) == EXPECTED
        in_child(work)
        pool.submit(in_child, work).result()


def beside_busy_threads() -> None:
    finished = threading.Event()

    def keep_mapping() -> None:
        while not finished.is_set():
            assert len(aligner.map_batch(READS)) == len(READS)

    with ThreadPoolExecutor(2) as pool:
        workers = [pool.submit(keep_mapping) for _ in range(2)]
        try:
            for _ in range(3):
                in_child(work)
        finally:
            finished.set()
        for worker in workers:
            worker.result()


def after_reading_gzip() -> None:
    """The threads that read ahead must end, even after a fault, or the fork would wait for them."""
    whole = (DATA / "hifi.fq.gz").read_bytes()
    for content in whole, whole[:len(whole) // 2], gzip.compress(b"@bad\nAC\n+\nI\n") + whole * 20:
        with tempfile.NamedTemporaryFile() as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            file.write(content)
            file.flush()
            assert bool(Aligner(file.name)) == (content == whole)
        in_child(collect_garbage)


def in_a_pool() -> None:
    # Workers are replaced after each task, by forks from one of the pool's threads.
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        assert pool.map(mapped, READS, chunksize=1) == EXPECTED


def with_a_full_exit() -> None:
    if os.fork() == 0:
        work()
        sys.exit()
    assert os.wait()[1] == 0


if __name__ == "__main__":
    globals()[sys.argv[1]]()
    work()
