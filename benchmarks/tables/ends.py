"""`blend ends` on four real draft assemblies: ends placed beside minimap2, and links and scaffolds against the finished genomes.

The contigs and genomes are those of Debian's ragout-examples. The reads of E. coli are real; the others are simulated from the genome.
"""

import itertools
import random
import tarfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from common import (
    THREADS, Command, Paf, argument_parser, cache_folder, completed, debian_examples, fail, print_table, read_paf, read_sequences,
    require, reverse_complement, run, scratch_folder, write_fasta)

END = 1000
REAL_CLR_READS = 6000
SIMULATED_DEPTH = 15

# The E. coli reads show insertions of about a transposon's length where the finished genome has none.
GAP_SLACK = 1500

# Substitutions, insertions and deletions for each base.
ERRORS = {"map-hifi": (0.0004, 0.0013, 0.0013), "map-ont": (0.022, 0.014, 0.024), "map-pb": (0.015, 0.075, 0.04)}


class Sample(NamedTuple):
    title: str
    preset: str
    contigs: Path
    genome: Path
    reads: Path


class Tip(NamedTuple):
    """The first or last base of a contig."""

    contig: str
    is_start: bool


class Link(NamedTuple):
    left: Tip
    right: Tip
    gap: int


def cached_fasta(name: str, records: Iterable[tuple[str, str]]) -> Path:
    path = cache_folder("ends") / name
    if not path.exists():
        write_fasta(path, records)
    return path


def cached_paf(query: Path, genome: Path, *flags: str) -> list[Paf]:
    path = query.with_suffix(".paf")
    if not path.exists():
        with completed(path) as partial:
            run([require("minimap2"), "-t", THREADS, *flags, genome, query], partial)
    return list(read_paf(path))


def real_clr() -> Iterator[tuple[str, str]]:
    with tarfile.open(debian_examples("wtdbg2-examples") / "usr/share/doc/wtdbg2-examples/selfSampleData.tar.gz", "r|gz") as archive:
        member = next(member for member in archive if member.name.endswith("/pacbio_filtered.fastq"))
        lines = archive.extractfile(member) or fail(f"{member.name} is no file")
        for _ in range(REAL_CLR_READS):
            name, bases, _, _ = (lines.readline().decode() for _ in range(4))
            yield name[1:].split()[0], bases.rstrip()


def real_ont() -> Iterator[tuple[str, str]]:
    examples = debian_examples("python3-nanoget-examples") / "usr/share/doc/python3-nanoget/examples"
    yield from read_sequences(examples / "nanotest/reads.fastq.gz")


