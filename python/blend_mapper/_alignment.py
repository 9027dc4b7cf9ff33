"""One hit, under mappy's names."""

from __future__ import annotations

from ctypes import string_at

from ._native import CS, DS


class Alignment:
    """Where a stretch of a read lies on a target. Positions count from 0, and ends are exclusive."""

    __slots__ = (
        "ctg", "ctg_len", "r_st", "r_en", "q_st", "q_en", "strand", "trans_strand", "mapq", "mlen", "blen", "NM",
        "is_primary", "read_num", "cs", "ds", "MD", "_cigar",
    )

    def __init__(self, hit: tuple[int, ...], ctg: str, ctg_len: int, tags: int) -> None:
        """Copies a blend_hit, whose memory must still be there."""
        (_, self.read_num, _, self.q_st, self.q_en, self.r_st, self.r_en, self.strand, self.trans_strand, is_primary,
         self.mapq, self.mlen, self.blen, self.NM, _, cigar_count, cigar, cs, md) = hit
        self.ctg = ctg
        self.ctg_len = ctg_len
        self.is_primary = is_primary == 1
        # The library gives one of the two, and cs is ds without its brackets.
        differences = string_at(cs).decode() if cs else ""
        self.cs = differences.replace("[", "").replace("]", "") if tags & CS else ""
        self.ds = differences if tags & DS else ""
        self.MD = string_at(md).decode() if md else ""
        # Left packed until it is asked for: a noisy read has thousands of operations, and most programs look at none.
        self._cigar: bytes | list[list[int]] = string_at(cigar, 4 * cigar_count)

    @property
    def cigar(self) -> list[list[int]]:
        """A [length, operation] for each operation, which is numbered as in BAM."""
        if isinstance(self._cigar, bytes):
            self._cigar = [[packed >> 4, packed & 15] for packed in memoryview(self._cigar).cast("I")]
        return self._cigar

    @property
    def cigar_str(self) -> str:
        """The CIGAR along the target, without clips."""
        if isinstance(self._cigar, bytes):
            return "".join(map(_SPELLINGS.__getitem__, memoryview(self._cigar).cast("I")))
        return "".join([_SPELLINGS[length << 4 | operation] for length, operation in self._cigar])

    def __str__(self) -> str:
        """PAF without its first two columns."""
        columns = [
            self.q_st, self.q_en, "+" if self.strand > 0 else "-", self.ctg, self.ctg_len, self.r_st, self.r_en,
            self.mlen, self.blen, self.mapq,
            "tp:A:P" if self.is_primary else "tp:A:S", "ts:A:" + ".+-"[self.trans_strand], "cg:Z:" + self.cigar_str,
        ]
        columns += [f"{tag}:Z:{value}" for tag, value in [("cs", self.cs), ("ds", self.ds), ("MD", self.MD)] if value]
        return "\t".join(map(str, columns))


class _Spellings(dict[int, str]):
    """The text of packed operations. The short ones, which are nearly all, are remembered."""

    def __missing__(self, packed: int) -> str:
        text = f"{packed >> 4}{'MIDNSHP=X'[packed & 15]}"
        if packed >> 4 < 4096:
            self[packed] = text
        return text


_SPELLINGS = _Spellings()
