"""The module on its own, and against the command line."""

import copy
import gc
import pickle
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from blend_mapper import Aligner, ThreadBuffer, __version__, revcomp
from support import BLEND, DATA, GENOME, TestWithFiles, described, random_bases, reads_of, run_python

BASES = random_bases(20_000)
READ = BASES[100:400] + "T" + BASES[400:600]
NOISY_READS = reads_of(DATA / "ont.fq.gz")


class Arguments(TestWithFiles):
    def test_each_means_what_its_flag_does(self) -> None:
        cases: list[tuple[dict[str, Any], str]] = [
            ({}, ""), ({"preset": "map-pb"}, "-xmap-pb"), ({"k": 21}, "-k21"), ({"w": 200}, "-w200"), ({"min_cnt": 300}, "-n300"),
            ({"min_chain_score": 3000}, "-m3000"), ({"min_dp_score": 9000}, "-s9000"), ({"bw": 1}, "-r1"), ({"best_n": 0}, "-N0"),
            ({"scoring": (1, 3, 5, 2)}, "-A1 -B3 -O5 -E2"), ({"scoring": [2, 5, 6, 3, 9, 1, 4]}, "-A2 -B5 -O6,9 -E3,1 --score-N 4"),
            ({"extra_flags": 0x4000000 | 0x100000 | 0x4}, "--eqx --for-only"), ({"extra_flags": 0x200000}, "--rev-only"),
            ({"bw_long": 600}, "-r500,600"), ({"sc_ambi": 60}, "--score-N 60"),
            ({"options": ["--end-bonus", "9", "-g100"]}, "--end-bonus 9 -g100"),
        ]
        # The last read has a secondary hit.
        reference = self.write("reference.fa", GENOME.read_text() + f">one\n{BASES[:900]}\n>two\n{BASES[:899]}\n>three\n{BASES[1000:]}\n")
        reads = [*NOISY_READS[:20], BASES[2000:4000] + "N" + BASES[4001:5000] + BASES[7000:10_000], BASES[:900]]
        queries = self.fasta("reads.fa", {f"r{number}": read for number, read in enumerate(reads)})
        outcomes: dict[str, str] = {}
        for arguments, flags in cases:
            with self.subTest(flags):
                paf = subprocess.run([BLEND, "-c", "--cs", "--MD", "--no-hash-name", *flags.split(), reference, queries],
                                     check=True, capture_output=True, text=True).stdout
                expected = [[*row[2:12], *(cell for cell in row[12:] if cell[:2] in ("NM", "cg", "cs", "MD"))]
                            for row in (line.split("\t") for line in paf.splitlines())]
                aligner = Aligner(reference, **arguments)
                found = [[*str(hit).split("\t")[:10], f"NM:i:{hit.NM}", f"cg:Z:{hit.cigar_str}", f"cs:Z:{hit.cs}", f"MD:Z:{hit.MD}"]
                         for read in reads for hit in aligner.map(read, cs=True, MD=True)]
                self.assertEqual(found, expected)
                self.assertEqual(outcomes.setdefault(paf, flags), flags, "an argument made no difference")

    def test_max_frag_len_decides_which_copy_a_mate_pairs_with(self) -> None:
        # The second mate fits the far copy perfectly, and the one 2 kb from the first mate with a mismatch.
        mate = BASES[15_000:15_150]
        reference = BASES[:2000] + mate[:70] + revcomp(mate[70]) + mate[71:] + BASES[2150:]
        starts = [[hit.r_st for hit in Aligner(seq=reference, preset="sr", max_frag_len=longest).map(BASES[:150], revcomp(mate))
                   if hit.is_primary] for longest in (800, 3000)]
        self.assertEqual(starts, [[0, 15_000], [0, 2000]])

    def test_wrong_ones_raise(self) -> None:
        cases: list[tuple[dict[str, Any], str]] = [
            ({"options": ["--sort"]}, "command line only"), ({"k": 99}, "-k"), ({"max_chain_skip": -1}, "--max-chain-skip"),
            ({"scoring": (1, 2, 3)}, "4, 6 or 7"), ({"extra_flags": 1 << 32}, "0x100000000"), ({"fn_idx_out": "same"}, "overwrite"),
        ]
        reference = self.fasta("reference.fa", {"a": BASES})
        for arguments, reason in cases:
            with self.subTest(reason), self.assertRaisesRegex(ValueError, reason):
                Aligner(reference, **{name: reference if value == "same" else value for name, value in arguments.items()})
        self.assertRaises(TypeError, Aligner)

    def test_an_unreadable_reference_warns_and_is_false(self) -> None:
        for path in str(self.folder / "missing.fa"), self.write("empty.fa", ""), self.write("cut.fq", "@r\nACGT\n+\nII"):
            with self.subTest(path):
                with self.assertWarnsRegex(RuntimeWarning, path):
                    aligner = Aligner(path)
                self.assertEqual((bool(aligner), list(aligner.map(READ)), aligner.seq("r"), aligner.seq_names, aligner.n_seq),
                                 (False, [], None, None, 0))


