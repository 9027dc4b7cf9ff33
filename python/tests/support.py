"""What the tests share. They run on the installed module: see tests/end-to-end.d/wheel.sh."""

import random
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import blend_mapper

DATA = Path(__file__).resolve().parents[2] / "data"
GENOME = DATA / "genome.fa"

# The wheel installs it beside the interpreter.
BLEND = Path(sys.executable).with_name("blend")

ATTRIBUTES = (
    "ctg", "ctg_len", "r_st", "r_en", "q_st", "q_en", "strand", "trans_strand", "mapq", "mlen", "blen", "NM", "is_primary", "read_num",
    "cigar", "cigar_str", "cs", "MD",
)


def random_bases(length: int, seed: int = 1) -> str:
    return "".join(random.Random(seed).choices("ACGT", k=length))


def reads_of(path: Path) -> list[str]:
    return [bases for _, bases, _ in blend_mapper.fastx_read(path)]


def described(hits: Iterable[Any]) -> list[dict[str, Any]]:
    """mappy 2.24 has no ds, and leaves MD out of a hit's text."""
    return [{"str": str(hit).partition("\tMD:Z:")[0], **{name: getattr(hit, name) for name in ATTRIBUTES}} for hit in hits]


def run_python(code: str, *arguments: object) -> str:
    """For what could crash or hang the interpreter. Returns what it printed."""
    return subprocess.run([sys.executable, "-c", code, *map(str, arguments)], check=True, stdout=subprocess.PIPE, text=True,
                          timeout=300).stdout


class TestWithFiles(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content: str | bytes) -> str:
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(self.folder / name)

    def fasta(self, name: str, records: dict[str, str]) -> str:
        return self.write(name, "".join(f">{title}\n{bases}\n" for title, bases in records.items()))
