"""Parses FASTA and FASTQ. A loop over the lines is slow in Python, so regular text is cut up a block at a time.

The library does that for FASTQ, and the methods of str for FASTA.
From the first block that is not regular, the rest is read line by line. Only that way words errors.
"""

from __future__ import annotations

import ctypes
import itertools
import pickle
import re
from collections.abc import Iterator, Sequence
from typing import Optional

from ._native import library

# Names, bases, qualities, and on request comments.
Columns = list[Sequence[Optional[str]]]

_SPACE = re.compile(r"\s", re.ASCII)

# What the slow way treats specially, among the characters of ASCII: in a header, and in bases.
_ODD_SPACES = "\t\v\f"
_NO_BASES = ">@+ \t\v\f\x1c\x1d\x1e\x1f"

# The whole records, and the text that is left.
_Split = tuple[Columns, str]


def batches(blocks: Iterator[str], with_comments: bool) -> Iterator[Columns]:
    held: list[str] = []
    split_fastq = _FastqSplitter()
    for block in blocks:
        held.append(block)
        # A long record is joined and split only once.
        is_fasta = held[0].startswith(">")
        if (">" if is_fasta else "\n") not in block:
            continue
        split = _split_fasta("".join(held), with_comments) if is_fasta else split_fastq("".join(held), with_comments)
        if split is None:
            break
        columns, rest = split
        held = [rest] if rest else []
        yield columns
    for record in _records(_lines(itertools.chain(held, blocks))):
        yield [[field] for field in record[:4 if with_comments else 3]]


class _FastqSplitter:
    """For records of four lines. It keeps its buffer from block to block."""

    def __init__(self) -> None:
        self._pickled = ctypes.create_string_buffer(0)

    def __call__(self, text: str, with_comments: bool) -> _Split | None:
        # pickle decodes with this handler.
        encoded = text.encode(errors="surrogatepass")
        if len(self._pickled) < 3 * len(encoded) + 3:
            self._pickled = ctypes.create_string_buffer(4 * len(encoded) + 3)
        used = library.blend_private_pickle_fastq(encoded, len(encoded), bool(with_comments), self._pickled)
        if used < 0:
            return None
        fields, width = pickle.loads(self._pickled), 4 if with_comments else 3
        return [fields[column::width] for column in range(width)], encoded[used:].decode(errors="surrogatepass")


def _split_fasta(text: str, with_comments: bool) -> _Split | None:
    *records, rest = text[1:].split("\n>")
    parts = [record.partition("\n") for record in records]
    bases = [lines.replace("\n", "") for _, _, lines in parts]
    if not _are_plain(bases):
        return None
    names, comments = _split_headers([header for header, _, _ in parts], with_comments)
    return [names, bases, [None] * len(bases), *comments], ">" + rest


def _are_plain(bases: list[str]) -> bool:
    letters = "".join(bases)
    return letters.isascii() and not any(map(letters.__contains__, _NO_BASES))


def _split_headers(headers: list[str], with_comments: bool) -> tuple[list[str], Columns]:
    text = "".join(headers)
    if any(map(text.__contains__, _ODD_SPACES)):
        parts = list(map(_partition, headers))
    elif with_comments:
        parts = [header.partition(" ") for header in headers]
    else:
        return [header.partition(" ")[0] for header in headers] if " " in text else headers, []
    return [name for name, _, _ in parts], [[comment or None for _, _, comment in parts]] if with_comments else []


def _partition(header: str) -> tuple[str, str, str]:
    """At the first white space of any kind."""
    space = _SPACE.search(header)
    return header.partition(space[0] if space else " ")


def _lines(blocks: Iterator[str]) -> Iterator[str]:
    """With their ends, so that none is empty."""
    held: list[str] = []
    for block in blocks:
        *whole, rest = block.split("\n")
        for line in whole:
            yield "".join([*held, line, "\n"])
            held = []
        held.append(rest)
    yield "".join(held)


def _records(lines: Iterator[str]) -> Iterator[tuple[str, str, str | None, str | None]]:
    line = next(lines, "")
    while line:
        if line.isspace():
            line = next(lines, "")
            continue
        if line[0] not in ">@":
            raise ValueError("it starts with neither > nor @, as FASTA and FASTQ do")
        is_fastq = line[0] == "@"
        name, _, comment = _partition(line[1:].removesuffix("\n"))
        parts = []
        while (line := next(lines, "")) and line[0] not in ">@+":
            parts.append(line.rstrip())
        bases, qualities = "".join(parts), ""
        if line.startswith("+"):
            # Qualities may start with any of those three characters, so only their number tells where they end.
            while len(qualities) < len(bases) and (line := next(lines, "")):
                qualities += line.rstrip()
            line = next(lines, "")
        if (is_fastq or qualities) and len(qualities) != len(bases):
            raise ValueError(f"{name} has {len(bases)} bases and {len(qualities)} qualities")
        yield name, bases, qualities or None, comment or None