class Mapping(TestWithFiles):
    def test_a_hit_has_the_right_values(self) -> None:
        hits = Aligner(seq=BASES).map(revcomp(BASES[100:400] + BASES[403:600] + "NN"), buf=ThreadBuffer(), cs=True, MD=True)
        deleted = BASES[400:403]
        self.assertEqual(described(hits), [{
            "ctg": "N/A", "ctg_len": 20_000, "r_st": 100, "r_en": 600, "q_st": 2, "q_en": 499, "strand": -1, "trans_strand": 0, "mapq": 60,
            "mlen": 497, "blen": 500, "NM": 3, "is_primary": True, "read_num": 1, "cigar": [[300, 0], [3, 2], [197, 0]],
            "cigar_str": "300M3D197M", "cs": f":300-{deleted.lower()}:197", "MD": f"300^{deleted}197",
            "str": f"2\t499\t-\tN/A\t20000\t100\t600\t497\t500\t60\ttp:A:P\tts:A:.\tcg:Z:300M3D197M\tcs:Z::300-{deleted.lower()}:197",
        }])

    def test_what_is_no_letter_counts_as_n(self) -> None:
        aligner = Aligner(seq=BASES)
        expected = described(aligner.map(READ[:200] + "NNNN" + READ[204:], cs=True))
        self.assertEqual(described(aligner.map(READ[:200].lower() + "-\0é\n" + READ[204:], cs=True)), expected)
        self.assertEqual(expected[0]["q_en"], len(READ))

    def test_a_second_mate_is_counted_as_it_was_given(self) -> None:
        for preset in "sr", "map-ont", "splice:sr":
            hits = Aligner(seq=BASES, preset=preset).map(BASES[100:250], "N" * 30 + revcomp(BASES[400:560]), cs=True)
            self.assertEqual([(hit.read_num, hit.strand, hit.q_st, hit.q_en, hit.r_st, hit.cs) for hit in hits],
                             [(1, 1, 0, 150, 100, ":150"), (2, -1, 30, 190, 400, ":160")])

    def test_a_batch_gives_what_single_calls_give(self) -> None:
        aligner = Aligner(GENOME)
        reads: list[str | tuple[str, str]] = ["", *NOISY_READS, READ, (NOISY_READS[0][:300], revcomp(NOISY_READS[0][400:700]))]
        expected = [described(aligner.map(*((read, None) if isinstance(read, str) else read), cs=True, MD=True)) for read in reads]
        for threads in 1, 4:
            self.assertEqual([described(hits) for hits in aligner.map_batch(iter(reads), True, True, threads)], expected)
        self.assertEqual(aligner.map_batch([]), [])
        self.assertRaisesRegex(ValueError, "one thread", aligner.map_batch, [READ], n_threads=0)
        self.assertRaises(TypeError, aligner.map_batch, READ)

    def test_a_batch_of_several_calls_keeps_its_order(self) -> None:
        starts = [37 * number % 10_000 for number in range(900)]
        found = Aligner(seq=BASES, preset="map-hifi").map_batch((BASES[start:start + 10_000] for start in starts), n_threads=1)
        self.assertEqual([hits[0].r_st for hits in found], starts)

    def test_threads_share_an_aligner(self) -> None:
        aligner = Aligner(GENOME)
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda read: described(aligner.map(read)), NOISY_READS))
        self.assertEqual(found, [described(aligner.map(read)) for read in NOISY_READS])

    def test_other_threads_run_during_a_call(self) -> None:
        aligner, read, finished = Aligner(GENOME), "".join(NOISY_READS), threading.Event()

        def work() -> None:
            while not finished.is_set() and time.process_time() < deadline:
                list(aligner.map(read))

        # With switches this rare, the worker lets this thread run only where it releases the GIL itself.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        deadline = time.process_time() + 20
        worker = threading.Thread(target=work)
        worker.start()
        was_mapping = worker.is_alive()
        finished.set()
        worker.join()
        self.assertTrue(was_mapping)

    def test_hits_outlive_their_aligner_and_can_be_pickled(self) -> None:
        aligner = Aligner(seq=BASES)
        expected, hits = described(aligner.map(READ, cs=True)), list(aligner.map(READ, cs=True))
        self.assertRaises(TypeError, copy.copy, aligner)
        del aligner
        gc.collect()
        self.assertEqual(described(pickle.loads(pickle.dumps(hits))), expected)


