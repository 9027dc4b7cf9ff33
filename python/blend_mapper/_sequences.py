"""mappy's helpers, which need no index."""

from __future__ import annotations

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Literal, overload

_COMPLEMENTS = bytes.maketrans(b"ACGTURYKMBDHVacgturykmbdhv", b"TGCAAYRMKVHDBtgcaayrmkvhdb")
_HEADER = re.compile(r"[>@](\S*)\s?(.*)", re.ASCII)
_GZIP_FIRST_BYTE = b"\x1f"


def revcomp(seq: str | bytes) -> str:
    """The reverse complement. It knows the IUPAC codes and U, keeps the case, and leaves any other character as it is."""
    return (seq if isinstance(seq, bytes) else seq.encode()).translate(_COMPLEMENTS).decode()[::-1]


@overload
def fastx_read(fn: str | os.PathLike[str], read_comment: Literal[False] = False) -> Iterator[tuple[str, str, str | None]]: ...
@overload
def fastx_read(fn: str | os.PathLike[str], read_comment: Literal[True]) -> Iterator[tuple[str, str, str | None, str | None]]: ...
@overload
def fastx_read(fn: str | os.PathLike[str], read_comment: bool) -> Iterator[tuple[str | None, ...]]: ...


def fastx_read(fn: str | os.PathLike[str], read_comment: bool = False) -> Iterator[tuple[str | None, ...]]:
    """Yields the name, bases and qualities of each record of FASTA or FASTQ, and on request its comment. What is absent is None.

    The file may be gzipped, and "-" is standard input. One that cannot be opened raises OSError, and a damaged one ValueError.
    """
    with ExitStack() as stack:
        file = stack.enter_context(open(0, "rb", closefd=False) if fn == "-" else open(fn, "rb"))
        content: IO[bytes] = gzip.open(file) if file.peek(1)[:1] == _GZIP_FIRST_BYTE else file  # type: ignore[assignment]
        lines = stack.enter_context(io.TextIOWrapper(content, encoding="utf-8-sig", errors="surrogateescape"))
        count = 0
        try:
            for count, record in enumerate(_records(lines), 1):
                yield record if read_comment else record[:3]
        except (ValueError, EOFError, zlib.error, gzip.BadGzipFile) as fault:
            raise ValueError(f"{os.fspath(fn)}: record {count + 1}: {fault}") from None


def _records(lines: IO[str]) -> Iterator[tuple[str, str, str | None, str | None]]:
    line = lines.readline()
    while line:
        if line.isspace():
            line = lines.readline()
            continue
        header = _HEADER.match(line)
        if not header:
            raise ValueError("it starts with neither > nor @, as FASTA and FASTQ do")
        is_fastq = line[0] == "@"
        parts = []
        while (line := lines.readline()) and line[0] not in ">@+":
            parts.append(line.rstrip())
        bases, qualities = "".join(parts), ""
        if line.startswith("+"):
            # Qualities may start with any of those three characters, so only their number tells where they end.
            while len(qualities) < len(bases) and (line := lines.readline()):
                qualities += line.rstrip()
            line = lines.readline()
        if (is_fastq or qualities) and len(qualities) != len(bases):
            raise ValueError(f"{header[1]} has {len(bases)} bases and {len(qualities)} qualities")
        yield header[1], bases, qualities or None, header[2] or None
