#!/usr/bin/env python3
"""Times two builds of manyleaf on the Hegyhátsál ensemble. They take turns, and each turn gives a ratio.

Every run gets a fresh copy of its program. On a virtual machine, copies of one program have differed in speed by 13 %,
run after run.
"""

import argparse
import os
import shutil
import statistics
import tempfile
from pathlib import Path

from sample import PROJECT, VARIED, lay_out, measure
from speed_targets import report

JOBS = {
    "10,000 normal runs": ("n.ini", "--members", 10000),
    "64 whole jobs, from the spin-up on": ("s.ini", "n.ini", "--members", 64, "--daily", "gpp"),
}


def seconds_of(folder: Path, program: Path, *command: object) -> float:
    usage = measure(folder, shutil.copy(program, tempfile.mkdtemp(dir=folder)), *command)
    if not usage.succeeded:
        raise RuntimeError(f"{program} failed")
    return usage.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, nargs=2, metavar="PROGRAM", help="the old build and the new one")
    parser.add_argument("--shared", type=Path, default=os.environ.get("MANYLEAF_SHARED", PROJECT.parent / "shared"))
    parser.add_argument("--turns", type=int, default=16)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        lay_out(arguments.shared, folder)
        for name, job in JOBS.items():
            command = ("run", *job, *VARIED, "-qo", "out.nc")
            ratios = []
            for turn in range(arguments.turns):
                order = (0, 1) if turn % 2 == 0 else (1, 0)
                seconds = {which: seconds_of(folder, arguments.programs[which], *command) for which in order}
                ratios.append(seconds[0] / seconds[1])
            low, median, high = statistics.quantiles(ratios)
            report(f"{name}: median and quartiles", f"{median:.1%} ({low:.1%} to {high:.1%})", "97%")


if __name__ == "__main__":
    main()
