"""The ways in which programs written for one release of mappy or another call it."""

import enum
import os
import subprocess
import warnings
from typing import Any

from blend_mapper import Aligner, ThreadBuffer, revcomp, verbose
from support import BLEND, DATA, TestWithFiles, described, random_bases, reads_of

BASES = random_bases(20_000)

# Its deletion has two bases to choose from, and so ds differs from cs.
TARGET = BASES[:300] + "CAAG" + BASES[300:]
READ = BASES[:300] + "CAG" + BASES[300:600]


class Number:
    """Like NumPy's integers, but without their arithmetic."""

    def __init__(self, value: int) -> None:
        self.value = value

    def __index__(self) -> int:
        return self.value


class Arguments(TestWithFiles):
    def setUp(self) -> None:
        super().setUp()
        self.addCleanup(warnings.resetwarnings)
        warnings.simplefilter("error")

    def test_anything_with_an_index_is_a_number(self) -> None:
        values = {
            "k": 17, "w": 7, "min_cnt": 2, "min_chain_score": 30, "min_dp_score": 50, "bw": 400, "bw_long": 900, "best_n": 1,
            "n_threads": 2, "max_frag_len": 900, "extra_flags": 0x4000000, "sc_ambi": 2,
        }
        plain: Any = values
        expected = described(Aligner(seq=TARGET, scoring=(1, 3, 5, 2), **plain).map(READ))
        named: Any = enum.IntEnum
        kinds: list[Any] = [Number, lambda value: named("Named", {"member": value}).member]
        for kind in kinds:
            aligner = Aligner(seq=TARGET, scoring=[*map(kind, (1, 3, 5, 2))], **{name: kind(value) for name, value in values.items()})
            self.assertEqual(described(aligner.map(READ, max_frag_len=kind(500), extra_flags=kind(0x100000))), expected)
            self.assertEqual(described(aligner.map_batch([READ], n_threads=kind(2))[0]), expected)
            self.assertEqual((aligner.k, aligner.seq("N/A", kind(300), kind(304))), (17, "CAAG"))

    def test_map_takes_each_order(self) -> None:
        aligner: Any = Aligner(seq=TARGET)
        buffer, eqx = ThreadBuffer(), 0x4000000
        cases: list[tuple[tuple[Any, ...], dict[str, Any], str]] = [
            ((buffer,), {}, ""), ((None, True), {}, "cs"), ((buffer, False, True), {}, "MD"),
            ((None, True, True), {"ds": True}, "cs ds MD"), ((buffer, False, True, None, eqx), {}, "MD ="),
            ((None, True), {"name": "r"}, "cs"),
            (("r", buffer, True), {}, "cs"), ((None, None, False, True, 800, eqx), {}, "MD ="), (("r", None, False, True, None), {}, "MD"),
            (("r", None, False, True, False), {}, "ds"), ((None, buffer, False, False, True, None, eqx), {}, "MD ="),
            (("r", None, False, True), {"MD": False}, "ds"), (("r", None, False, True), {}, "ds MD"),
        ]
        for args, keywords, expected in cases:
            with self.subTest(args=args, keywords=keywords):
                hit, = aligner.map(READ, None, *args, **keywords)
                found = [tag for tag in ("cs", "ds", "MD") if getattr(hit, tag)] + ["="] * ("=" in hit.cigar_str)
                self.assertEqual(found, expected.split())

    def test_the_aligner_takes_either_order(self) -> None:
        reference = self.fasta("copies.fa", {f"copy{number}": BASES[:2000] for number in range(9)})
        make: Any = Aligner
        for rest, keywords in [((2, 1, None), {}), ((900, 2, 1), {}), ((900,), {"best_n": 2}), ((2,), {"bw_long": 900})]:
            self.assertEqual(len(list(make(reference, *[None] * 7, *rest, **keywords).map(BASES[:500]))), 3, rest)
        with self.assertWarnsRegex(RuntimeWarning, "taken for best_n"):
            self.assertEqual(len(list(make(reference, *[None] * 7, 2).map(BASES[:500]))), 3)

    def test_options_of_one_call_last_for_that_call(self) -> None:
        # The second mate fits the far copy perfectly, and the one 2 kb from the first mate with a mismatch.
        mate = BASES[15_000:15_150]
        aligner = Aligner(seq=BASES[:2000] + mate[:70] + revcomp(mate[70]) + mate[71:] + BASES[2150:], preset="sr")
        for longest, start in (None, 15_000), *((length, 2000) for length in range(3000, 3020)), (None, 15_000):
            hits = aligner.map(BASES[:150], revcomp(mate), max_frag_len=longest)
            self.assertEqual([hit.r_st for hit in hits if hit.is_primary], [0, start])
        for flags, count in (0x200000, 0), (0x800000, 1), (None, 1):
            self.assertEqual(len(list(aligner.map(BASES[:150], extra_flags=flags))), count)

    def test_a_name_and_ds_are_those_of_the_command_line(self) -> None:
        reference = self.fasta("copies.fa", {f"copy{number}": TARGET[:2000] for number in range(4)})
        names = [f"read{number}" for number in range(12)]
        rows = self.paf("-c", "--ds", "--secondary=no", reference, self.fasta("reads.fa", dict.fromkeys(names, READ)))
        aligner = Aligner(reference)
        hits = [next(aligner.map(READ, name=name, cs=True, ds=True, MD=True)) for name in names]
        self.assertEqual([(hit.ctg, "ds:Z:" + hit.ds) for hit in hits], [(row[5], row[-1]) for row in rows])
        self.assertGreater(len({hit.ctg for hit in hits}), 1)
        self.assertEqual(str(hits[0]).split("\t")[-3:], ["cs:Z::301-a:302", "ds:Z::301-[a]:302", "MD:Z:301^A302"])

    def test_an_overlap_preset_gives_each_pair_once_to_reads_with_names(self) -> None:
        reads = {f"r{number:02}": read for number, read in enumerate(reads_of(DATA / "hifi.fq.gz")[:40])}
        path = self.fasta("reads.fa", reads)
        expected = sorted((row[0], row[5], int(row[7]), int(row[8])) for row in self.paf("-cx", "ava-hifi", path, path))
        self.assertGreater(len(expected), 10)
        aligner = Aligner(path, "ava-hifi")
        found = [(name, hit.ctg, hit.r_st, hit.r_en) for name, read in reads.items() for hit in aligner.map(read, name=name)]
        self.assertEqual(sorted(found), expected)
        for preset in "ava-ont", "ava-pb":
            self.assertIn("r00", [hit.ctg for hit in Aligner(path, preset).map(reads["r00"])])
        self.assertRaisesRegex(ValueError, "is a pair", list, aligner.map(READ, READ))

    def test_an_unknown_preset_warns_unless_told_to_be_quiet(self) -> None:
        with self.assertWarnsRegex(RuntimeWarning, "unknown preset 'ont-map'"):
            aligner = Aligner(seq=TARGET, preset="ont-map")
        self.assertEqual(described(aligner.map(READ)), described(Aligner(seq=TARGET).map(READ)))
        self.addCleanup(verbose, verbose())
        self.assertEqual(verbose(0), 0)
        self.assertTrue(Aligner(seq=TARGET, preset="ont-map"))

    def paf(self, *words: str) -> list[list[str]]:
        output = subprocess.run([BLEND, *words], check=True, capture_output=True, text=True).stdout
        return [line.split("\t") for line in output.splitlines()]


class Subclasses(TestWithFiles):
    def test_the_reference_is_loaded_however_the_parent_is_called(self) -> None:
        class Never(Aligner):
            def __init__(self, *args: Any, **keywords: Any) -> None:
                pass

        class Bare(Aligner):
            def __init__(self, *args: Any, **keywords: Any) -> None:
                super().__init__()

        class Early(Never):
            def __init__(self, *args: Any, **keywords: Any) -> None:
                super().__init__()
                assert self.seq_names == ["a"]

        class Own(Aligner):
            def __init__(self, path: str, k: int) -> None:
                super().__init__(path, k=k)

        for kind in Never, Bare, Early, Own:
            with self.subTest(kind.__name__):
                path = self.fasta("reference.fa", {"a": TARGET})
                aligner = kind(path, k=17)
                os.remove(path)
                self.assertEqual((aligner.k, [hit.ctg for hit in aligner.map(READ)]), (17, ["a"]))

    def test_the_parent_may_get_other_arguments_than_the_class(self) -> None:
        class Stretch(Aligner):
            def __init__(self, length: int) -> None:
                super().__init__(seq=TARGET[:length])

        self.assertEqual([hit.ctg_len for hit in Stretch(900).map(READ)], [900])
