"""fastx_read on files that are odd or damaged. test_beside_mappy.py has the usual ones."""

import gzip
import subprocess
import sys

from blend_mapper import fastx_read
from support import TestWithFiles

FASTQ = b"@a one\nACGT\n+\n@III\n@b\nGG\n+b\n+I\n"
RECORDS = [("a", "ACGT", "@III"), ("b", "GG", "+I")]


class Reading(TestWithFiles):
    def test_every_form_gives_the_same_records(self) -> None:
        for content in FASTQ[:-1], FASTQ.replace(b"\n", b"\r\n"), b"\xef\xbb\xbf\n" + FASTQ + b"\n\n", gzip.compress(FASTQ):
            with self.subTest(content):
                self.assertEqual(list(fastx_read(self.write("reads", content))), RECORDS)

    def test_a_dash_is_standard_input(self) -> None:
        code = "import blend_mapper; print(list(blend_mapper.fastx_read('-')))"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code], input=gzip.compress(FASTQ)).decode(), f"{RECORDS}\n")

    def test_damage_names_the_file_and_the_record(self) -> None:
        for content, reason in [
            (FASTQ[:-2], "record 2: b has 2 bases and 1 qualities"), (FASTQ[:-6], "record 2: b has 2 bases and 0 qualities"),
            (b"ACGT\n", "record 1: it starts with neither"), (gzip.compress(FASTQ)[:-12], r"record \d: Compressed file ended"),
        ]:
            with self.subTest(reason), self.assertRaisesRegex(ValueError, "reads: " + reason):
                list(fastx_read(self.write("reads", content)))
        self.assertRaises(FileNotFoundError, list, fastx_read(self.folder / "missing"))
