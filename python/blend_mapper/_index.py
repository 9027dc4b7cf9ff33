"""A blend_index, which is closed with the last reference to it."""

from __future__ import annotations

import ctypes
import os
from functools import cached_property

from . import _native
from ._alignment import Alignment
from ._native import HIT, last_error, library, strings
from ._warnings import warn

# Each holds scratch memory, and a program may give every pair a max_frag_len of its own.
_MOST_VARIANTS = 16

# The library refuses a target with anything but letters.
_LETTERS = bytes(code if bytes([code]).isalpha() else ord("N") for code in range(256))


class Index:
    """Without an address it stands for a reference that could not be read, to which nothing maps."""

    def __init__(self, address: int | None, threads: int = 1) -> None:
        self.address = address
        self.threads = threads
        self.facts = _native.Index.from_address(address) if address else _native.Index()
        self._targets: dict[int, tuple[str, int]] = {}
        self._variants: dict[tuple[str, ...], Index] = {}
        for complaint in _text_of(self.facts.warnings or b"").splitlines():
            # That flag is the module's doing, and not the caller's.
            if not complaint.startswith("--secondary has no effect"):
                warn(complaint)

    # The default keeps the function at hand while the interpreter shuts down.
    def __del__(self, close: ctypes._NamedFuncPointer = library.blend_close) -> None:
        close(self.address)

    @classmethod
    def load(cls, source: str | os.PathLike[str] | None, seq: str | bytes | None, words: list[str], threads: int) -> Index:
        if seq is not None:
            address = library.blend_build(strings([b"N/A"]), strings([bytes_of(seq).translate(_LETTERS)]), 1, _options(words))
        elif source is not None:
            address = library.blend_open(os.fsencode(source), _options(words))
        else:
            raise TypeError("give fn_idx_in or seq")
        if not address:
            if not isinstance(fault := last_error(), OSError):
                raise fault
            warn(str(fault))
        return cls(address, threads)

    def save(self, path: str | os.PathLike[str]) -> None:
        if library.blend_save(self.address, os.fsencode(path)) < 0:
            warn(f"{last_error()}; the aligner works, but its index is not saved")
        elif os.fsdecode(path).lower().endswith(".mmi"):
            warn(f"{os.fsdecode(path)} is in Blend's format despite its name; minimap2 and mappy would map nothing to it")

    def varied(self, words: list[str]) -> Index:
        if not words or not self.address:
            return self
        variant = self._variants.get(key := tuple(words))
        if variant is None:
            if not (address := library.blend_vary(self.address, _options(words))):
                raise last_error()
            if len(self._variants) >= _MOST_VARIANTS:
                self._variants.clear()
            variant = self._variants[key] = Index(address)
        return variant

    def names(self) -> list[str]:
        return [_text_of(name) for name in self.facts.target_names[:self.facts.target_count]]

    def bases(self, name: str, start: int, end: int) -> str | None:
        target = self._target_numbers.get(name)
        if target is None:
            return None
        end = min(end, self.facts.target_lengths[target])
        if not 0 <= start < end:
            return None
        letters = ctypes.create_string_buffer(end - start)
        if library.blend_bases(self.address, target, start, end, letters) < 0:
            raise last_error()
        return letters.raw.decode()

    def map(self, queries: ctypes.Array[ctypes.c_char_p], count: int, tags: int, threads: int) -> list[list[Alignment]]:
        found: list[list[Alignment]] = [[] for _ in range(count)]
        if self.address is None:
            return found
        hits = ctypes.c_void_p()
        try:
            hit_count = library.blend_map(self.address, queries, count, tags, threads, ctypes.byref(hits))
            if hit_count < 0:
                raise last_error()
            for hit in HIT.iter_unpack(ctypes.string_at(hits, hit_count * HIT.size)):
                query, _, target = hit[:3]
                found[query].append(Alignment(hit, *(self._targets.get(target) or self._learn_target(target)), tags))
        finally:
            library.blend_free(hits)
        return found

    def _learn_target(self, target: int) -> tuple[str, int]:
        self._targets[target] = _text_of(self.facts.target_names[target]), self.facts.target_lengths[target]
        return self._targets[target]

    @cached_property
    def _target_numbers(self) -> dict[str, int]:
        # Backwards, so that the first of two targets with one name is the one that stays.
        return {name: number for number, name in reversed(list(enumerate(self.names())))}


def bytes_of(bases: str | bytes) -> bytes:
    """One byte for each character, and no zero byte, which would end the read in C."""
    return (bases if isinstance(bases, bytes) else bases.encode("ascii", "replace")).replace(b"\0", b"N")


def _options(words: list[str]) -> ctypes.Array[ctypes.c_char_p]:
    return strings([*map(os.fsencode, words), None])


def _text_of(name: bytes) -> str:
    return name.decode(errors="surrogateescape")
