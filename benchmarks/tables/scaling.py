"""What limits many cores and many machines: the serial share from gzip to sorted BAM, and the cost of one shard of 16."""

import gzip
import json
import random
from collections.abc import Iterable, Iterator
from pathlib import Path

from common import (
    THREADS, Command, argument_parser, cache_folder, completed, debian_examples, print_table, read_sequences, reverse_complement, run,
    scratch_folder, write_fasta)

SHARDS = 16

# A file's first writes can wait for fresh memory, so each figure is that of the cheapest of some runs.
REPEATS = 3

STAGES = ("inflating", "reading", "writing", "other")


class Simulator:
    """Draws reads from a genome, with errors spread evenly and qualities drawn from a few values."""

    def __init__(self, genome: str, error_rate: float, qualities: bytes) -> None:
        self.random = random.Random(1)
        self.genome, self.error_rate = genome, error_rate
        self.quality_of_byte = (qualities * 256)[:256]

    def fragment(self, length: int) -> str:
        while True:
            start = self.random.randrange(len(self.genome) - length)
            if "N" not in (bases := self.genome[start:start + length]):
                return reverse_complement(bases) if self.random.random() < 0.5 else bases

    def record(self, number: int, bases: str) -> bytes:
        pieces, at = [], 0
        while (error := at + int(self.random.expovariate(self.error_rate))) < len(bases):
            # The base is replaced, lost, or followed by another.
            other = self.random.choice("ACGT")
            pieces += [bases[at:error], self.random.choice((other, "", bases[error] + other))]
            at = error + 1
        read = ("".join(pieces) + bases[at:]).encode()
        return b"@read%d\n%s\n+\n%s\n" % (number, read, self.random.randbytes(len(read)).translate(self.quality_of_byte))

    def long_reads(self, count: int, length: int) -> Iterator[bytes]:
        return (self.record(i, self.fragment(self.random.randint(length // 2, 3 * length // 2))) for i in range(count))

    def mates(self, count: int, second: bool) -> Iterator[bytes]:
        """Each of the two calls needs a simulator of its own, so that both draw the same fragments."""
        fragments = [self.fragment(self.random.randint(300, 500)) for _ in range(count)]
        self.random.seed(second)
        return (self.record(i, (reverse_complement(bases) if second else bases)[:150]) for i, bases in enumerate(fragments))


def write_gzip(path: Path, records: Iterable[bytes]) -> None:
    with completed(path) as partial, gzip.open(partial, "wb", compresslevel=1) as output:
        output.writelines(records)


def make_inputs() -> Path:
    folder = cache_folder("scaling")
    if not (folder / "reference.fa").exists():
        [(name, bases)] = read_sequences(debian_examples("smalt-examples") / "usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz")
        genome = bases.upper()
        write_gzip(folder / "hifi.fq.gz", Simulator(genome, 0.003, b"+5:?DINSX]~~").long_reads(13_000, 15_000))
        write_gzip(folder / "ont.fq.gz", Simulator(genome, 0.08, bytes(range(36, 60))).long_reads(8_000, 10_000))
        for mate in (1, 2):
            write_gzip(folder / f"sr{mate}.fq.gz", Simulator(genome, 0.005, b"FFFFFFFFFFFFF:,#").mates(400_000, mate == 2))
        write_fasta(folder / "reference.fa", [(name, genome)])
    return folder


def serial_row(blend: str, preset: str, files: list[Path], scratch: Path) -> list[str]:
    runs = []
    for _ in range(REPEATS):
        run([blend, "-t", THREADS, "-x", preset, "--sort", "-o", scratch / "sorted.bam", "--stats", scratch / "stats.json", *files])
        runs.append(json.loads((scratch / "stats.json").read_text()))
        (scratch / "sorted.bam").unlink()
    cheapest = min(runs, key=lambda stats: float(stats["cpu_seconds"]))
    total, serial = cheapest["cpu_seconds"], [cheapest["serial_cpu_seconds"][stage] for stage in STAGES]
    return [f"`{preset}`", f"{total:.2f}", *(f"{1000 * seconds:.0f}" for seconds in serial), f"{100 * sum(serial) / total:.1f} %"]


def shard_rows(blend: str, reference: Path, reads: Path, scratch: Path) -> list[list[str]]:
    index, cuts = scratch / "reference.idx", scratch / "reads.cuts"
    run([blend, "-x", "map-hifi", "-d", index, reference])
    steps: dict[str, Command] = {
        "The whole job": [],
        "One shard without cuts": ["--shard", f"{SHARDS // 2}/{SHARDS}"],
        "Making the cuts, once": ["--cut-into", SHARDS, "--cuts", cuts],
        "One shard with cuts": ["--shard", f"{SHARDS // 2}/{SHARDS}", "--cuts", cuts],
    }
    seconds = [
        min(run([blend, "-t", THREADS, "-x", "map-hifi", "--sort", *flags, index, reads]).cpu_seconds for _ in range(REPEATS))
        for flags in steps.values()]
    return [[step, f"{cost:.2f}", f"{100 * cost / seconds[0]:.0f} %"] for step, cost in zip(steps, seconds)]


def main() -> None:
    blend = argument_parser(__doc__).parse_args().blend
    inputs = make_inputs()
    reference = inputs / "reference.fa"
    queries = {"map-hifi": ["hifi"], "map-ont": ["ont"], "sr": ["sr1", "sr2"]}
    with scratch_folder() as scratch:
        print_table(["Preset", "CPU s", *(f"`{stage}` ms" for stage in STAGES), "Serial share"], [
            serial_row(blend, preset, [reference, *(inputs / f"{name}.fq.gz" for name in names)], scratch)
            for preset, names in queries.items()])
        print_table(["Step", "CPU s", "Of the whole job"], shard_rows(blend, reference, inputs / "hifi.fq.gz", scratch))


if __name__ == "__main__":
    main()
