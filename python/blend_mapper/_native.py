"""blend.h and fastq.c for ctypes, which releases the GIL during each call."""

from __future__ import annotations

import ctypes
import errno
import os
import struct
from collections.abc import Sequence
from ctypes import POINTER, c_char_p, c_int, c_int32, c_int64, c_void_p

CS, MD, DS = 1, 2, 4


class Index(ctypes.Structure):
    _fields_ = [
        ("internal", c_void_p),
        ("target_names", POINTER(c_char_p)),
        ("target_lengths", POINTER(c_int32)),
        ("warnings", c_char_p),
        ("target_count", c_int32),
        ("seed_length", c_int32),
        ("window", c_int32),
    ]


# A blend_query is three strings: name, bases and mate_bases.
Query = c_char_p * 3

# Unpacking a blend_hit at once is several times faster than reading the members of a ctypes.Structure.
HIT = struct.Struct("16i3P")

library = ctypes.CDLL(os.path.join(os.path.dirname(os.path.abspath(__file__)), "libblend.so"), use_errno=True)

for _name, _result, _arguments in [
    ("blend_version", c_char_p, ()),
    ("blend_error", c_char_p, ()),
    ("blend_open", c_void_p, (c_char_p, c_void_p)),
    ("blend_build", c_void_p, (c_void_p, c_void_p, c_int32, c_void_p)),
    ("blend_vary", c_void_p, (c_void_p, c_void_p)),
    ("blend_save", c_int, (c_void_p, c_char_p)),
    ("blend_map", c_int64, (c_void_p, c_void_p, c_int32, c_int32, c_int32, c_void_p)),
    ("blend_free", None, (c_void_p,)),
    ("blend_bases", c_int, (c_void_p, c_int32, c_int32, c_int32, c_void_p)),
    ("blend_close", None, (c_void_p,)),
    ("blend_private_pickle_fastq", c_int64, (c_char_p, c_int64, c_int, c_void_p)),
]:
    _function = getattr(library, _name)
    _function.restype, _function.argtypes = _result, _arguments


def strings(items: Sequence[bytes | None]) -> ctypes.Array[c_char_p]:
    return (c_char_p * len(items))(*items)


def last_error() -> Exception:
    """The failure of this thread's last call."""
    kind = {errno.EINVAL: ValueError, errno.ENOMEM: MemoryError}.get(ctypes.get_errno(), OSError)
    fault: Exception = kind(library.blend_error().decode(errors="replace"))
    return fault
