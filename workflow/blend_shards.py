"""The settings of a sharded job, and the merging of its shards."""

import dataclasses
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from typing import Any, BinaryIO, Mapping, Sequence

# Each has a default and a least value.
NUMBERS = {"shards": (8, 1), "threads": (8, 1), "retries": (2, 0), "mem_mb": (16000, 1), "runtime": (240, 1)}
REQUIRED = ("target", "preset", "output")
OPTIONAL = ("queries", "flags", "blend", "samtools")
# A shard's BAM is read once more and deleted, so it is compressed lightly.
FORMAT_FLAGS: dict[str, list[str]] = {".paf": [], ".sam": ["-a"], ".bam": ["--sort", "--compress-level", "1"]}
LONGEST_TARGET_OF_BAI = 1 << 29
# A letter may follow a bundle of switches, and a long name may be cut to a prefix.
RESERVED_FLAG = re.compile(r"-[2acyDHLPQSXY]*[odt]|--sh|--st[ae]|--cu|--[ot]|--un|--bam|--sort$")
# The flags with which an overlap is known to need nothing but seeds. With any other it runs in plain shards, which take them all.
FLAG_FOR_STEPS = re.compile(
    r"[^-]|-[fgkmnrvwKU]|-H$|--(paf-no-hit|for-only|rev-only|neighbors|fixed-bits|immediate|strobemers|split-prefix)")
MOST_SHARDS_IN_STEPS = 1024


@dataclasses.dataclass(frozen=True)
class Job:
    command: list[str]
    preset: str
    flags: list[str]
    target: str
    queries: list[str]
    output: str
    samtools: str
    shards: int
    threads: int
    retries: int
    mem_mb: int
    runtime: int

    @staticmethod
    def from_config(config: Mapping[str, Any]) -> "Job":
        """Raises ValueError for a setting that is missing, unknown or bad, before any job is queued."""
        known = [*REQUIRED, *OPTIONAL, *NUMBERS]
        for name, value in config.items():
            if name not in known:
                raise ValueError(f"unknown setting '{name}'; the settings are {', '.join(known)}")
            if isinstance(value, dict) or (isinstance(value, list) and name != "queries"):
                raise ValueError(f"the setting '{name}' was read as YAML, not as text; put it in quotes in a --configfile")
        for name in REQUIRED:
            if not config.get(name):
                raise ValueError(f"the setting '{name}' is missing; give it with --config {name}=...")

        target, preset, output = (str(config[name]) for name in REQUIRED)
        given = config.get("queries") or (target if preset.startswith("ava-") else None)
        if not given:
            raise ValueError("the setting 'queries' is missing; only the ava- presets can do without it")
        queries = [str(query) for query in (given if isinstance(given, list) else [given])]
        if not output.endswith(tuple(FORMAT_FLAGS)):
            raise ValueError(f"the output {output} must end in .paf, .sam or .bam")
        samtools = str(config.get("samtools", "samtools"))
        if output.endswith(".bam") and not shutil.which(samtools):
            raise ValueError(f"merging BAM needs samtools, and '{samtools}' is not found; give it with --config samtools=...")
        if os.path.realpath(output) in [os.path.realpath(path) for path in [target, *queries]]:
            raise ValueError(f"the output {output} would overwrite an input")

        flags = shlex.split(str(config.get("flags") or ""))
        for flag in flags:
            if RESERVED_FLAG.match(flag):
                raise ValueError(
                    f"'flags' cannot hold {flag}: the workflow sets -o, -t, --shard, --step, --cuts and the format; "
                    "shards cannot share -d, --stats or --unmapped")
        command = [str(config.get("blend", "blend")), "-x", preset, *FORMAT_FLAGS[output[-4:]], *flags]
        return Job(command, preset, flags, target, queries, output, samtools, **{name: _number(config, name) for name in NUMBERS})

    @property
    def has_steps(self) -> bool:
        """Whether it overlaps one file with itself by seeds alone, so that its shards can share the sketching and the linking."""
        return (self.preset.startswith("ava-") and self.output.endswith(".paf") and 1 < self.shards <= MOST_SHARDS_IN_STEPS
                and [os.path.realpath(query) for query in self.queries] == [os.path.realpath(self.target)]
                and all(map(FLAG_FOR_STEPS.match, self.flags)))

    @property
    def chooses_seeds(self) -> bool:
        return self.preset == "ava-ont"

    @property
    def needs_cuts(self) -> bool:
        """Whether cuts could spare each shard from inflating a whole query. A plain shard of an overlap reads all in any case."""
        return self.shards > 1 and (self.has_steps or not self.preset.startswith("ava-")) and any(map(_is_plain_gzip, self.queries))


