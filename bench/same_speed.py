#!/usr/bin/env python3
"""Times two builds of manyleaf on the Hegyhátsál ensemble. They take turns, and each one's best time counts."""

import argparse
import os
import tempfile
from functools import partial
from pathlib import Path

from sample import PROJECT, VARIED, lay_out, measure
from speed_targets import quickest, report

JOBS = {
    "10,000 normal runs": ("n.ini", "--members", 10000),
    "64 whole jobs, from the spin-up on": ("s.ini", "n.ini", "--members", 64, "--daily", "gpp"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, nargs=2, metavar="PROGRAM", help="the old build and the new one")
    parser.add_argument("--shared", type=Path, default=os.environ.get("MANYLEAF_SHARED", PROJECT.parent / "shared"))
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        lay_out(arguments.shared, folder)
        for name, job in JOBS.items():
            command = ("run", *job, *VARIED, "-qo", "out.nc")
            runs = [partial(measure, folder, program.resolve(), *command) for program in arguments.programs]
            old, new = quickest(arguments.repeats, *runs)
            report(name, f"{old.seconds:.2f} s, {new.seconds:.2f} s: {old.seconds / new.seconds:.1%}", "97%")


if __name__ == "__main__":
    main()
