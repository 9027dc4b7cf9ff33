"""blend signal on real nanopore signal: places, presets, other species, rejection, abundance and overlaps.

docs/signal.md says what the folder of real data holds, and where its files are published.
"""

import lzma
import os
import random
from collections.abc import Callable, Iterable
from itertools import combinations
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import blow5
from common import (THREADS, Paf, argument_parser, debian_examples, fail, output_of, print_table, read_paf, read_sequences, require, run,
                    scratch_folder, write_fasta)

SAMPLES_A_SECOND = 4000  # in all these reads
SLACK = 200  # bases by which a right place may miss the basecall's alignment
LEAST_OVERLAP = 250
REJECTION_SECONDS = (1, 2, 3, 4, 6)

Genome = list[tuple[str, str]]


class Reads(NamedTuple):
    label: str
    paths: list[Path]
    model: Path
    is_right: Callable[[Paf], bool]


def mapped(hits: Iterable[Paf]) -> list[Paf]:
    return [hit for hit in hits if hit.target != "*"]


def shared_bases(a: Paf, b: Paf) -> int:
    """How far two places overlap on one strand of one target. It is negative for a gap between them."""
    if (a.target, a.strand) != (b.target, b.strand):
        return -a.target_length
    return min(a.target_end, b.target_end) - max(a.target_start, b.target_start)


