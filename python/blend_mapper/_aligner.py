"""An index, and the mapping of reads to it."""

from __future__ import annotations

import ctypes
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NoReturn

from . import _native
from ._alignment import Alignment
from ._native import HIT, Query, last_error, library, strings
from ._options import flag_words, scoring_words

# What map_batch hands to each thread at a time. Python sees Ctrl-C only between such calls, which take a fraction of a second.
_BASES_PER_CALL = 4_000_000

# Some programs index a short sequence for each read, and starting threads would take longer than that does.
_BASES_WORTH_THREADS = 1_000_000


class ThreadBuffer:
    """Accepted by `Aligner.map` for mappy's sake. It holds nothing, because an aligner keeps scratch memory for each thread itself."""


class Aligner:
    """A reference, from a sequence file, a saved index or `seq`. Any number of threads may share it.

    If the reference cannot be read, a warning says why and the aligner is false. A wrong argument raises ValueError.
    """

    _index: int | None = None

    def __init__(
        self, fn_idx_in: str | os.PathLike[str] | None = None, preset: str | None = None, k: int | None = None, w: int | None = None,
        min_cnt: int | None = None, min_chain_score: int | None = None, min_dp_score: int | None = None, bw: int | None = None,
        best_n: int | None = None, n_threads: int = 3, fn_idx_out: str | os.PathLike[str] | None = None,
        max_frag_len: int | None = None, extra_flags: int | None = None, seq: str | bytes | None = None,
        scoring: Sequence[int] | None = None,
    ) -> None:
        values = {
            "-x": preset, "-k": k, "-w": w, "-n": min_cnt, "-m": min_chain_score, "-s": min_dp_score, "-r": bw, "-N": best_n,
            "-F": max_frag_len, "-t": n_threads if seq is None or len(seq) >= _BASES_WORTH_THREADS else 1,
            "-d": os.fspath(fn_idx_out) if fn_idx_out is not None and seq is None else None,
        }
        # mappy returns secondary hits with every preset.
        words = ["--secondary=yes", *flag_words(extra_flags or 0), *(scoring_words(scoring) if scoring is not None else [])]
        words += [word for flag, value in values.items() if value is not None for word in (flag, str(value))]
        options = strings([*map(os.fsencode, words), None])

        if seq is not None:
            self._index = library.blend_build(strings([b"N/A"]), strings([re.sub(rb"[^A-Za-z]", b"N", _bytes_of(seq))]), 1, options)
        elif fn_idx_in is not None:
            self._index = library.blend_open(os.fsencode(fn_idx_in), options)
        else:
            raise TypeError("give fn_idx_in or seq")
        if not self._index and not isinstance(fault := last_error(), OSError):
            raise fault

        self._threads = n_threads
        self._facts = _native.Index.from_address(self._index) if self._index else _native.Index()
        self._targets: dict[int, tuple[str, int]] = {}
        for complaint in _text_of(self._facts.warnings).splitlines() if self._index else [str(fault)]:
            warnings.warn(complaint, RuntimeWarning, stacklevel=2)

    # The default keeps the function at hand while the interpreter shuts down.
    def __del__(self, close: ctypes._NamedFuncPointer = library.blend_close) -> None:
        close(self._index)

    def __bool__(self) -> bool:
        return self._index is not None

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Aligner cannot be pickled or copied; save its index with fn_idx_out, and open that in each process")

    @property
    def k(self) -> int:
        """The length of a seed."""
        return int(self._facts.seed_length)

    @property
    def w(self) -> int:
        """The window in which one seed is kept."""
        return int(self._facts.window)

    @property
    def n_seq(self) -> int:
        return int(self._facts.target_count)

    @property
    def seq_names(self) -> list[str] | None:
        """The targets' names in order, or None if the aligner is false."""
        return [_text_of(name) for name in self._facts.target_names[:self.n_seq]] if self else None

    def seq(self, name: str, start: int = 0, end: int = 0x7FFFFFFF) -> str | None:
        """A stretch of a target, which stops at the target's end. None if there is no such target, or the stretch has no bases."""
        target = self._target_numbers.get(name)
        if target is None:
            return None
        end = min(end, self._facts.target_lengths[target])
        if not 0 <= start < end:
            return None
        letters = ctypes.create_string_buffer(end - start)
        if library.blend_bases(self._index, target, start, end, letters) < 0:
            raise last_error()
        return letters.raw.decode()

    def map(
        self, seq: str | bytes, seq2: str | bytes | None = None, buf: ThreadBuffer | None = None, cs: bool = False, MD: bool = False,
    ) -> Iterator[Alignment]:
        """Yields a read's hits, best first. With `seq2`, the two are mates that face each other, and its hits follow."""
        query = Query(None, _bytes_of(seq), None if seq2 is None else _bytes_of(seq2))
        yield from self._map(query, 1, cs, MD, 1)[0]

    def map_batch(
        self, reads: Iterable[str | bytes | tuple[str | bytes, str | bytes]], cs: bool = False, MD: bool = False,
        n_threads: int | None = None,
    ) -> list[list[Alignment]]:
        """What `map` gives for each read or tuple of two mates, in order. It uses the aligner's `n_threads` unless given others."""
        if isinstance(reads, (str, bytes)):
            raise TypeError("map_batch takes several reads; use map for one")
        threads = self._threads if n_threads is None else n_threads
        found: list[list[Alignment]] = []
        queries: list[bytes | None] = []
        bases = 0
        for read in reads:
            first, second = read if isinstance(read, tuple) else (read, None)
            queries += None, _bytes_of(first), None if second is None else _bytes_of(second)
            bases += len(first)
            if bases >= _BASES_PER_CALL * threads:
                found += self._map(strings(queries), len(queries) // 3, cs, MD, threads)
                queries, bases = [], 0
        return found + self._map(strings(queries), len(queries) // 3, cs, MD, threads)

    def _map(self, queries: ctypes.Array[ctypes.c_char_p], count: int, cs: bool, md: bool, threads: int) -> list[list[Alignment]]:
        found: list[list[Alignment]] = [[] for _ in range(count)]
        if self._index is None:
            return found
        hits = ctypes.c_void_p()
        tags = (_native.CS if cs else 0) | (_native.MD if md else 0)
        try:
            hit_count = library.blend_map(self._index, queries, count, tags, threads, ctypes.byref(hits))
            if hit_count < 0:
                raise last_error()
            for hit in HIT.iter_unpack(ctypes.string_at(hits, hit_count * HIT.size)):
                query, _, target = hit[:3]
                found[query].append(Alignment(hit, *(self._targets.get(target) or self._learn_target(target))))
        finally:
            library.blend_free(hits)
        return found

    def _learn_target(self, target: int) -> tuple[str, int]:
        self._targets[target] = _text_of(self._facts.target_names[target]), self._facts.target_lengths[target]
        return self._targets[target]

    @cached_property
    def _target_numbers(self) -> dict[str, int]:
        # Backwards, so that the first of two targets with one name is the one that stays.
        return {name: number for number, name in reversed(list(enumerate(self.seq_names or [])))}


def _bytes_of(bases: str | bytes) -> bytes:
    """One byte for each character, and no zero byte, which would end the read in C."""
    return (bases if isinstance(bases, bytes) else bases.encode("ascii", "replace")).replace(b"\0", b"N")


def _text_of(name: bytes) -> str:
    return name.decode(errors="surrogateescape")
