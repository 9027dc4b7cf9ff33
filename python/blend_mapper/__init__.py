"""Maps sequencing reads with Blend, through mappy's interface: `import blend_mapper as mappy`."""

from ._aligner import Aligner
from ._alignment import Alignment
from ._native import library as _library
from ._positions import ThreadBuffer
from ._sequences import fastx_read, revcomp
from ._warnings import verbose

__all__ = ["Aligner", "Alignment", "ThreadBuffer", "fastx_read", "revcomp", "verbose"]
__version__: str = _library.blend_version().decode()