def mutated(genome: Genome, percent: int) -> Genome:
    generator = random.Random(percent)
    letters = list(genome[0][1])
    for at in generator.sample(range(len(letters)), len(letters) * percent // 100):
        letters[at] = generator.choice("ACGT".replace(letters[at], ""))
    return [(genome[0][0], "".join(letters))]


class Bench:
    """The genomes and reads, and a folder to run Blend in."""

    def __init__(self, blend: str, data: Path, folder: Path) -> None:
        self.blend, self.folder = blend, folder
        self.examples = debian_examples("ragout-examples") / "usr/share/doc/ragout/examples"
        self.coli = self.bacterium("E.Coli", "MG1655-K12")
        self.virus = list(read_sequences(data / "signal/r9-sarscov2/ref.fa"))
        self.basecalls = list(read_sequences(data / "signal/r10/basecalls.fa"))
        self.human = list(read_sequences(debian_examples("smalt-examples") / "usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz"))

        self.origins: dict[str, list[Paf]] = {}
        run([require("minimap2"), "-cx", "map-ont", self.fasta(self.coli + self.virus), data / "signal/r9-ecoli/basecalls.fa",
             data / "signal/r9-sarscov2/basecalls.fq"], folder / "origins.paf")
        for origin in read_paf(folder / "origins.paf"):
            self.origins.setdefault(origin.query, []).append(origin)

        r9, r10 = data / "pore-models/r9.4-6mer.tsv", data / "pore-models/r10.4.1-9mer.tsv.gz"
        self.coli_reads = Reads("*E. coli*", [data / "signal/r9-ecoli/fast5"], r9, self.is_at_origin)
        self.virus_reads = Reads("SARS-CoV-2", [data / "signal/r9-sarscov2/reads.blow5"], r9, self.is_at_origin)
        self.r9_reads = Reads("Both", self.coli_reads.paths + self.virus_reads.paths, r9, self.is_at_origin)
        self.r10_reads = Reads("R10.4.1", [data / "signal/r10/reads.blow5"], r10, lambda hit: hit.target in dict(self.basecalls))
        self.r10_pieces = self.r10_reads._replace(label="R10.4.1 pieces", paths=[folder / "pieces.blow5"])
        blow5.write_pieces(self.r10_reads.paths[0], self.r10_pieces.paths[0], 10_000)

    def is_at_origin(self, hit: Paf) -> bool:
        return any(shared_bases(hit, origin) > -SLACK for origin in self.origins.get(hit.query, []))

    def bacterium(self, species: str, strain: str) -> Genome:
        return list(read_sequences(self.examples / species / "references" / f"{strain}.fasta.gz"))

    def klebsiella(self, strain: str) -> Genome:
        packed = debian_examples("kleborate-examples") / f"usr/share/doc/kleborate/examples/data/{strain}.fna.xz"
        (self.folder / "unpacked.fa").write_bytes(lzma.decompress(packed.read_bytes()))
        return list(read_sequences(self.folder / "unpacked.fa"))

    def fasta(self, genome: Genome) -> Path:
        write_fasta(self.folder / "reference.fa", genome)
        return self.folder / "reference.fa"

    def index(self, reads: Reads, genome: Genome) -> Path:
        run([self.blend, "signal", "map", "-t", THREADS, "-p", reads.model, "-d", self.folder / "reference.idx", self.fasta(genome)])
        return self.folder / "reference.idx"

    def map(self, reads: Reads, reference: Path, flags: str = "") -> tuple[list[Paf], str]:
        """A line for each read, and the log."""
        paf = self.folder / "places.paf"
        log = run([self.blend, "signal", "map", "-t", THREADS, *flags.split(), "-p", reads.model, reference, *reads.paths], paf).log
        return list(read_paf(paf)), log


def places_table(bench: Bench) -> None:
    both, pieces = bench.coli + bench.virus, bench.r10_pieces
    five_megabases = [(name, bases[-5_000_000:]) for name, bases in bench.human]
    cases: list[tuple[Reads, str, Genome, list[str]]] = [
        (bench.coli_reads, "Its genome", bench.coli, []),
        (bench.virus_reads, "Its genome", bench.virus, []),
        (bench.r9_reads, "Both genomes", both, []),
        (bench.r9_reads, "Both, and 70 Mb of human", both + bench.human, ["fast", "faster"]),
        (bench.r9_reads, "*E. coli* written backwards", [("backwards", bench.coli[0][1][::-1])], []),
        (bench.r10_reads, "Their basecalls", bench.basecalls, []),
        (pieces, "Their basecalls", bench.basecalls, ["sensitive"]),
        (pieces, "Those, and 5 Mb of human", bench.basecalls + five_megabases, ["viral", "fast"]),
        (pieces, "Those, and 70 Mb of human", bench.basecalls + bench.human, ["sensitive"]),
    ]
    rows: list[list[object]] = []
    for reads, label, genome, other_presets in cases:
        reference = bench.fasta(genome)
        for preset in ["", *other_presets]:
            hits, log = bench.map(reads, reference, preset and f"-x {preset}")
            right, placed = sum(map(reads.is_right, mapped(hits))), len(mapped(hits))
            case: list[str] = ["", "", f"`{preset}`"] if preset else [reads.label, label, f"`{log.partition('-x ')[2].split()[0]}`, chosen"]
            rows.append([*case, right, placed - right, len(hits) - placed])
    print_table(["Reads", "Reference", "Preset", "Right", "Elsewhere", "Unmapped"], rows, text_columns=3)


def species_table(bench: Bench) -> None:
    genomes = [
        ("*E. coli* DH1", bench.bacterium("E.Coli", "DH1")),
        *((f"*E. coli* with {percent} % of its bases changed at random", mutated(bench.coli, percent)) for percent in (3, 6, 10)),
        *((f"*Klebsiella pneumoniae* {strain.removeprefix('Klebs_')}", bench.klebsiella(strain))
          for strain in ("MGH78578", "NTUH-K2044", "Klebs_HS11286")),
        ("*Vibrio cholerae* O395", bench.bacterium("V.Cholerae", "O395")),
    ]
    rows = []
    for label, genome in genomes:
        reference = bench.fasta(genome)
        rows.append([label, *(len(mapped(bench.map(bench.coli_reads, reference, flags)[0])) for flags in ("", "-s 600"))])
    print_table(["Reference for the *E. coli* reads", "Mapped", "With `-s 600`"], rows)


def rejection_table(bench: Bench) -> None:
    settings = [*(f"--reject-after {seconds}" for seconds in REJECTION_SECONDS), ""]
    columns = []
    for reads, genome in ((bench.coli_reads, bench.coli), (bench.coli_reads, bench.coli + bench.human), (bench.virus_reads, bench.virus),
                          (bench.r10_reads, bench.basecalls)):
        index = bench.index(reads, genome)
        right = [{hit.query for hit in mapped(bench.map(reads, index, flags)[0]) if reads.is_right(hit)} for flags in settings]
        lost = [len(right[-1] - names) for names in right]
        columns.append([f"{count} of {len(right[-1])} ({100 * count / len(right[-1]):.0f} %)" for count in lost])
    index = bench.index(bench.coli_reads, bench.klebsiella("MGH78578"))
    used = [mean(int(hit.tags["su"]) for hit in bench.map(bench.coli_reads, index, flags)[0]) for flags in settings]
    columns.append([f"{samples / SAMPLES_A_SECOND:.1f}" for samples in used])
    header = ["`--reject-after`", "*E. coli*", "The same, with 70 Mb of human", "SARS-CoV-2", "R10.4.1", "Seconds of an off-target read"]
    print_table(header, zip([*map(str, REJECTION_SECONDS), "Not given"], *columns))


def abundance_table(bench: Bench) -> None:
    genomes = {"MG1655": bench.coli, "DH1": bench.bacterium("E.Coli", "DH1"), "*Klebsiella*": bench.klebsiella("MGH78578"),
               "SARS-CoV-2": bench.virus}
    names, table = [*genomes, "unassigned", "unmapped"], bench.folder / "organisms.tsv"
    cases: dict[str, list[str]] = {"One strain of *E. coli*": ["DH1"], "Two strains": [], "No *E. coli*": ["MG1655", "DH1"]}
    rows = []
    for label, absent in cases.items():
        present = {organism: genome for organism, genome in genomes.items() if organism not in absent}
        table.write_text("".join(f"{name}\t{organism}\n" for organism, genome in present.items() for name, _ in genome))
        reference = bench.fasta([sequence for genome in present.values() for sequence in genome])
        output = output_of([bench.blend, "signal", "abundance", "-t", THREADS, "--all-reads", "--organisms", table,
                            "-p", bench.r9_reads.model, reference, *bench.r9_reads.paths])
        reads = {cells[1]: cells[2] for cells in (line.split("\t") for line in output.splitlines()[1:])}
        rows.append([label, *(reads.get(name, "") for name in names)])
    print_table(["Reference", *names], rows)


def overlap_table(bench: Bench) -> None:
    run([bench.blend, "signal", "overlap", "-t", THREADS, *bench.r9_reads.paths], bench.folder / "overlaps.paf")
    found = {frozenset((hit.query, hit.target)) for hit in read_paf(bench.folder / "overlaps.paf")}
    shared = {frozenset((a, b)): max(shared_bases(x, y) for x in bench.origins[a] for y in bench.origins[b])
              for a, b in combinations(bench.origins, 2)}
    true = {pair for pair, bases in shared.items() if bases >= LEAST_OVERLAP}
    print_table(["Reads", f"Pairs that share {LEAST_OVERLAP} bases on one strand", "Found", "Other pairs, not known to overlap"],
                [["Both R9.4 sets", len(true), f"{100 * len(true & found) / len(true):.1f} %",
                  sum(shared.get(pair, 0) <= 0 for pair in found)]])


def seeds_table(bench: Bench) -> None:
    reference = bench.fasta(bench.coli + bench.virus + bench.basecalls)
    rows = []
    for seeds in ("-e 8", "-e 6 --neighbors 3", "-e 6 --neighbors 3 --fixed-bits 22", "-e 4 --neighbors 5 --fixed-bits 22"):
        rows.append([f"`{seeds}`", *(sum(map(reads.is_right, mapped(bench.map(reads, reference, f"--max-chunks 1 {seeds}")[0])))
                                     for reads in (bench.r9_reads, bench.r10_pieces))])
    print_table(["Seeds", "R9.4 reads", "R10.4.1 pieces"], rows)


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=os.environ.get("BLEND_TEST_DATA"), help="default: $BLEND_TEST_DATA")
    arguments = parser.parse_args()
    if arguments.data is None or not (arguments.data / "signal").is_dir():
        fail("give the folder of real data, as an argument or in BLEND_TEST_DATA: see docs/signal.md")
    with scratch_folder() as folder:
        bench = Bench(arguments.blend, arguments.data, folder)
        for table in (places_table, species_table, rejection_table, abundance_table, overlap_table, seeds_table):
            table(bench)


if __name__ == "__main__":
    main()