class SavedIndex(TestWithFiles):
    def test_it_is_mapped_from_its_file_until_the_aligner_goes(self) -> None:
        saved = self.folder / "saved.idx"
        built = Aligner(GENOME, fn_idx_out=saved)
        opened = Aligner(saved)
        self.assertEqual([described(opened.map(read)) for read in NOISY_READS], [described(built.map(read)) for read in NOISY_READS])
        self.assertEqual(opened.seq("chr1"), reads_of(GENOME)[0].upper())
        self.assertIn(str(saved), Path("/proc/self/maps").read_text())
        del opened
        self.assertNotIn(str(saved), Path("/proc/self/maps").read_text())

    def test_one_from_the_command_line_brings_its_seeds(self) -> None:
        subprocess.run([BLEND, "-k21", "-w7", "-d", self.folder / "saved.idx", GENOME], check=True, capture_output=True)
        with self.assertWarnsRegex(RuntimeWarning, "was indexed with"):
            aligner = Aligner(self.folder / "saved.idx")
        self.assertEqual((aligner.k, aligner.w), (21, 7))

    def test_one_that_cannot_be_written_leaves_the_aligner_working(self) -> None:
        with self.assertWarnsRegex(RuntimeWarning, "absent/saved.idx.*not saved"):
            aligner = Aligner(GENOME, fn_idx_out=self.folder / "absent/saved.idx")
        self.assertTrue(list(aligner.map(NOISY_READS[0])))

    def test_a_name_that_minimap2_would_trust_has_a_warning(self) -> None:
        with self.assertWarnsRegex(RuntimeWarning, "saved.mmi is in Blend's format") as caught:
            Aligner(GENOME, fn_idx_out=self.folder / "saved.mmi")
        self.assertEqual(caught.filename, __file__)
        self.assertTrue(Aligner(self.folder / "saved.mmi"))

    def test_saving_leaves_the_programs_signals_alone(self) -> None:
        run_python("""if True:
            import ctypes, signal, sys, blend_mapper
            def handlers():
                actions = [ctypes.create_string_buffer(256) for _ in range(6)]
                for name, action in zip("INT TERM HUP QUIT CHLD PIPE".split(), actions):
                    assert ctypes.CDLL(None).sigaction(signal.Signals["SIG" + name], None, action) == 0
                return [action[:8] for action in actions]
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            before = handlers()
            assert blend_mapper.Aligner(sys.argv[1], fn_idx_out=sys.argv[2])
            assert handlers() == before""", GENOME, self.folder / "saved.idx")


class Installation(TestWithFiles):
    def test_the_executable_has_the_modules_version(self) -> None:
        self.assertEqual(subprocess.check_output([BLEND, "--version"], text=True), __version__ + "\n")

    def test_as_mappy_writes_a_module_and_spares_a_foreign_one(self) -> None:
        command = [sys.executable, "-m", "blend_mapper", "--as-mappy", str(self.folder / "new")]
        for _ in range(2):
            subprocess.run(command, check=True)
        code = "import sys; sys.path.insert(0, sys.argv[1]); import mappy; print(mappy.Aligner.__module__, mappy.__version__)"
        self.assertEqual(run_python(code, self.folder / "new"), f"blend_mapper._aligner 2.30+blend{__version__}\n")

        foreign = Path(self.write("new/mappy.py", "mine"))
        refusal = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((refusal.returncode, refusal.stderr.count("\n"), foreign.read_text()), (1, 1, "mine"))
