"""Writes raw nanopore reads to a new folder, has Debian's Tombo place them, and prints its results."""

import importlib
import random
import sys
from pathlib import Path
from typing import Any

from blend_mapper import revcomp
from support import GENOME, reads_of

h5py: Any = importlib.import_module("h5py")
numpy: Any = importlib.import_module("numpy")

READS, LENGTH = 4, 2000
MODEL = "/usr/lib/python3/dist-packages/tombo/tombo_models/tombo.DNA.model"


def write(folder: Path) -> None:
    chance, genome = random.Random(1), reads_of(GENOME)[0].upper()
    with h5py.File(MODEL) as model:
        levels = {row[0].decode(): row[1] for row in model["model"][:]}
    folder.mkdir()
    for number in range(READS):
        bases = genome[5000 * (number + 1):][:LENGTH]
        bases = revcomp(bases) if number % 2 else bases
        held = [levels[bases[at:at + 6]] for at in range(LENGTH - 5) for _ in range(chance.randint(6, 12))]
        called = "".join(base if at % 50 != 25 else revcomp(base) for at, base in enumerate(bases))
        with h5py.File(folder / f"{number}.fast5", "w") as file:
            raw = file.create_group(f"Raw/Reads/Read_{number}")
            raw.attrs["read_id"] = numpy.bytes_(f"read{number}")
            raw["Signal"] = numpy.array([500 + 70 * chance.gauss(level, 0.1) for level in held], dtype="int16")
            file.create_group("UniqueGlobalKey/channel_id").attrs.update(
                offset=0, range=1400, digitisation=8192, channel_number=1, sampling_rate=4000)
            file["Analyses/Basecall_1D_000/BaseCalled_template/Fastq"] = numpy.bytes_(f"@read{number}\n{called}\n+\n{'5' * LENGTH}\n")


def resquiggle(folder: Path) -> None:
    # Tombo has NumPy raise on underflow, which with Debian's SciPy ends it on import, whatever the mapper.
    set_errors = numpy.seterr
    numpy.seterr = lambda **actions: set_errors(**{**actions, "under": "ignore"})
    importlib.import_module("tombo.__main__").main(["resquiggle", "--dna", str(folder), str(GENOME)])


def show(folder: Path) -> None:
    """Where each event starts is left out, since it differs between two runs with one mapper."""
    for path in sorted(folder.glob("*.fast5")):
        with h5py.File(path) as file:
            result = file["Analyses/RawGenomeCorrected_000/BaseCalled_template"]
            print(result.attrs["status"], sorted(result["Alignment"].attrs.items()), b"".join(result["Events"]["base"]).decode())


if __name__ == "__main__":
    for step in write, resquiggle, show:
        step(Path(sys.argv[1]))
    print(sys.modules["mappy"].Aligner.__module__)
