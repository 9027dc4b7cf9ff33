"""A file's text in blocks. The modules gzip and io would hand it over in pieces so small that Python's own work takes most time."""

from __future__ import annotations

import codecs
import io
import zlib
from collections.abc import Iterator

# The text stays in the processor's cache while it is split.
_BLOCK = 128 << 10

# zlib copies what it was given beyond the end of a member, and some files have a member for each read.
_COMPRESSED_BLOCK = 16 << 10

_GZIP_FIRST_BYTE = b"\x1f"
_GZIP_PADDING = b"\0\n\r\t "
_GZIP_WRAPPING = 16 + zlib.MAX_WBITS


def text_blocks(file: io.BufferedReader) -> Iterator[str]:
    """Every line ends with \\n, but perhaps the last. A pipe's text comes as soon as it is there."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder("utf-8-sig")("surrogateescape"), translate=True)
    blocks = _inflated(file) if file.peek(1)[:1] == _GZIP_FIRST_BYTE else iter(lambda: file.read1(_BLOCK), b"")
    yield from map(decoder.decode, blocks)
    yield decoder.decode(b"", final=True)


def _inflated(file: io.BufferedReader) -> Iterator[bytes]:
    member = None
    while compressed := file.read1(_COMPRESSED_BLOCK):
        pieces = []
        while compressed := compressed if member else compressed.lstrip(_GZIP_PADDING):
            member = member or zlib.decompressobj(_GZIP_WRAPPING)
            pieces.append(member.decompress(compressed))
            compressed = member.unused_data
            member = None if member.eof else member
        yield b"".join(pieces)
    if member:
        raise ValueError("the gzip data is truncated")
