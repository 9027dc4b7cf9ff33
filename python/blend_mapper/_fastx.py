"""Parses FASTA and FASTQ. A loop over the lines is slow in Python, so regular text is cut up by the methods of str, a block at a time.

From the first block that is not regular, the rest is read line by line. Only that way words errors.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Optional

# Names, bases, qualities, and on request comments.
Columns = list[Sequence[Optional[str]]]

_SPACE = re.compile(r"\s", re.ASCII)

# What the slow way treats specially, among the characters of ASCII: in a header, and in bases.
_ODD_SPACES = "\t\v\f"
_NO_BASES = ">@+ \t\v\f\x1c\x1d\x1e\x1f"

# From this mean length on, judged by so many characters, a loop over the lines is the faster way.
_LONG_LINE, _SAMPLE = 250, 3000


def batches(blocks: Iterator[str], with_comments: bool) -> Iterator[Columns]:
    held: list[str] = []
    for block in blocks:
        held.append(block)
        # A long record is joined and split only once.
        is_fasta = held[0].startswith(">")
        if (">" if is_fasta else "\n") not in block:
            continue
        split = (_split_fasta if is_fasta else _split_fastq)("".join(held))
        if split is None:
            break
        headers, bases, qualities, rest = split
        held = [rest] if rest else []
        names, comments = _split_headers(headers, with_comments)
        yield [names, bases, qualities, *comments]
    for record in _records(_lines(itertools.chain(held, blocks))):
        yield [[field] for field in record[:4 if with_comments else 3]]


# The whole records' headers without their mark, their bases and their qualities; and the text that is left.
_Split = tuple[list[str], list[str], Sequence[Optional[str]], str]


def _split_fastq(text: str) -> _Split | None:
    """For records of four lines."""
    lines = _split_lines(text)
    end = (len(lines) - 1) // 4 * 4
    headers, bases, pluses, qualities = lines[0:end:4], lines[1:end:4], lines[2:end:4], lines[3:end:4]
    marked = "\n".join(["", *headers]).split("\n@")
    is_regular = (
        len(marked) == len(headers) + 1 and all(plus[:1] == "+" for plus in set(pluses))
        and [*map(len, bases)] == [*map(len, qualities)] and all(bases) and _are_plain(bases)
    )
    return (marked[1:], bases, qualities, "\n".join(lines[end:])) if is_regular else None


def _split_lines(text: str) -> list[str]:
    # split looks at one character at a time, and find at many.
    if text.count("\n", 0, _SAMPLE) * _LONG_LINE > _SAMPLE:
        return text.split("\n")
    lines, start = [], 0
    while (end := text.find("\n", start)) >= 0:
        lines.append(text[start:end])
        start = end + 1
    return [*lines, text[start:]]


def _split_fasta(text: str) -> _Split | None:
    *records, rest = text[1:].split("\n>")
    parts = [record.partition("\n") for record in records]
    bases = [lines.replace("\n", "") for _, _, lines in parts]
    return ([header for header, _, _ in parts], bases, [None] * len(bases), ">" + rest) if _are_plain(bases) else None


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
