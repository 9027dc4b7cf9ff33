"""What the scripts in this folder share. `benchmarks/compare some-name` runs some_name.py, which prints Markdown tables.

The first line of a script's docstring is what `benchmarks/compare --list` says of it. With `--write`, its first table
replaces whatever stands between these two lines in README.md or a page of docs/, and its second that after `some-name 2`:

    <!-- benchmarks/compare some-name -->
    <!-- end -->
"""

import argparse
import gzip
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, NoReturn

ROOT = Path(__file__).resolve().parents[2]
THREADS = 2

Command = Sequence[str | int | float | Path]


def fail(message: str) -> NoReturn:
    sys.exit(f"compare: {message}")


def require(program: str, package: str | None = None) -> str:
    """The full path of a program, or an exit that names the Debian package which holds it."""
    return os.path.abspath(shutil.which(program) or fail(f"{program} is missing: apt-get install {package or program}"))


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    """A parser with `--blend EXE`, to which a script may add its own options."""
    def executable(path: str) -> str:
        return os.path.abspath(shutil.which(path) or fail(f"{path} is missing: run scripts/build, or give --blend"))

    name = Path(sys.argv[0]).stem.replace("_", "-")
    parser = argparse.ArgumentParser(prog=f"benchmarks/compare {name}", description=description)
    parser.add_argument("--blend", metavar="EXE", type=executable, default=str(ROOT / "bin/blend"), help="default: bin/blend")
    return parser


def cache_folder(name: str) -> Path:
    """A folder for inputs that are kept between runs, beside Debian's examples."""
    caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    folder = Path(os.environ.get("BLEND_BENCHMARK_CACHE") or caches / "blend-benchmarks").absolute() / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A folder for outputs, which is removed afterwards."""
    with tempfile.TemporaryDirectory(dir=cache_folder("scratch")) as folder:
        yield Path(folder)


@contextmanager
def completed(path: Path) -> Iterator[Path]:
    """A name to write to, which becomes `path` only on success, so that the cache never holds half a file."""
    partial = path.with_name(f"partial-{os.getpid()}-{path.name}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def debian_examples(package: str) -> Path:
    """The root of an unpacked Debian package: its files are under usr/share."""
    return Path(output_of([ROOT / "benchmarks/debian-examples", package]).strip())


class Run(NamedTuple):
    """What a command took, and what it wrote to stderr."""

    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float
    log: str


def run(command: Command, stdout: Path | None = None) -> Run:
    """Runs and times a command, and exits if it fails. Its output goes to the file `stdout`, or nowhere."""
    with tempfile.NamedTemporaryFile("r") as record, open(stdout or os.devnull, "wb") as output:
        # Through GNU time, because Linux starts a child's peak memory at that of its parent.
        log = _checked([require("time"), "-f", "%U %S %e %M", "-o", record.name], command, output).stderr
        user, system, wall, kilobytes = map(float, record.read().split())
    return Run(user + system, wall, kilobytes / 1024, log)


def output_of(command: Command) -> str:
    """What a command prints. Exits if it fails."""
    return _checked([], command, subprocess.PIPE).stdout


def _checked(wrapper: list[str], command: Command, output: IO[bytes] | int) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in command]
    if not shutil.which(words[0]):
        fail(f"{words[0]} is missing")
    result = subprocess.run(wrapper + words, stdout=output, stderr=subprocess.PIPE, text=True, errors="replace")
    if result.returncode != 0:
        fail("\n".join([f"exit code {result.returncode} from {shlex.join(words)}", *result.stderr.splitlines()[-10:]]))
    return result


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> None:
    """Prints a Markdown table and a blank line. Columns after the first `text_columns` are set flush right."""
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells) + " |"

    rule = "|" + "---|" * text_columns + "--:|" * (len(header) - text_columns)
    print(line(header), rule, *map(line, rows), "", sep="\n", flush=True)


def open_text(path: Path) -> IO[str]:
    return gzip.open(path, "rt") if path.suffix == ".gz" else open(path)


def read_sequences(path: Path) -> Iterator[tuple[str, str]]:
    """The name and bases of each record of FASTA, or of FASTQ with four lines to a record. Either may be gzipped."""
    with open_text(path) as lines:
        header = lines.readline()
        while header:
            name = header[1:].split()[0]
            if header.startswith("@"):
                bases, _, _, header = (lines.readline() for _ in range(4))
                yield name, bases.rstrip()
                continue
            parts = []
            while (header := lines.readline()) and not header.startswith(">"):
                parts.append(header.rstrip())
            yield name, "".join(parts)


def write_fasta(path: Path, records: Iterable[tuple[str, str]]) -> None:
    with completed(path) as partial, open(partial, "w") as output:
        output.writelines(f">{name}\n{bases}\n" for name, bases in records)


_COMPLEMENTS = str.maketrans("ACGTacgt", "TGCAtgca")


def reverse_complement(bases: str) -> str:
    return bases.translate(_COMPLEMENTS)[::-1]


class Paf(NamedTuple):
    """A line of PAF. `tags` maps a name such as "tp" to its value as text."""

    query: str
    query_length: int
    query_start: int
    query_end: int
    strand: str
    target: str
    target_length: int
    target_start: int
    target_end: int
    matches: int
    block_length: int
    mapq: int
    tags: dict[str, str]


def read_paf(path: Path) -> Iterator[Paf]:
    with open_text(path) as lines:
        for line in lines:
            cells = line.rstrip("\n").split("\t")
            yield Paf(
                cells[0], int(cells[1]), int(cells[2]), int(cells[3]), cells[4],
                cells[5], int(cells[6]), int(cells[7]), int(cells[8]),
                int(cells[9]), int(cells[10]), int(cells[11]), {tag[:2]: tag[5:] for tag in cells[12:]})
