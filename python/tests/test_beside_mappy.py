"""The module beside mappy itself, attribute by attribute. The real reads lie under BLEND_TEST_DATA."""

import importlib
import importlib.util
import os
import unittest
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import blend_mapper
from blend_mapper import revcomp
from support import ATTRIBUTES, DATA, GENOME, TestWithFiles, described, random_bases, reads_of

REAL = Path(os.environ.get("BLEND_TEST_DATA") or "/nonexistent")
BASES = random_bases(20_000)

mappy: Any = importlib.import_module("mappy") if importlib.util.find_spec("mappy") or os.environ.get("CI") == "true" else None


@unittest.skipUnless(mappy, "apt-get install python3-mappy")
class Interface(TestWithFiles):
    def test_it_has_every_public_name(self) -> None:
        for name in "Aligner", "Alignment", "ThreadBuffer":
            public = {member for member in dir(getattr(mappy, name)) if not member.startswith("_")}
            self.assertLessEqual(public, set(dir(getattr(blend_mapper, name))))
        self.assertEqual({member for member in dir(mappy.Alignment) if not member.startswith("_")} - {"ds"}, set(ATTRIBUTES))

    def test_helpers_agree(self) -> None:
        letters = "".join(map(chr, range(32, 127)))
        self.assertEqual(revcomp(letters), mappy.revcomp(letters))
        odd = self.write("odd.fq", "@a c1  c2 \nACgu\nNN\n+\n@III\nII\n>b\tz\nAC GT\n\nTT\n>c\n>d \nAA\r\n")
        for path in odd, str(GENOME), str(DATA / "ont.fq.gz"):
            for comments in False, True:
                self.assertEqual(list(blend_mapper.fastx_read(path, comments)), list(mappy.fastx_read(path, comments)))

    def test_the_index_agrees(self) -> None:
        reference = self.fasta("reference.fa", {"a x": BASES[:10_000].lower(), "b": BASES[10_000:] + "NRYU"})
        saved = str(self.folder / "saved.mmi")
        theirs = mappy.Aligner(reference, None, 17, 7, fn_idx_out=saved)
        for ours in blend_mapper.Aligner(reference, None, 17, 7), blend_mapper.Aligner(saved, None, 17, 7):
            for name in "k", "w", "n_seq", "seq_names":
                self.assertEqual(getattr(ours, name), getattr(theirs, name))
            for stretch in ("a",), ("a", 3, 9), ("b", 9998), ("a", 5, 5), ("a", 6, 5), ("a", -1, 5), ("a", 9, -1), ("a", 10_000), ("z",):
                self.assertEqual(ours.seq(*stretch), theirs.seq(*stretch))  # type: ignore[arg-type]

    def test_plain_reads_agree_in_everything(self) -> None:
        genome = BASES[:1000] + "GTAAGT" + BASES[1006:1994] + "TTTCAG" + BASES[2000:]
        edited = genome[3000:3300] + "T" + genome[3300:3600] + "N" + genome[3601:3900] + genome[3905:4400]
        transcript = genome[600:1000] + genome[2000:2400]
        cases: list[tuple[dict[str, Any], str]] = [
            ({}, edited), ({"preset": "map-hifi"}, edited), ({"extra_flags": 0x4000000}, edited), ({"extra_flags": 0x100000}, edited),
            ({"scoring": (1, 2, 2, 1)}, edited), ({"preset": "splice"}, transcript), ({}, ""), ({}, random_bases(500, 2)),
        ]
        for arguments, read in cases:
            ours, theirs = blend_mapper.Aligner(seq=genome, **arguments), mappy.Aligner(self.fasta("n.fa", {"N/A": genome}), **arguments)
            for bases in read, revcomp(read):
                for tags in False, True:
                    with self.subTest(arguments=arguments, tags=tags):
                        self.assertEqual(described(ours.map(bases, cs=tags, MD=tags)), described(theirs.map(bases, cs=tags, MD=tags)))

    def test_as_many_copies_are_returned(self) -> None:
        reference = self.fasta("copies.fa", {f"copy{number}": BASES[:2000] for number in range(9)})
        cases: list[dict[str, Any]] = [{}, {"best_n": 0}, {"best_n": 2}, {"preset": "sr"}]
        for arguments in cases:
            ours, theirs = ([(hit.is_primary, hit.mapq < 2) for hit in module.Aligner(reference, **arguments).map(BASES[:150])]
                            for module in (blend_mapper, mappy))
            self.assertEqual(ours, theirs, arguments)


