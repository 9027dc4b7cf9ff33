"""Cuts the reads of a BLOW5 file into pieces, for raw_signal.py. It reads zlib records with svb-zd signal, slow5tools' default."""

import struct
import zlib
from array import array
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from common import fail

FIXED_HEADER_BYTES = 64
RECORD_COMPRESSION, SIGNAL_COMPRESSION = 9, 14  # offsets in the header
END = b"5WOLB"
COLUMNS = (b"#char*\tuint32_t\tdouble\tdouble\tdouble\tdouble\tuint64_t\tint16_t*\n"
           b"#read_id\tread_group\tdigitisation\toffset\trange\tsampling_rate\tlen_raw_signal\traw_signal\n")


class Read(NamedTuple):
    name: str
    calibration: bytes  # digitisation, offset, range and sampling rate, as stored
    samples: "array[int]"


def _unpack_signal(packed: bytes) -> "array[int]":
    """Each sample is a zigzag-coded difference of one to four bytes. Two-bit codes for those lengths come first."""
    count, = struct.unpack_from("<I", packed)
    samples, at, sample = array("h"), 4 + (count + 3) // 4, 0
    for i in range(count):
        size = 1 + (packed[4 + i // 4] >> 2 * (i % 4) & 3)
        zigzag = int.from_bytes(packed[at:at + size], "little")
        sample += (zigzag >> 1) ^ -(zigzag & 1)
        samples.append(sample)
        at += size
    return samples


def _reads(path: Path) -> Iterator[Read]:
    data = path.read_bytes()
    if not data.startswith(b"BLOW5") or (data[RECORD_COMPRESSION], data[SIGNAL_COMPRESSION]) != (1, 1):
        fail(f"{path} is not BLOW5 with zlib and svb-zd: convert it with slow5tools view")
    at = FIXED_HEADER_BYTES + 4 + struct.unpack_from("<I", data, FIXED_HEADER_BYTES)[0]
    while at < len(data) - len(END):
        size, = struct.unpack_from("<Q", data, at)
        record = zlib.decompress(data[at + 8:at + 8 + size])
        name_end = 2 + struct.unpack_from("<H", record)[0]
        _, calibration, _ = struct.unpack_from("<I32sQ", record, name_end)
        yield Read(record[2:name_end].decode(), calibration, _unpack_signal(record[name_end + struct.calcsize("<I32sQ"):]))
        at += 8 + size


def write_pieces(source: Path, destination: Path, samples: int) -> None:
    """Writes every whole piece of so many samples as a read of its own, without compression."""
    with open(destination, "wb") as output:
        version_and_one_group = struct.pack("<4BI", 0, 2, 0, 0, 1)
        header = b"@run_id\tpieces\n" + COLUMNS
        output.write((b"BLOW5\1" + version_and_one_group).ljust(FIXED_HEADER_BYTES, b"\0") + struct.pack("<I", len(header)) + header)
        for read in _reads(source):
            for start in range(0, len(read.samples) - samples + 1, samples):
                name = f"{read.name}_{start}".encode()
                record = (struct.pack("<H", len(name)) + name + struct.pack("<I32sQ", 0, read.calibration, samples)
                          + read.samples[start:start + samples].tobytes())
                output.write(struct.pack("<Q", len(record)) + record)
        output.write(END)
