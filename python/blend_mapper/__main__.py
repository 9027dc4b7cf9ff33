"""Writes a module called mappy, so that programs that import it run on Blend unchanged."""

import argparse
import sys
from pathlib import Path

_FIRST_LINE = '"""Blend in place of mappy. Written by python -m blend_mapper --as-mappy."""\n'

# The version starts with that of the mappy which it stands in for, since programs compare it with the least that they need.
_MODULE = _FIRST_LINE + """
import blend_mapper as _blend
from blend_mapper import *  # noqa: F401, F403

__version__ = "2.30+blend" + _blend.__version__
"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m blend_mapper", description=__doc__)
    parser.add_argument("--as-mappy", metavar="DIR", type=Path, required=True, help="the folder to write to, and to put on PYTHONPATH")
    module = parser.parse_args().as_mappy / "mappy.py"
    try:
        if module.exists() and not module.read_bytes().startswith(_FIRST_LINE.encode()):
            sys.exit(f"blend_mapper: {module} exists, and was not written by this command")
        module.parent.mkdir(parents=True, exist_ok=True)
        module.write_text(_MODULE)
    except OSError as fault:
        sys.exit(f"blend_mapper: cannot write {module}: {fault.strerror}")


if __name__ == "__main__":
    main()
