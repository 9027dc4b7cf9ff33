"""Maps sequencing reads with Blend, through mappy's interface: `import blend_mapper as mappy`."""

from ._aligner import Aligner, ThreadBuffer
from ._alignment import Alignment
from ._native import library as _library
from ._sequences import fastx_read, revcomp

__all__ = ["Aligner", "Alignment", "ThreadBuffer", "fastx_read", "revcomp"]
__version__: str = _library.blend_version().decode()