def _is_plain_gzip(path: str) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        start = file.read(14)
    return start.startswith(b"\x1f\x8b") and not start.endswith(b"BC")


def _number(config: Mapping[str, Any], name: str) -> int:
    default, least = NUMBERS[name]
    text = str(config.get(name, default))
    if not text.isdecimal() or int(text) < least:
        raise ValueError(f"the setting '{name}' is '{text}'; it must be a whole number from {least} up")
    return int(text)


def merge(shards: Sequence[str], output: str) -> None:
    """Joins the shards' records in order, under one SAM header if they have any. The output appears only when whole."""
    partial = f"{output}.partial"
    try:
        with open(partial, "wb") as merged:
            first = None
            for path in shards:
                with open(path, "rb") as shard:
                    header = _read_header(shard)
                    if first is None:
                        first = header
                        merged.writelines(_without_shard_flag(line) for line in header)
                    _check_one_job(header, first, path, shards[0])
                    shutil.copyfileobj(shard, merged, 1 << 20)
        os.replace(partial, output)
    finally:
        if os.path.exists(partial):
            os.remove(partial)


def merge_sorted(shards: Sequence[str], output: str, samtools: str, threads: int) -> None:
    """Merges sorted BAM shards, and writes the index. Both appear only when whole."""
    headers = [subprocess.check_output([samtools, "view", "--no-PG", "-H", path]).splitlines(keepends=True) for path in shards]
    for path, header in zip(shards, headers):
        _check_one_job(header, headers[0], path, shards[0])
    longest = max(map(int, re.findall(rb"^@SQ.*\tLN:(\d+)", b"".join(headers[0]), re.MULTILINE)))
    ending, stale = (".bai", ".csi") if longest <= LONGEST_TARGET_OF_BAI else (".csi", ".bai")

    with tempfile.TemporaryDirectory(prefix=".blend-", dir=os.path.dirname(output) or ".") as folder:
        header_path, partial = f"{folder}/header.sam", f"{folder}/merged.bam"
        with open(header_path, "wb") as file:
            file.writelines(_without_shard_flag(line) for line in headers[0])
        # -c and -p keep one line for each read group and program, which would otherwise be renamed for each shard.
        options = ["-@", str(threads), "-c", "-p", "--no-PG", "-h", header_path, "--write-index"]
        subprocess.check_call([samtools, "merge", *options, f"{partial}##idx##{partial}{ending}", *shards])
        os.replace(partial, output)
        os.replace(partial + ending, output + ending)
    if os.path.exists(output + stale):
        os.remove(output + stale)


def _check_one_job(header: list[bytes], first: list[bytes], path: str, first_path: str) -> None:
    if _without_programs(header) != _without_programs(first):
        raise ValueError(f"{path} and {first_path} have different SAM headers, so they are not of one job")


def _read_header(shard: BinaryIO) -> list[bytes]:
    """Leaves the file at its first record. In PAF, unlike SAM, a record may start with @."""
    is_sam = shard.read(7) == b"@HD\tVN:"
    shard.seek(0)
    header = []
    while is_sam and shard.read(1) == b"@":
        header.append(b"@" + shard.readline())
    shard.seek(sum(map(len, header)))
    return header


def _without_programs(header: list[bytes]) -> list[bytes]:
    return [line for line in header if not line.startswith(b"@PG\t")]


def _without_shard_flag(line: bytes) -> bytes:
    """The merged records are those of the command without --shard and --cuts, so that is what the header should name."""
    return re.sub(rb" --shard \d+/\d+( --cuts .*?\.shards/cuts-for-\d+)?", b"", line) if line.startswith(b"@PG\t") else line
