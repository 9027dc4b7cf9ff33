"""mappy's helpers, which need no index."""

from __future__ import annotations

import os
import zlib
from collections.abc import Iterator
from typing import Literal, overload

from ._fastx import batches
from ._text import text_blocks

_COMPLEMENTS = bytes.maketrans(b"ACGTURYKMBDHVacgturykmbdhv", b"TGCAAYRMKVHDBtgcaayrmkvhdb")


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
    with open(0, "rb", closefd=False) if fn == "-" else open(fn, "rb") as file:
        count = 0
        try:
            for columns in batches(text_blocks(file), read_comment):
                yield from zip(*columns)
                count += len(columns[0])
        except (ValueError, zlib.error) as fault:
            raise ValueError(f"{os.fspath(fn)}: record {count + 1}: {fault}") from None
