"""fastx_read on files that are odd or damaged. test_beside_mappy.py has the usual ones."""

import gzip
import subprocess
import sys

from blend_mapper import fastx_read
from support import TestWithFiles, random_bases

FASTQ = b"@a one\nACGT\n+\n@III\n@b\nGG\n+b\n+I\n"
RECORDS = [("a", "ACGT", "@III"), ("b", "GG", "+I")]
MEMBERS = gzip.compress(FASTQ[:9]) + b"\0\0" + gzip.compress(FASTQ[9:]) + b"\n"


class Reading(TestWithFiles):
    def test_every_form_gives_the_same_records(self) -> None:
        for content in FASTQ[:-1], FASTQ.replace(b"\n", b"\r\n"), b"\xef\xbb\xbf\n" + FASTQ + b"\n\n", gzip.compress(FASTQ), MEMBERS:
            with self.subTest(content):
                self.assertEqual(list(fastx_read(self.write("reads", content))), RECORDS)

    def test_records_are_whole_across_blocks_and_after_an_irregular_one(self) -> None:
        bases = random_bases(400_000)
        records = [(f"r{number}", bases[number:number + (300_000 if number == 7 else 150)], f"c {number}") for number in range(3000)]
        for folded in -1, 2000:
            fasta, fastq = "", ""
            for number, (name, read, comment) in enumerate(records):
                lines = [read[:70], read[70:]] if number == folded else [read]
                fasta += f">{name} {comment}\n" + "".join(line + " " * (number == folded) + "\n" for line in lines)
                fastq += "\n".join([f"@{name}\t{comment}", *lines, "+", *("@" * len(line) for line in lines), ""])
            for text, qualities in (fasta, ""), (fastq, "@"):
                expected = [(name, read, qualities * len(read) or None, comment) for name, read, comment in records]
                for content in text.encode(), gzip.compress(text.encode(), 1):
                    self.assertTrue(list(fastx_read(self.write("reads", content), read_comment=True)) == expected)

    def test_headers_of_fastq_are_cut_at_their_first_white_space(self) -> None:
        for header, name, comment in [
            (b"", "", None), (b"a ", "a", None), (b" c", "", "c"), (b"a\tb c", "a", "b c"), (b"a  b", "a", " b"),
            ("é ü".encode(), "é", "ü"), (b"a\xff b\0c", "a\udcff", "b\0c"),
        ]:
            with self.subTest(header):
                path = self.write("reads", 30_000 * (b"@" + header + b"\nA\n+\nI\n"))
                self.assertTrue(list(fastx_read(path, read_comment=True)) == 30_000 * [(name, "A", "I", comment)])
                self.assertTrue(list(fastx_read(path)) == 30_000 * [(name, "A", "I")])

    def test_odd_records_of_fastq_are_read_line_by_line(self) -> None:
        for odd, record in (b"@e\n\n+\n\n", ("e", "", None)), (b"@s\nAC \n+\nII \n", ("s", "AC", "II")), (b">f\nAC\n", ("f", "AC", None)):
            with self.subTest(odd):
                self.assertEqual(list(fastx_read(self.write("reads", FASTQ + odd + FASTQ))), [*RECORDS, record, *RECORDS])

    def test_a_dash_is_standard_input(self) -> None:
        code = "import blend_mapper; print(list(blend_mapper.fastx_read('-')))"
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code], input=gzip.compress(FASTQ)).decode(), f"{RECORDS}\n")

    def test_damage_names_the_file_and_the_record(self) -> None:
        for content, reason in [
            (FASTQ[:-2], "record 2: b has 2 bases and 1 qualities"), (FASTQ[:-6], "record 2: b has 2 bases and 0 qualities"),
            (b"ACGT\n", "record 1: it starts with neither"), (gzip.compress(FASTQ)[:-12], r"record \d: the gzip data is truncated"),
        ]:
            with self.subTest(reason), self.assertRaisesRegex(ValueError, "reads: " + reason):
                list(fastx_read(self.write("reads", content)))
        with self.assertRaisesRegex(ValueError, "reads: record 20001: c has 1 bases and 2"):
            list(fastx_read(self.write("reads", 10_000 * FASTQ + b"@c\nA\n+\nII\n" + FASTQ)))
        self.assertRaises(FileNotFoundError, list, fastx_read(self.folder / "missing"))