def simulated(genome: Path, preset: str, seed: int) -> Iterator[tuple[str, str]]:
    """Reads of about 10 kb. One in fifty is a chimera of two places."""
    chance = random.Random(seed)
    chromosomes = [bases.upper() for _, bases in read_sequences(genome)]

    def molecule() -> str:
        circle = chance.choices(chromosomes, [len(bases) for bases in chromosomes])[0]
        start, length = chance.randrange(len(circle)), 500 + int(chance.gammavariate(4, 2400))
        bases = circle[start:start + length]
        bases += circle[:min(start, length - len(bases))]
        return reverse_complement(bases) if chance.random() < 0.5 else bases

    for number in range(SIMULATED_DEPTH * sum(map(len, chromosomes)) // 10_000):
        bases, parts, at = molecule() + (molecule() if number % 50 == 0 else ""), [], 0
        substitutions, insertions, _ = ERRORS[preset]
        rate = sum(ERRORS[preset])
        while (error := at + int(chance.expovariate(rate))) < len(bases):
            kind = rate * chance.random()
            parts.append(bases[at:error])
            if kind < substitutions:
                parts.append(chance.choice("ACGT".replace(bases[error], "")))
            elif kind < substitutions + insertions:
                parts.append(chance.choice("ACGT") + bases[error])
            at = error + 1
        yield f"read{number}", "".join(parts) + bases[at:]


def samples(seed: int) -> Iterator[Sample]:
    examples = debian_examples("ragout-examples") / "usr/share/doc/ragout/examples"

    def assembly(species: str, draft: str, finished: str) -> tuple[Path, Path]:
        contigs = cached_fasta(f"{draft}.fa", read_sequences(examples / species / f"{draft}_contigs.fasta.gz"))
        return contigs, examples / species / f"references/{finished}.fasta.gz"

    ecoli = assembly("E.Coli", "mg1655", "MG1655-K12")
    yield Sample("*E. coli*, real CLR", "map-pb", *ecoli, cached_fasta("real-clr.fa", real_clr()))
    yield Sample("*E. coli*, real nanopore", "map-ont", *ecoli, cached_fasta("real-ont.fa", real_ont()))
    for title, preset, (contigs, genome) in [
        ("*V. cholerae*, simulated HiFi", "map-hifi", assembly("V.Cholerae", "h1", "H1")),
        ("*S. aureus*, simulated nanopore", "map-ont", assembly("S.Aureus", "usa300", "USA300_FPR3757")),
        ("*H. pylori*, simulated CLR", "map-pb", assembly("H.Pylori", "SJM180", "SJM180")),
    ]:
        yield Sample(title, preset, contigs, genome, cached_fasta(f"{contigs.stem}-{preset}-{seed}.fa", simulated(genome, preset, seed)))


def projected(hit: Paf, position: float) -> float:
    """Where a position of the query lies on the target."""
    share = (min(max(position, hit.query_start), hit.query_end) - hit.query_start) / (hit.query_end - hit.query_start)
    beyond = min(0, position - hit.query_start) + max(0, position - hit.query_end)
    along = share * (hit.target_end - hit.target_start) + beyond
    return hit.target_start + along if hit.strand == "+" else hit.target_end - along


def by_query(hits: Iterable[Paf]) -> defaultdict[str, list[Paf]]:
    groups = defaultdict(list)
    for hit in hits:
        groups[hit.query].append(hit)
    return groups


class Truth:
    """Where minimap2 puts the contigs, with all their copies, and the whole reads on the finished genome."""

    def __init__(self, sample: Sample) -> None:
        self.copies = by_query(cached_paf(sample.contigs, sample.genome, "-cx", "map-ont", "-N", "50", "-r", "500,500"))
        self.origins = by_query(cached_paf(sample.reads, sample.genome, "-x", sample.preset))

    def is_right(self, read: str, offset: int, hit: Paf) -> bool | None:
        """Whether an end's hit is within an end's length of its origin. None if the end has none."""
        on_read = (hit.query_start + hit.query_end) / 2 + offset
        on_contig = (hit.target_start + hit.target_end) / 2
        origins = [origin for origin in self.origins[read] if origin.query_start - END / 2 < on_read < origin.query_end + END / 2]
        return None if not origins else any(
            copy.target == origin.target and abs(projected(copy, on_contig) - projected(origin, on_read)) < END
            for origin in origins for copy in self.copies[hit.target])

    def places(self, tip: Tip) -> list[tuple[Paf, float, bool]]:
        """Each copy of a tip, its position, and whether it points up the genome."""
        return [
            (copy, projected(copy, 0 if tip.is_start else copy.query_length), tip.is_start == (copy.strand == "-"))
            for copy in self.copies[tip.contig]
            if (copy.query_start if tip.is_start else copy.query_length - copy.query_end) < min(END, copy.query_length / 2)]

    def holds(self, link: Link) -> bool:
        """Whether the tips face each other on the circular genome, in this order and at about this distance."""
        for (left, start, goes_up), (right, to, points_up) in itertools.product(self.places(link.left), self.places(link.right)):
            overlap = min(left.query_length, right.query_length)
            gap = ((to - start if goes_up else start - to) + overlap) % left.target_length - overlap
            if left.target == right.target and goes_up != points_up and abs(gap - link.gap) <= GAP_SLACK + abs(gap) / 10:
                return True
        return False

    def neighbours(self) -> set[frozenset[Tip]]:
        """The tips that follow each other, among the contigs of at least 1 kb that the genome holds once."""
        single = [name for name, copies in self.copies.items() if copies and copies[0].query_length >= END
                  and all(len(self.places(Tip(name, is_start))) == 1 for is_start in (True, False))]
        tips = sorted(
            (copy.target, (copy.target_start + copy.target_end) / 2, goes_up, tip)
            for name in single for tip in (Tip(name, True), Tip(name, False)) for copy, _, goes_up in self.places(tip))
        return {frozenset((a[3], b[3])) for a, b in itertools.pairwise(tips) if a[0] == b[0] and a[2] and not b[2]}


def percent(part: float, whole: float) -> str:
    return f"{100 * part / whole:.1f} %" if whole else "-"


def end_figures(truth: Truth, hits: Iterable[tuple[str, int, Paf]]) -> tuple[int, str]:
    verdicts = [truth.is_right(*hit) for hit in hits]
    return len(verdicts), percent(verdicts.count(True), len(verdicts) - verdicts.count(None))


def least_cpu(command: Command, output: Path) -> float:
    return min(run(command, output).cpu_seconds for _ in range(3))


def ends_rows(blend: str, sample: Sample, truth: Truth, scratch: Path) -> Iterator[list[object]]:
    cut, paf = scratch / "cut.fa", scratch / "ends.paf"
    write_fasta(cut, (
        (f"{name}/{start}", bases[start:start + END])
        for name, bases in read_sequences(sample.reads) for start in sorted({0, max(0, len(bases) - END)})))
    seconds = least_cpu([require("minimap2"), "-t", THREADS, "-x", sample.preset, "--secondary=no", sample.contigs, cut], paf)
    best = ((name.rpartition("/"), hits[0]) for name, hits in by_query(read_paf(paf)).items())
    placed, right = end_figures(truth, ((read, int(start), hit) for (read, _, start), hit in best))
    yield [sample.title, f"minimap2 `-x {sample.preset}`", placed, right, f"{seconds:.2f}"]
    choices: list[list[str]] = [["-x", sample.preset], []]
    for flags in choices:
        seconds = least_cpu([blend, "ends", "-t", THREADS, *flags, sample.contigs, sample.reads], paf)
        placed, right = end_figures(truth, ((hit.query, 0, hit) for hit in read_paf(paf)))
        yield ["", f"`{' '.join(['blend ends', *flags])}`", placed, right, f"{seconds:.2f}"]


def rows_of(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text().splitlines() if not line.startswith("#")]


def gfa_links(path: Path) -> list[Link]:
    return [Link(Tip(row[1], row[2] == "-"), Tip(row[3], row[4] == "+"), int(row[7][5:])) for row in rows_of(path) if row[0] == "L"]


def agp_joins(prefix: Path, contigs: dict[str, str]) -> list[Link]:
    """The joins of the scaffolds. Exits unless the AGP uses each contig once, and spells the FASTA."""
    rows = rows_of(prefix.with_suffix(".agp"))
    spelled: defaultdict[str, str] = defaultdict(str)
    for row in rows:
        bases = contigs[row[5]] if row[4] == "W" else "N" * int(row[5])
        if [int(row[1]) - 1, int(row[2])] != [len(spelled[row[0]]), len(spelled[row[0]]) + len(bases)]:
            fail(f"the AGP has wrong coordinates in {' '.join(row)}")
        spelled[row[0]] += reverse_complement(bases) if row[8] == "-" else bases
    if spelled != dict(read_sequences(prefix.with_suffix(".fa"))) or sorted(row[5] for row in rows if row[4] == "W") != sorted(contigs):
        fail("the AGP, the scaffolds and the contigs disagree")
    return [
        Link(Tip(left[5], left[8] == "-"), Tip(right[5], right[8] == "+"), int(gap[5]) if gap[4] == "N" else 0)
        for left, gap, right in zip(rows, rows[1:], rows[2:]) if gap[4] != "W"]


def n50(path: Path) -> str:
    lengths = sorted((len(bases) for _, bases in read_sequences(path)), reverse=True)
    half = sum(lengths) / 2
    return f"{next(length for length, passed in zip(lengths, itertools.accumulate(lengths)) if passed >= half) / 1000:,.0f}"


def scaffolds_row(blend: str, sample: Sample, truth: Truth, scratch: Path) -> list[object]:
    gfa, prefix = scratch / "links.gfa", scratch / "scaffolds"
    run([blend, "ends", "-t", THREADS, "-x", sample.preset, "--links", gfa, "--scaffolds", prefix, sample.contigs, sample.reads])
    links, neighbours = gfa_links(gfa), truth.neighbours()
    joins = agp_joins(prefix, {name: bases.upper() for name, bases in read_sequences(sample.contigs)})
    found = neighbours & {frozenset((link.left, link.right)) for link in links}
    return [
        sample.title, len(links), percent(sum(map(truth.holds, links)), len(links)), f"{len(found)} of {len(neighbours)}",
        len(joins), len(joins) - sum(map(truth.holds, joins)), n50(sample.contigs), n50(prefix.with_suffix(".fa"))]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seed", type=int, default=1, help="for the simulated reads")
    arguments = parser.parse_args()
    ends: list[list[object]] = []
    scaffolds = []
    with scratch_folder() as scratch:
        for sample in samples(arguments.seed):
            truth = Truth(sample)
            ends += ends_rows(arguments.blend, sample, truth, scratch)
            scaffolds.append(scaffolds_row(arguments.blend, sample, truth, scratch))
    print_table(["Contigs and reads", "Program", "Ends placed", "Right", "CPU s"], ends, text_columns=2)
    print_table(["Contigs and reads", "Links", "True", "Neighbours linked", "Joins", "Misjoins", "N50 before, kb", "After"], scaffolds)


if __name__ == "__main__":
    main()
