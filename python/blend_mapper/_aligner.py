"""mappy's Aligner: its arguments, and the ways in which it is subclassed."""

from __future__ import annotations

import functools
import operator
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NoReturn, SupportsIndex

from . import _native
from ._alignment import Alignment
from ._index import Index, bytes_of
from ._native import Query, strings
from ._options import flag_words, scoring_words, text_of, value_words
from ._positions import Arguments, Keywords, ThreadBuffer, order_of_aligner, order_of_map, reordered_by
from ._warnings import warn

# What map_batch hands to each thread at a time. Python sees Ctrl-C only between such calls, which take a fraction of a second.
_BASES_PER_CALL = 4_000_000

# Some programs index a short sequence for each read, and starting threads would take longer than that does.
_BASES_WORTH_THREADS = 1_000_000


class Aligner:
    """A reference, from a sequence file, a saved index or `seq`. Any number of threads may share it.

    If the reference cannot be read, a warning says why and the aligner is false. A wrong argument raises ValueError.
    """

    # mappy loads the reference before __init__, from the arguments given to the class. So its subclasses call the parent's __init__
    # bare or not at all, while others pass it arguments of their own. Those given to the class are kept until it shows which it is.
    __given: tuple[Arguments, Keywords] = (), {}

    def __new__(cls, *args: Any, **keywords: Any) -> Any:
        aligner = super().__new__(cls)
        aligner.__given = args, keywords
        return aligner

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if "__init__" not in vars(cls):
            return
        own: Callable[..., None] = cls.__init__

        # Waiting for the first use would be too late for a file that is temporary, or for an index that is to be saved.
        @functools.wraps(own)
        def init_and_load(self: Aligner, *args: Any, **keywords: Any) -> None:
            own(self, *args, **keywords)
            if type(self).__init__ is init_and_load and any(self.__given):
                self.__load_given()

        setattr(cls, "__init__", init_and_load)

    @reordered_by(order_of_aligner)
    def __init__(
        self, fn_idx_in: str | os.PathLike[str] | None = None, preset: str | None = None, k: SupportsIndex | None = None,
        w: SupportsIndex | None = None, min_cnt: SupportsIndex | None = None, min_chain_score: SupportsIndex | None = None,
        min_dp_score: SupportsIndex | None = None, bw: SupportsIndex | None = None, bw_long: SupportsIndex | None = None,
        best_n: SupportsIndex | None = None, n_threads: SupportsIndex = 3, fn_idx_out: str | os.PathLike[str] | None = None,
        max_frag_len: SupportsIndex | None = None, extra_flags: SupportsIndex | None = None, seq: str | bytes | None = None,
        scoring: Sequence[SupportsIndex] | None = None, sc_ambi: SupportsIndex | None = None,
        max_chain_skip: SupportsIndex | None = None, *, options: Sequence[str] = (),
    ) -> None:
        if fn_idx_in is None and seq is None and any(self.__given):
            self.__load_given()
            return
        self.__given = (), {}
        if isinstance(options, (str, bytes)):
            raise TypeError("options is a list of words")
        saved = fn_idx_out if seq is None else None
        if saved is not None and fn_idx_in is not None and _are_one_file(fn_idx_in, saved):
            raise ValueError(f"the saved index would overwrite {os.fsdecode(fn_idx_in)}")

        threads = 3 if n_threads is None else max(1, int(text_of(n_threads)))
        values = {
            "-k": k, "-w": w, "-n": min_cnt, "-m": min_chain_score, "-s": min_dp_score, "-r": bw, "-N": best_n, "-F": max_frag_len,
            "--score-N": sc_ambi, "--max-chain-skip": max_chain_skip,
            "-t": threads if seq is None or len(seq) >= _BASES_WORTH_THREADS else 1,
        }
        # mappy returns secondary hits with every preset.
        words = ["--secondary=yes", *flag_words(extra_flags), *scoring_words(scoring), *value_words(values)]
        words += [] if bw_long is None else ["-r," + text_of(bw_long)]
        words += options
        try:
            index = Index.load(fn_idx_in, seq, value_words({"-x": preset}) + words, threads)
        except ValueError as fault:
            if not str(fault).startswith(f"unknown preset '{preset}'"):
                raise
            warn(f"{fault}; going on with the default values, as mappy does")
            index = Index.load(fn_idx_in, seq, words, threads)
        self.__index = index
        if saved is not None and index.address:
            index.save(saved)

    def __load_given(self) -> None:
        args, keywords = self.__given
        self.__given = (), {}
        Aligner.__init__(self, *args, **keywords)

    # For a subclass that uses the reference in its __init__. Loading puts an attribute in the place of this.
    @functools.cached_property
    def __index(self) -> Index:
        self.__load_given()
        return self.__index

    def __bool__(self) -> bool:
        return self.__index.address is not None

    def __reduce__(self) -> NoReturn:
        raise TypeError("an Aligner cannot be pickled or copied; save its index with fn_idx_out, and open that in each process")

    @property
    def k(self) -> int:
        """The length of a seed."""
        return int(self.__index.facts.seed_length)

    @property
    def w(self) -> int:
        """The window in which one seed is kept."""
        return int(self.__index.facts.window)

    @property
    def n_seq(self) -> int:
        return int(self.__index.facts.target_count)

    @property
    def seq_names(self) -> list[str] | None:
        """The targets' names in order, or None if the aligner is false."""
        return self.__index.names() if self.__index.address else None

    def seq(self, name: str, start: SupportsIndex = 0, end: SupportsIndex = 0x7FFFFFFF) -> str | None:
        """A stretch of a target, which stops at the target's end. None if there is no such target, or the stretch has no bases."""
        return self.__index.bases(name, operator.index(start), operator.index(end))

    @reordered_by(order_of_map)
    def map(
        self, seq: str | bytes, seq2: str | bytes | None = None, name: str | bytes | None = None, buf: ThreadBuffer | None = None,
        cs: bool = False, ds: bool = False, MD: bool = False, max_frag_len: SupportsIndex | None = None,
        extra_flags: SupportsIndex | None = None,
    ) -> Iterator[Alignment]:
        """Yields a read's hits, best first. With `seq2`, the two are mates that face each other, and its hits follow."""
        index = self.__index
        if max_frag_len is not None or extra_flags:
            index = index.varied(flag_words(extra_flags) + value_words({"-F": max_frag_len}))
        title = name.encode(errors="surrogateescape") if isinstance(name, str) else name
        query = Query(title, bytes_of(seq), None if seq2 is None else bytes_of(seq2))
        yield from index.map(query, 1, _tags(cs, ds, MD), 1)[0]

    def map_batch(
        self, reads: Iterable[str | bytes | tuple[str | bytes, str | bytes]], cs: bool = False, MD: bool = False,
        n_threads: SupportsIndex | None = None, *, ds: bool = False,
    ) -> list[list[Alignment]]:
        """What `map` gives for each read or tuple of two mates, in order. It uses the aligner's `n_threads` unless given others."""
        if isinstance(reads, (str, bytes)):
            raise TypeError("map_batch takes several reads; use map for one")
        index, tags = self.__index, _tags(cs, ds, MD)
        threads = index.threads if n_threads is None else operator.index(n_threads)
        found: list[list[Alignment]] = []
        queries: list[bytes | None] = []
        bases = 0
        for read in reads:
            first, second = read if isinstance(read, tuple) else (read, None)
            queries += None, bytes_of(first), None if second is None else bytes_of(second)
            bases += len(first)
            if bases >= _BASES_PER_CALL * threads:
                found += index.map(strings(queries), len(queries) // 3, tags, threads)
                queries, bases = [], 0
        return found + index.map(strings(queries), len(queries) // 3, tags, threads)


def _tags(cs: bool, ds: bool, md: bool) -> int:
    return (_native.CS if cs else 0) | (_native.DS if ds else 0) | (_native.MD if md else 0)


def _are_one_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)