@unittest.skipUnless(mappy and REAL.is_dir(), "needs python3-mappy, and BLEND_TEST_DATA")
class RealReads(unittest.TestCase):
    def test_hifi(self) -> None:
        self.compare("hifi/napa.ref.fa", "map-hifi", [(read, None) for read in reads_of(REAL / "hifi/napa.reads.fa.gz")])

    def test_nanopore(self) -> None:
        self.compare("ont/hg008.ref.fa", "map-ont", [(read, None) for read in reads_of(REAL / "ont/hg008.fq.gz")])

    def test_nanopore_chunks(self) -> None:
        reads = reads_of(REAL / "ont/hg008.fq.gz")
        chunks = [(read[at:at + 400], None) for read in reads for at in range(0, len(read), 2000)]
        self.compare("ont/hg008.ref.fa", "map-ont", chunks)

    def test_transcripts(self) -> None:
        self.compare("rna/isoseq/ref.fa", "splice:hq", [(read, None) for read in reads_of(REAL / "rna/isoseq/reads.fq.gz")[:200]])

    def test_pairs(self) -> None:
        firsts, seconds = (reads_of(REAL / f"illumina/na12878/{mate}.fq.gz")[:2000] for mate in (1, 2))
        self.compare("illumina/na12878/ref.fa", "sr", list(zip(firsts, seconds)))

    def compare(self, reference: str, preset: str, queries: Sequence[tuple[str, str | None]]) -> None:
        """Two aligners may choose differently among equal paths. Where they choose the same, all that follows from it must agree."""
        aligners = blend_mapper.Aligner(REAL / reference, preset), mappy.Aligner(str(REAL / reference), preset)
        sure_bases = found_bases = sure = same_place = same_path = 0
        for first, second in queries:
            ours, theirs = (described(aligner.map(first, second, cs=True, MD=True)) for aligner in aligners)
            for their in (hit for hit in theirs if hit["mapq"] >= 30):
                sure += 1
                sure_bases += their["r_en"] - their["r_st"]
                our = max(ours, key=lambda hit: shared_length(hit, their), default=None)
                if our is None or shared_length(our, their) <= 0:
                    continue
                same_place += 1
                found_bases += shared_length(our, their) if our["is_primary"] and our["mapq"] >= 20 else 0
                self.assertEqual({name: type(our[name]) for name in our}, {name: type(their[name]) for name in their})
                if (our["r_st"], our["cigar"]) == (their["r_st"], their["cigar"]):
                    same_path += 1
                    self.compare_attributes(our, their, len(second or ""))

        print(f"{preset}: of mappy's {sure} sure hits, {same_place} are in the same place and {same_path} take the same path")
        self.assertGreater(sure, len(queries) / 2)
        self.assertGreaterEqual(found_bases, 0.98 * sure_bases)
        self.assertGreater(same_path, 0.25 * sure)

    def compare_attributes(self, our: dict[str, Any], their: dict[str, Any], second_length: int) -> None:
        ignored = {"mapq", "is_primary", "str"} if our["mapq"] != their["mapq"] else set()
        # mappy 2.24 leaves out the 0 that SAM asks for after a last mismatch.
        their["MD"] += "" if their["MD"][-1].isdigit() else "0"
        if their["read_num"] == 2:
            # It also counts along the second mate's reverse complement, and takes its cs and MD from the wrong strand.
            their["q_st"], their["q_en"] = second_length - their["q_en"], second_length - their["q_st"]
            ignored |= {"cs", "MD", "str"}
        self.assertEqual(*({name: hit[name] for name in hit.keys() - ignored} for hit in (our, their)))


def shared_length(one: dict[str, Any], other: dict[str, Any]) -> int:
    is_comparable = all(one[name] == other[name] for name in ("ctg", "strand", "read_num"))
    return int(min(one["r_en"], other["r_en"]) - max(one["r_st"], other["r_st"])) if is_comparable else 0
