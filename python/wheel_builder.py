"""Builds the wheel blend-mapper. pip calls it as the backend that pyproject.toml names.

As a script, it packs binaries that are already built:  wheel_builder.py EXECUTABLE LIBRARY FOLDER [LICENCE...]
Python's part of the work is only to zip files, so no build tool is needed, and pip needs no index.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# By the number in an ELF header.
PROCESSORS = {62: "x86_64", 183: "aarch64"}

METADATA = """\
Metadata-Version: 2.1
Name: blend-mapper
Version: {version}
Summary: Maps sequencing reads, with mappy's interface
License: MIT
Requires-Python: >=3.9
Description-Content-Type: text/markdown

"""


class UnsupportedOperation(Exception):
    """Tells a build frontend to make the wheel straight from the checkout."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("blend-mapper has no source distribution; install from the repository's git URL")


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: object = None) -> str:
    """`pip install --config-settings build=portable` chooses the build, in place of the fastest for this machine."""
    options = ["--" + config_settings["build"]] if config_settings and "build" in config_settings else []
    with tempfile.TemporaryDirectory() as folder:
        command = [str(ROOT / "scripts/build-bindings"), *options, folder]
        if subprocess.run(command, env={**os.environ, "BLEND_PYTHON": sys.executable}).returncode != 0:
            sys.exit("the wheel did not build")
        wheel, = Path(folder).glob("*.whl")
        (Path(wheel_directory) / wheel.name).write_bytes(wheel.read_bytes())
        return wheel.name


def platform_tag(binaries: list[Path]) -> str:
    """Names the oldest glibc that Blend supports, or a later one if the binaries ask for its symbols. On musl they ask for none."""
    with open(binaries[0], "rb") as binary:
        processor = PROCESSORS[int.from_bytes(binary.read(20)[18:], "little")]
    needs = subprocess.run(["readelf", "--version-info", *binaries], check=True, stdout=subprocess.PIPE, text=True).stdout
    minors = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", needs)]
    oldest = int(re.findall(r"oldest_glibc=2\.(\d+)", (ROOT / "scripts/common.sh").read_text())[0])
    return f"manylinux_2_{max(oldest, *minors)}_{processor}" if minors else f"linux_{processor}"


def pack(executable: Path, library: Path, folder: Path, notices: list[Path]) -> Path:
    version = re.findall(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0]
    name, tag = f"blend_mapper-{version}", f"py3-none-{platform_tag([executable, library])}"
    package, info = ROOT / "python/blend_mapper", f"{name}.dist-info"
    programs = {"blend_mapper/libblend.so": library.read_bytes(), f"{name}.data/scripts/blend": executable.read_bytes()}
    files = {
        **{f"blend_mapper/{path.name}": path.read_bytes() for path in [*sorted(package.glob("*.py")), package / "py.typed"]},
        **programs,
        **{f"{info}/licenses/{path.name}": path.read_bytes() for path in [ROOT / "LICENSE", ROOT / "docs/credits.md", *notices]},
        f"{info}/METADATA": METADATA.format(version=version).encode() + (ROOT / "docs/reference/python.md").read_bytes(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: blend\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
    }
    record = "".join(f"{path},sha256={digest(content)},{len(content)}\n" for path, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = folder / f"{name}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for path, content in files.items():
            # An entry made like this has a fixed date, so the same files give the same wheel.
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if path in programs else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


if __name__ == "__main__":
    given = [Path(argument) for argument in sys.argv[1:]]
    pack(given[0], given[1], given[2], given[3:])
