"""Turns mappy's arguments into the words of the command line that mean the same."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from typing import SupportsIndex

# The bits of extra_flags that change hits. Their values are those of minimap.h.
_FLAG_WORDS = {
    0x1: "-D",
    0x2: "--dual=no",
    0x80: "--splice",
    0x400: "--no-long-join",
    0x1000: "--sr",
    0x20000: "--pairing=no",
    0x40000: "--splice-flank=yes",
    0x100000: "--for-only",
    0x200000: "--rev-only",
    0x800000: "-P",
    0x4000000: "--eqx",
    0x10000000: "--no-end-flt",
    0x20000000: "--hard-mask-level",
    0x80000000: "--rmq=yes",
    0x400000000: "--no-hash-name",
    0x800000000: "-J0",
    0x4000000000: "--pairing=weak",
    0x8000000000: "--sr=rna",
}

# Two bits choose the strands on which splice signals are looked for.
_SPLICE_STRANDS = {0x100: "-uf", 0x200: "-ur", 0x300: "-ub"}

# These change nothing in mappy either: it always aligns, and the rest is how minimap2 reads, sorts and prints.
_IDLE_FLAGS = sum([
    0x4, 0x8, 0x10, 0x20, 0x40, 0x800, 0x2000, 0x4000, 0x8000, 0x10000, 0x80000, 0x400000, 0x1000000, 0x2000000, 0x8000000,
    0x40000000, 0x1000000000, 0x2000000000, 0x10000000000,
])


def text_of(value: object) -> str:
    """Anything with __index__ counts as its number: NumPy's integers, and also enums and True, whose own text is no number."""
    return str(operator.index(value) if hasattr(value, "__index__") else value)


def value_words(values: Mapping[str, object]) -> list[str]:
    return [word for flag, value in values.items() if value is not None for word in (flag, text_of(value))]


def flag_words(flags: SupportsIndex | None) -> list[str]:
    if not flags:
        return []
    extra_flags = operator.index(flags)
    if unknown := extra_flags & ~(sum(_FLAG_WORDS) | max(_SPLICE_STRANDS) | _IDLE_FLAGS):
        raise ValueError(f"extra_flags: Blend has nothing like {unknown:#x}")
    words = [word for bit, word in _FLAG_WORDS.items() if extra_flags & bit]
    if strands := extra_flags & max(_SPLICE_STRANDS):
        words.append(_SPLICE_STRANDS[strands])
    return words


def scoring_words(numbers: Sequence[SupportsIndex] | None) -> list[str]:
    if numbers is None:
        return []
    scoring = list(map(text_of, numbers))
    if len(scoring) not in (4, 6, 7):
        raise ValueError(f"scoring must have 4, 6 or 7 numbers, not {len(scoring)}")
    match, mismatch, gap_open, gap_extension = scoring[:4]
    long_open, long_extension = scoring[4:6] if len(scoring) > 4 else scoring[2:4]
    words = [f"-A{match}", f"-B{mismatch}", f"-O{gap_open},{long_open}", f"-E{gap_extension},{long_extension}"]
    return words + [f"--score-N={cost}" for cost in scoring[6:]]
