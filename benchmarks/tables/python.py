"""The Python module beside Debian's mappy, with the Python loop included.

It needs python3-mappy, and takes the wheel that scripts/build-bindings wrote. Each figure is the best of three passes on one thread,
and the first table leaves out indexing. Its loop reads what a typical program does of each hit.
"""

import gzip
import importlib
import random
import sys
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from common import ROOT, argument_parser, debian_examples, fail, print_table, read_sequences, reverse_complement, run, scratch_folder
from common import write_fasta

CHUNK = 400
PASSES = 3
HEADER = ["Reads", "Count", "Mapped by mappy", "By Blend", "mappy, µs a read", "`map`", "`map_batch`", "`blend -c`", "`map`, times faster"]


def simulated(genome: str, count: int, length: int, error_rate: float) -> list[str]:
    """Reads from either strand. A third of their errors each are substitutions, insertions and deletions."""
    chance = random.Random(1)
    reads: list[str] = []
    while len(reads) < count:
        start = chance.randrange(len(genome) - length)
        bases = list(genome[start:start + length].upper())
        if "N" in bases:
            continue
        for at in chance.sample(range(length), round(error_rate * length)):
            bases[at] = chance.choice([chance.choice("ACGT".replace(bases[at], "")), bases[at] + chance.choice("ACGT"), ""])
        reads.append("".join(bases) if chance.random() < 0.5 else reverse_complement("".join(bases)))
    return reads


def timed(hits_of_reads: Callable[[], Iterable[Iterable[Any]]]) -> tuple[float, int]:
    """The CPU seconds of the fastest pass, and the number of reads with a hit."""
    seconds = []
    for _ in range(PASSES):
        start = time.process_time()
        found = [[(hit.ctg, hit.r_st, hit.r_en, hit.strand, hit.mapq, hit.cigar_str) for hit in hits] for hits in hits_of_reads()]
        seconds.append(time.process_time() - start)
    return min(seconds), sum(map(bool, found))


def row(title: str, reference: Path, preset: str, reads: list[str], blend: str, folder: Path) -> list[object]:
    theirs = importlib.import_module("mappy").Aligner(str(reference), preset)
    ours = importlib.import_module("blend_mapper").Aligner(reference, preset, fn_idx_out=folder / "saved.idx")
    mappy_seconds, mappy_mapped = timed(lambda: map(theirs.map, reads))
    seconds, mapped = timed(lambda: map(ours.map, reads))
    batch_seconds, _ = timed(partial(ours.map_batch, reads, n_threads=1))
    write_fasta(folder / "reads.fa", ((str(number), read) for number, read in enumerate(reads)))
    command_seconds = run([blend, "-t1", "-cx", preset, folder / "saved.idx", folder / "reads.fa"]).cpu_seconds
    times = [round(1e6 * total / len(reads)) for total in (mappy_seconds, seconds, batch_seconds, command_seconds)]
    return [title, len(reads), mappy_mapped, mapped, *times, f"{mappy_seconds / seconds:.1f}"]


def chore_row(title: str, count: int, work: Callable[[Any], int]) -> list[object]:
    """`work` is given each module in turn, and returns a count on which the two must agree."""
    modules = [importlib.import_module(name) for name in ("mappy", "blend_mapper")]
    seconds: list[list[float]] = [[], []]
    results = set()
    for _ in range(PASSES):
        for module, taken in zip(modules, seconds):
            start = time.process_time()
            results.add(work(module))
            taken.append(time.process_time() - start)
    if results != {count}:
        fail(f"{title}: the modules give {sorted(results)}, and not {count}")
    theirs, ours = (1e6 * min(taken) / count for taken in seconds)
    return [title, f"{theirs:,.2f}", f"{ours:,.2f}", f"{theirs / ours:.1f}"]


def index_each(targets: list[str], module: Any) -> int:
    return sum(bool(list(module.Aligner(seq=target).map(target[10:-10]))) for target in targets)


def read_all(path: Path, module: Any) -> int:
    return sum(1 for _ in module.fastx_read(str(path)))


def chore_rows(genome: str, folder: Path) -> Iterator[list[object]]:
    for length in 200, 5000:
        targets = simulated(genome, 1000, length, 0)
        yield chore_row(f"`Aligner(seq=…)` of {length:,} bases, and one `map`", len(targets), partial(index_each, targets))
    chance = random.Random(1)
    for length, count in (150, 200_000), (10_000, 3000):
        scores = "".join(chance.choices("+5:?DI", k=1_000_000))
        starts = [chance.randrange(len(scores) - length) for _ in range(count)]
        text = "".join(f"@read{number} 1:N:0\n{genome[at:at + length]}\n+\n{scores[at:at + length]}\n" for number, at in enumerate(starts))
        for kind, content in ("FASTQ", text.encode()), ("gzipped FASTQ", gzip.compress(text.encode(), 1)):
            (folder / "reads").write_bytes(content)
            yield chore_row(f"`fastx_read`, {kind} of {length:,} bases", count, partial(read_all, folder / "reads"))


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--bindings", metavar="FOLDER", type=Path, default=ROOT / "artifacts/bindings", help="where the wheel is")
    arguments = parser.parse_args()
    wheel = max(arguments.bindings.glob("*.whl"), default=None) or fail("the wheel is missing: run scripts/build-bindings")
    try:
        importlib.import_module("mappy")
    except ImportError:
        fail("mappy is missing: apt-get install python3-mappy")

    human = debian_examples("smalt-examples") / "usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz"
    bacterium = debian_examples("ragout-examples") / "usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz"
    nanopore = debian_examples("python3-nanoget-examples") / "usr/share/doc/python3-nanoget/examples/nanotest/reads.fastq.gz"
    (_, human_bases), (_, bacterial_bases) = next(read_sequences(human)), next(read_sequences(bacterium))
    real_chunks = [read[at:at + CHUNK] for _, read in read_sequences(nanopore) for at in range(0, len(read) - CHUNK, 2 * CHUNK)]
    cases = [
        ("HiFi, 15 kb, *E. coli*", bacterium, "map-hifi", simulated(bacterial_bases, 1000, 15_000, 0.003)),
        ("HiFi, 15 kb, human X (70 Mb)", human, "map-hifi", simulated(human_bases, 1000, 15_000, 0.003)),
        ("Real nanopore, 400 bases, *E. coli*", bacterium, "map-ont", real_chunks),
        ("Nanopore, 400 bases, human X", human, "map-ont", simulated(human_bases, 5000, CHUNK, 0.06)),
    ]
    with scratch_folder() as folder:
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(folder)
        sys.path.insert(0, str(folder))
        print_table(HEADER, (row(*case, arguments.blend, folder) for case in cases))
        print_table(["Task", "mappy, µs each", "Blend", "Times faster"], chore_rows(bacterial_bases, folder))


if __name__ == "__main__":
    main()
