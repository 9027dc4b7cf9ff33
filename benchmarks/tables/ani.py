"""`blend ani` on twenty real bacterial genomes and on real reads, beside minimap2's alignments and fastANI.

The genomes are the finished ones of Debian's ragout-examples and kleborate-examples. minimap2's alignments are kept between runs.
"""

import itertools
import json
import lzma
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from common import (
    THREADS, Paf, Run, argument_parser, cache_folder, completed, debian_examples, print_table, read_paf, read_sequences, require, run,
    scratch_folder, write_fasta)
from ends import real_clr, real_ont

SPECIES = {
    "E.Coli": "E. coli", "H.Pylori": "H. pylori", "Klebsiella": "K. pneumoniae", "S.Aureus": "S. aureus", "V.Cholerae": "V. cholerae"}

# Of so many reads from the start of a file, those are judged that fill a segment.
READS = 1000
SEGMENT = 5000


class Genome(NamedTuple):
    species: str
    path: Path


class Likeness(NamedTuple):
    """Both in percent. The identity is None where the program gives none."""

    identity: float | None
    aligned: float


# By the file names of the query and the reference.
Pairs = dict[tuple[str, str], Likeness]


def genomes() -> Iterator[Genome]:
    ragout = debian_examples("ragout-examples") / "usr/share/doc/ragout/examples"
    kleborate = debian_examples("kleborate-examples") / "usr/share/doc/kleborate/examples/data"
    for folder, species in SPECIES.items():
        for source in sorted(kleborate.glob("*.xz") if folder == "Klebsiella" else (ragout / folder / "references").glob("*.gz")):
            path = cache_folder("ani") / f"{folder[0]}_{source.name.split('.')[0]}.fa"
            if not path.exists() and source.suffix == ".xz":
                with completed(path) as partial:
                    partial.write_bytes(lzma.decompress(source.read_bytes()))
            elif not path.exists():
                write_fasta(path, read_sequences(source))
            yield Genome(species, path)


def alignments(query: Path, reference: Path, preset: str) -> list[Paf]:
    path = cache_folder("ani") / f"{query.stem}@{reference.stem}.paf"
    if not path.exists():
        with completed(path) as partial:
            run([require("minimap2"), "-t", THREADS, "-cx", preset, "--secondary=no", reference, query], partial)
    return list(read_paf(path))


def aligned_identity(hits: Iterable[Paf]) -> float:
    """In percent, with each gap as one difference, weighted by the columns that have a base on both sides."""
    identities, columns = zip(*((1 - float(hit.tags["de"]), sum(map(int, re.findall(r"(\d+)M", hit.tags["cg"])))) for hit in hits))
    return 100 * fmean(identities, columns)


def fastani(listing: Path, reuse: bool) -> tuple[Pairs, Run]:
    table, usage = cache_folder("ani") / "fastani.tsv", cache_folder("ani") / "fastani.json"
    if not (reuse and usage.exists()):
        with completed(table) as partial:
            took = run([require("fastANI", "fastani"), "-t", THREADS, "--ql", listing, "--rl", listing, "-o", partial])
        usage.write_text(json.dumps(took._replace(log="")))
    rows = map(str.split, table.read_text().splitlines())
    pairs = {(Path(row[0]).name, Path(row[1]).name): Likeness(float(row[2]), 100 * int(row[3]) / int(row[4])) for row in rows}
    return pairs, Run(*json.loads(usage.read_text()))


def summary(blend: str, listing: Path, table: Path) -> tuple[Pairs, Run]:
    took = run([blend, "ani", "--summary", "-t", THREADS, "--ql", listing, "--rl", listing], table)
    rows = (line.split("\t") for line in table.read_text().splitlines()[1:])
    return {
        (Path(query).name, Path(reference).name): Likeness(None if identity == "NA" else 100 * float(identity), 100 * float(aligned))
        for query, reference, identity, aligned, *_ in rows}, took


def spread(values: Iterable[float | None], form: str) -> str:
    """The least and the greatest value. A missing one shows as NA."""
    listed = list(values)
    numbers = sorted(value for value in listed if value is not None)
    ends = [format(number, form) for number in numbers[:1] + numbers[-1:]] + ["NA"] * (None in listed)
    return " to ".join(dict.fromkeys(ends))


