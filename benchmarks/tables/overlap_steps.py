"""What an overlap costs in the steps of the workflow, with 8 shards each, beside the unsharded run.

The reads are those of overlap-growth. The path is the dearest shard of each step in turn, and then the joining of the output.
"""

import filecmp
from collections.abc import Sequence
from pathlib import Path

import common
from overlap_growth import DEPTH, ERROR_RATES, reads_of

SHARDS = 8
GROWTH = 5
STEPS = ("choose", "sketch", "link", "overlap")

# Fresh memory can cost a virtual machine more than the work, so each figure is that of the cheapest of some runs.
REPEATS = 2


def run(command: common.Command, output: Path) -> common.Run:
    return min(common.run(command, output) for _ in range(REPEATS))


def measure(blend: str, preset: str, genome_megabases: float) -> tuple[common.Run, dict[str, list[common.Run]], float]:
    """The unsharded run, each step's runs, and the megabytes of the steps' files. Exits if the outputs differ."""
    reads = reads_of(round(genome_megabases * 1e6), ERROR_RATES[preset])
    command: common.Command = [blend, "-t1", "-x", preset, reads, reads]
    with common.scratch_folder() as folder:
        whole = run(command, folder / "whole.paf")
        parts = [folder / f"{shard}.paf" for shard in range(1, SHARDS + 1)]
        steps = {
            step: [run([*command, "--step", step, "--split-prefix", folder / "run", "--shard", f"{shard}/{SHARDS}"], part)
                   for shard, part in enumerate(parts[:1] if step == "choose" else parts, 1)]
            for step in STEPS}
        steps["joining"] = [run(["cat", *parts], folder / "joined.paf")]
        if not filecmp.cmp(folder / "whole.paf", folder / "joined.paf", shallow=False):
            common.fail(f"{preset}: the steps' output is not that of the unsharded run")
        return whole, steps, sum(file.stat().st_size for file in folder.glob("run.*")) / 1e6


def seconds(runs: Sequence[common.Run]) -> float:
    return sum(job.cpu_seconds for job in runs)


def main() -> None:
    parser = common.argument_parser(__doc__)
    parser.add_argument("--genome", metavar="MB", type=float, default=9.2, help="the smaller genome's size; default: 9.2")
    arguments = parser.parse_args()
    if arguments.genome < 1:
        parser.error("--genome must be at least 1")
    totals, details = [], []
    for preset in ERROR_RATES:
        before = 0.0
        for megabases in (arguments.genome, GROWTH * arguments.genome):
            whole, steps, disk = measure(arguments.blend, preset, megabases)
            total, path = sum(map(seconds, steps.values())), sum(max(runs).cpu_seconds for runs in steps.values())
            peak = max(job.peak_megabytes for runs in steps.values() for job in runs)
            names: list[object] = [f"`{preset}`", round(DEPTH * megabases)]
            totals.append([*names, f"{whole.cpu_seconds:.2f}", f"{total / whole.cpu_seconds:.2f}", f"{path / whole.cpu_seconds:.2f}",
                           f"{total / before:.1f}" if before else "", round(whole.peak_megabytes), round(peak), round(disk)])
            details.append([*names, *(f"{seconds(runs):.2f}" for runs in steps.values())])
            before = total
    common.print_table(["Preset", "Reads, Mb", "Unsharded, CPU s", "All jobs", "Longest path", "Growth", "Unsharded, MB", "Largest job, MB",
                        "Files, MB"], totals)
    common.print_table(["Preset", "Reads, Mb", *(f"`{step}`" for step in STEPS), "Joining"], details)


if __name__ == "__main__":
    main()
