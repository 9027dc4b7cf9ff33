"""How the time and memory of an overlap grow with the reads, what follows for a human genome, and which seeds ava-ont chooses.

The reads are 25-fold cover of a random genome, 12 kb each. The inputs take 14 GB of the cache folder, and the largest run 10 GB of memory.
"""

import bisect
import random
import re
from collections.abc import Iterator
from pathlib import Path

import common

DEPTH = 25
READ_LENGTH = 12_000
SHORTEST_OVERLAP = 2000
ERROR_RATES = {"ava-ont": 0.05, "ava-hifi": 0.003}
HUMAN_MEGABASES, PARTS = 93_000, 8
TRIAL_GENOME, TRIAL_ERROR_RATES = 2_000_000, (0.01, 0.02, 0.05, 0.08, 0.12)

# A base is coded as 0 to 3, and what befalls it as a multiple of 4, so that one table turns their sum into letters.
# That takes no loop over the bases. A small letter is a base that another is inserted after.
SUBSTITUTIONS, DELETIONS, INSERTIONS = (4, 8, 12), (16,), (20,)
LETTERS = b"ACGT" b"CGTA" b"GTAC" b"TACG" b"----" b"acgt".ljust(256)
INSERTED = {b"a": b"AG", b"c": b"CC", b"g": b"GA", b"t": b"TT"}


def simulate(genome_length: int, error_rate: float) -> Iterator[tuple[str, str]]:
    """Reads that are named by their number and their start in the genome."""
    chance = random.Random(genome_length)
    genome = chance.randbytes(genome_length).translate(bytes(range(4)) * 64)
    # Each read takes its errors from a random place in this.
    errors = bytearray(1000 * READ_LENGTH)
    for _ in range(round(error_rate * len(errors))):
        errors[chance.randrange(len(errors))] = chance.choice(chance.choice((SUBSTITUTIONS, DELETIONS, INSERTIONS)))

    for number in range(DEPTH * genome_length // READ_LENGTH):
        start, first_error = chance.randrange(genome_length - READ_LENGTH), chance.randrange(len(errors) - READ_LENGTH)
        sums = int.from_bytes(genome[start:start + READ_LENGTH]) + int.from_bytes(errors[first_error:first_error + READ_LENGTH])
        letters = sums.to_bytes(READ_LENGTH).translate(LETTERS, bytes(range(DELETIONS[0], DELETIONS[0] + 4)))
        for mark, bases in INSERTED.items():
            letters = letters.replace(mark, bases)
        yield f"{number}_{start}", common.reverse_complement(letters.decode()) if chance.getrandbits(1) else letters.decode()


def start_of(name: str) -> int:
    return int(name.partition("_")[2])


def score(reads: Path, overlaps: Path) -> tuple[int, float]:
    """The number of lines, and the percentage of the true overlaps that are among them."""
    farthest = READ_LENGTH - SHORTEST_OVERLAP
    starts = sorted(start_of(name) for name, _ in common.read_sequences(reads))
    true_pairs = sum(bisect.bisect_right(starts, start + farthest) - rank - 1 for rank, start in enumerate(starts))
    lines = found = 0
    with open(overlaps) as paf:
        for line in paf:
            query, _, _, _, _, target, _ = line.split("\t", 6)
            lines += 1
            found += query != target and abs(start_of(query) - start_of(target)) <= farthest
    return lines, 100 * found / true_pairs


def reads_of(genome_length: int, error_rate: float) -> Path:
    reads = common.cache_folder("overlap-growth") / f"{genome_length}-{error_rate}.fa"
    if not reads.exists():
        common.write_fasta(reads, simulate(genome_length, error_rate))
    return reads


def measure(blend: str, preset: str, reads: Path, repeats: int, *flags: str) -> tuple[common.Run, int, float]:
    """The run with the median CPU time, and its score."""
    with common.scratch_folder() as folder:
        overlaps = folder / "overlaps.paf"
        runs = sorted(common.run([blend, "-t", common.THREADS, "-x", preset, *flags, reads, reads], overlaps) for _ in range(repeats))
        return runs[repeats // 2], *score(reads, overlaps)


def scaled_to_human(preset: str, way: str, run: common.Run, genome_megabases: float) -> list[object]:
    factor = HUMAN_MEGABASES / (DEPTH * genome_megabases)
    return [f"`{preset}`", way, round(factor * run.cpu_seconds / 60), round(factor * run.peak_megabytes / 1000)]


def print_growth(blend: str, smallest: float, repeats: int) -> None:
    """Prints the runs, and then the estimates for a human genome."""
    middle, largest = 10 * smallest, 50 * smallest
    rows, estimates = [], []
    for preset, error_rate in ERROR_RATES.items():
        runs: list[common.Run] = []
        for megabases, times in ((smallest, repeats), (middle, repeats), (largest, 1)):
            run, lines, found = measure(blend, preset, reads_of(round(megabases * 1e6), error_rate), times)
            growth = f"{run.cpu_seconds / runs[-1].cpu_seconds:.1f}" if runs and runs[-1].cpu_seconds > 0 else ""
            runs.append(run)
            rows.append([f"`{preset}`", round(DEPTH * megabases), lines, f"{found:.2f}",
                         f"{run.cpu_seconds:.2f}", growth, round(run.peak_megabytes)])
        estimates.append(scaled_to_human(preset, "In memory", runs[-1], largest))
        for way, flag in ((f"`-I`, in {PARTS} parts", f"-I{round(DEPTH * middle * 1.01e6 / PARTS)}"),
                          (f"One of {PARTS} plain shards", f"--shard={PARTS // 2}/{PARTS}")):
            run, _, _ = measure(blend, preset, reads_of(round(middle * 1e6), error_rate), 1, flag)
            estimates.append(scaled_to_human(preset, way, run, middle))
    common.print_table(["Preset", "Reads, Mb", "Overlaps", "Found, %", "CPU s", "Growth", "Peak memory, MB"], rows)
    common.print_table(["Preset", "Run", "CPU minutes", "Memory, GB"], estimates, text_columns=2)


def print_chosen_seeds(blend: str) -> None:
    rows = []
    for error_rate in TRIAL_ERROR_RATES:
        run, _, found = measure(blend, "ava-ont", reads_of(TRIAL_GENOME, error_rate), repeats=1)
        # The log names the preset's seeds first, and then any others that were chosen.
        item_length, window, items = map(int, re.findall(r"k=(\d+) w=(\d+) n=(\d+)", run.log)[-1])
        rows.append([round(100 * error_rate), item_length + items - 1, window, f"{found:.2f}"])
    common.print_table(["Errors, %", "Seed length", "Window", "Found, %"], rows, text_columns=0)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--genome", metavar="MB", type=float, default=4.6, help="the smallest genome's size; default: 4.6")
    parser.add_argument("--repeats", metavar="N", type=int, default=3, help="runs of each input but the largest; default: 3")
    arguments = parser.parse_args()
    if arguments.genome < 0.1 or arguments.repeats < 1:
        parser.error("--genome must be at least 0.1, and --repeats at least 1")
    print_growth(arguments.blend, arguments.genome, arguments.repeats)
    print_chosen_seeds(arguments.blend)


if __name__ == "__main__":
    main()
