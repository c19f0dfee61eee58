#!/usr/bin/env python3
"""Measures how the time and the memory of a run grow with its years and its outputs, as docs/performance.md gives them.

The runs take turns, and each one's best time counts. It takes about five minutes.
"""

import argparse
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from sample import PROJECT, Usage, measure
from speed_targets import quickest, report

PLACE = """site = { latitude = 47, elevation = 250 }
weather.temperature = [0, 1, 5, 10, 15, 18, 20, 20, 15, 10, 5, 1]
weather.precipitation = [40, 40, 50, 50, 70, 90, 90, 80, 70, 60, 60, 50]
output.quantiles = []
run.threads = 1
"""
MODELS = {
    "muso": """atmosphere = { co2 = 400, nitrogen_deposition = 0.001 }
plant.preset = "c3_grass"
soil.preset = "loam"
spinup.cycles = 1
spinup.years = 10
vary.leaf_cn = [20, 30]
""",
    "fbm": """plant.preset = "deciduous_forest"
soil.preset = "sandy_loam"
spinup.years = 1
vary.light_extinction = [0.4, 0.6]
""",
    "agroc": """soil = { preset = "rollesbroich", nodes = 8, bottom = "head", bottom_head = -60 }
crops.grass.preset = "grass"
initial = { crop = "grass", lai = 1 }
vary.grass_max_assimilation = [50, 80]
""",
}


def measure_afresh(folder: Path, *command: object) -> Usage:
    """Leaves no result behind, since the next run would pay for removing it."""
    usage = measure(folder, *command, "-qo", "out.nc")
    (folder / "out.nc").unlink(missing_ok=True)
    return usage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("manyleaf", type=Path, nargs="?", default=PROJECT / "build" / "manyleaf")
    parser.add_argument("--models", nargs="*", choices=MODELS, default=list(MODELS))
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    manyleaf = arguments.manyleaf.resolve()

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)

        def compare(what: str, model: str, members: int, *cases: tuple[int, list[str]]) -> None:
            runs = []
            for index, (years, flags) in enumerate(cases):
                time = f"time = {{ first_year = 2001, years = {years} }}\n"
                (folder / f"{index}.toml").write_text(f'model = "{model}"\n{time}{PLACE}{MODELS[model]}')
                command = ["run", f"{index}.toml", "--members", members, *flags]
                runs.append(partial(measure_afresh, folder, manyleaf, *command))
            few, many = quickest(arguments.repeats, *runs)
            times = f"{few.seconds:.2f} s, {many.seconds:.2f} s: {many.seconds / few.seconds:.1f} times"
            report(f"{model}, {what}", times, "11")
            report("  memory", f"{few.mebibytes:.0f} MiB, {many.mebibytes:.0f} MiB", "none")

        for model in arguments.models:
            compare("8 members of 500 and 5,000 years", model, 8, (500, []), (5000, []))

        listing = subprocess.run([manyleaf, "list", "outputs"], capture_output=True, text=True, check=True).stdout
        names = [line.split()[0] for line in listing.splitlines()[1:] if line.strip()]
        for period in ("annual", "daily"):
            cases = [(10, [f"--{period}", ",".join(names[:count])]) for count in (30, 300)]
            compare(f"256 members with 30 and 300 {period} outputs", "muso", 256, *cases)


if __name__ == "__main__":
    main()
