"""Times mappy and the Python module for `benchmarks/compare python`, which makes the inputs and the tables.

Usage: time_module.py UNPACKED_WHEEL TASK FILE [REFERENCE PRESET INDEX_TO_SAVE]

Each line of output has the CPU seconds of the fastest of three passes on one thread, and a count. mappy's comes first.
"""

import importlib
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

PASSES = 3


def report(*jobs: Callable[[], int]) -> None:
    """The jobs take turns, so that a slow spell of the machine falls on all."""
    def timed(job: Callable[[], int]) -> tuple[float, int]:
        start = time.process_time()
        count = job()
        return time.process_time() - start, count

    for passes in zip(*([timed(job) for job in jobs] for _ in range(PASSES))):
        print(*min(passes))


def count_mapped(hits_of_reads: Iterable[Iterable[Any]]) -> int:
    """Reads what a typical program does of each hit."""
    found = [[(hit.ctg, hit.r_st, hit.r_en, hit.strand, hit.mapq, hit.cigar_str) for hit in hits] for hits in hits_of_reads]
    return sum(map(bool, found))


def index_each(module: Any, targets: list[str]) -> int:
    return sum(bool(list(module.Aligner(seq=target).map(target[10:-10]))) for target in targets)


def read_all(module: Any, path: str) -> int:
    return sum(1 for _ in module.fastx_read(path))


def main(wheel: str, task: str, path: str, *rest: str) -> None:
    sys.path.insert(0, wheel)
    mappy, blend = modules = [importlib.import_module(name) for name in ("mappy", "blend_mapper")]
    if task == "read":
        report(*(partial(read_all, module, path) for module in modules))
        return

    reads = [bases for _, bases, _ in mappy.fastx_read(path)]
    if task == "index":
        report(*(partial(index_each, module, reads) for module in modules))
        return

    reference, preset, index = rest
    theirs, ours = mappy.Aligner(reference, preset), blend.Aligner(reference, preset, fn_idx_out=index)
    report(
        lambda: count_mapped(map(theirs.map, reads)),
        lambda: count_mapped(map(ours.map, reads)),
        lambda: count_mapped(ours.map_batch(reads, n_threads=1)))


if __name__ == "__main__":
    main(*sys.argv[1:])