def strain_rows(everyone: list[Genome], ours: Pairs, theirs: Pairs) -> Iterator[list[object]]:
    for species in SPECIES.values():
        truths = {}
        for one, other in itertools.combinations([genome.path for genome in everyone if genome.species == species], 2):
            truths[one.name, other.name] = truths[other.name, one.name] = aligned_identity(alignments(one, other, "asm20"))
        errors = [
            spread((None if (given := pairs[pair].identity) is None else given - truth for pair, truth in truths.items()), "+z.2f")
            for pairs in (ours, theirs)]
        fractions = [spread((pairs[pair].aligned for pair in truths), ".0f") for pairs in (ours, theirs)]
        yield [f"*{species}*", len(truths), spread(truths.values(), ".2f"), *errors, *fractions]


def species_rows(everyone: list[Genome], ours: Pairs, theirs: Pairs) -> Iterator[list[object]]:
    """A row for each two species that either program finds related, and one for all the rest."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for query, reference in itertools.permutations(everyone, 2):
        pair = query.path.name, reference.path.name
        if query.species != reference.species:
            is_related = pair in theirs or ours[pair].identity is not None
            title = "*{}* and *{}*".format(*sorted([query.species, reference.species])) if is_related else "Any other two"
            groups.setdefault(title, []).append(pair)
    for title, pairs in sorted(groups.items()):
        yield [
            title, len(pairs), spread((ours[pair].identity for pair in pairs), ".1f"),
            spread((theirs[pair].identity if pair in theirs else None for pair in pairs), ".1f"),
            spread((ours[pair].aligned for pair in pairs), ".0f")]


def read_rows(blend: str, genome: Path, output: Path) -> Iterator[list[object]]:
    for title, preset, source in [("PacBio CLR", "map-pb", real_clr), ("Nanopore", "map-ont", real_ont)]:
        reads = cache_folder("ani") / f"{preset}.fa"
        if not reads.exists():
            write_fasta(reads, (read for read in itertools.islice(source(), READS) if len(read[1]) >= SEGMENT))
        truths: dict[str, list[Paf]] = {}
        for hit in alignments(reads, genome, preset):
            truths.setdefault(hit.query, []).append(hit)
        for least in (85, 80):
            run([blend, "ani", "-t", THREADS, "--pi", least, genome, reads], output)
            best = {hit.query: hit for hit in reversed(list(read_paf(output)))}
            errors = [
                100 * float(hit.tags["id"]) - aligned_identity(same)
                for hit in best.values()
                if (same := [t for t in truths.get(hit.query, []) if t.target_start < hit.target_end and hit.target_start < t.target_end])]
            yield [
                title, least, sum(1 for _ in read_sequences(reads)), len(truths), len(best), len(errors),
                f"{fmean(errors):+.1f}", f"{fmean(map(abs, errors)):.1f}"]


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--reuse-fastani", action="store_true", help="take fastANI's results and times from the last run")
    arguments = parser.parse_args()
    everyone = list(genomes())
    with scratch_folder() as scratch:
        listing = scratch / "genomes.txt"
        listing.write_text("".join(f"{genome.path}\n" for genome in everyone))
        theirs, their_run = fastani(listing, arguments.reuse_fastani)
        ours, our_run = summary(arguments.blend, listing, scratch / "summary.tsv")
        print_table(
            ["Species", "Pairs", "Alignment's identity, %", "Blend's error", "fastANI's error", "Blend's aligned %", "fastANI's aligned %"],
            strain_rows(everyone, ours, theirs))
        print_table(
            ["Species", "Pairs", "Blend's identity, %", "fastANI's identity, %", "Blend's aligned %"], species_rows(everyone, ours, theirs))
        print_table(
            ["Reads", "`--pi`", "Number", "minimap2 aligns", "Blend maps", "At minimap2's place", "Bias of `id`", "Mean error"],
            read_rows(arguments.blend, cache_folder("ani") / "E_MG1655-K12.fa", scratch / "reads.paf"))
        print_table(
            ["Program", "CPU s", "Wall s", "Peak MB"],
            [[name, f"{took.cpu_seconds:.1f}", f"{took.wall_seconds:.1f}", round(took.peak_megabytes)]
             for name, took in [("`blend ani --summary`", our_run), ("fastANI", their_run)]])


if __name__ == "__main__":
    main()
