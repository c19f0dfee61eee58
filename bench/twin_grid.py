#!/usr/bin/env python3
"""A twin experiment on a grid: each cell has its own true values, which `manyleaf calibrate --per-place` must find
again from noisy 8-day leaf area. It prints how well it does, and its speed as a share of `manyleaf run`'s.

Usage: bench/twin_grid.py PROGRAM [--rows 10] [--columns 20] [--members 1280] [--turns 3] [--threads N] [--keep DIR]

Both commands are timed from start to exit, and are credited only with the years of their members proper. The run has
as many members, and starts them from a saved state. The calibration's spin-ups, profiles and predictions thus count
against it. It needs xarray.
"""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import xarray as xr

YEARS = 4
NOISE = 0.1  # of the leaf area index
RANGES = {"rubisco_nitrogen": (0.05, 0.2), "specific_leaf_area": (25.0, 60.0)}

MEADOWS = """model = "muso"
title = "A twin experiment on a grid"
site.elevation = 250
atmosphere = { co2 = 400, nitrogen_deposition = 0.0014 }
plant = { preset = "c3_grass", nitrogen_fixation_rate = 0.02 }
soil.preset = "loam"
spinup.cycles = 10
weather.file = "weather.nc"
output = { annual = ["lai"], quantiles = [], members = false }
[grid]
"""
VARY = "[vary]\n" + "".join(f"{name} = [{low}, {high}]\n" for name, (low, high) in RANGES.items())
TWIN = f"""[[observations]]
output = "lai"
compare_by = 8
error.sd = {NOISE}
[calibration.truth]
""" + "".join(f'{name} = {{ file = "truth.nc", name = "{name}" }}\n' for name in RANGES)


def write_inputs(folder: Path, rows: int, columns: int) -> xr.Dataset:
    """Weather that is cooler to the north and drier to the east, and true values from the middle of each range."""
    random = np.random.default_rng(1)
    places = {
        "lat": ("lat", np.linspace(44, 53, rows), {"units": "degrees_north"}),
        "lon": ("lon", np.linspace(5, 24, columns), {"units": "degrees_east"}),
    }
    days = np.arange(365 * YEARS)
    shape = (days.size, rows, columns)
    season = -10 * np.cos(2 * np.pi * (days - 15) / 365)
    mean = season[:, None, None] + np.linspace(12, 8, rows)[:, None] + random.normal(0, 2, shape)
    rain = (random.random(shape) < 0.35) * random.exponential(np.linspace(8, 5, columns), shape)
    dimensions = ("time", "lat", "lon")
    xr.Dataset(
        {
            "tasmax": (dimensions, mean + 5, {"units": "degC"}),
            "tasmin": (dimensions, mean - 5, {"units": "degC"}),
            "pr": (dimensions, rain, {"units": "mm"}),
        },
        {"time": ("time", days, {"units": "days since 2001-01-01", "calendar": "noleap"}), **places},
    ).to_netcdf(folder / "weather.nc")
    truth = xr.Dataset(
        {
            name: (("lat", "lon"), low + (high - low) * random.uniform(0.15, 0.85, (rows, columns)))
            for name, (low, high) in RANGES.items()
        },
        places,
    )
    truth.to_netcdf(folder / "truth.nc")
    (folder / "one.toml").write_text(MEADOWS)
    (folder / "twin.toml").write_text(MEADOWS + VARY + TWIN)
    return truth


def print_recovery(truth: xr.Dataset, fitted: xr.Dataset) -> None:
    print("| Parameter | Correlation | Median error | 95 % of the cells within | Largest |\n|---|---|---|---|---|")
    for name in RANGES:
        true, found = truth[name].to_numpy().ravel(), fitted[name].to_numpy().ravel()
        errors = " | ".join(f"{100 * error:.1f} %" for error in np.quantile(abs(found / true - 1), [0.5, 0.95, 1]))
        print(f"| `{name}` | {np.corrcoef(true, found)[0, 1]:.4f} | {errors} |")


def measure(arguments: argparse.Namespace, folder: Path) -> None:
    def seconds(words: str) -> float:
        start = time.perf_counter()
        command = [arguments.program.resolve(), *words.split(), "--threads", str(arguments.threads), "--quiet"]
        subprocess.run(command, cwd=folder, check=True)
        return time.perf_counter() - start

    truth = write_inputs(folder, arguments.rows, arguments.columns)
    cells = arguments.rows * arguments.columns
    seconds("run one.toml --save-state state.nc -o one.nc")
    fitting, running = [], []
    # In turns, so that a slow spell of the machine falls on both alike.
    for _ in range(arguments.turns):
        taken = seconds(f"calibrate twin.toml --per-place --members {arguments.members} -o fit.nc")
        fitted = xr.load_dataset(folder / "fit.nc", decode_times=False)
        searched = float(fitted["members"].sum())
        fitting.append(searched * YEARS / taken)
        each = round(searched / cells)
        taken = seconds(f"run twin.toml --start-from state.nc --members {each} -o run.nc")
        running.append(each * cells * YEARS / taken)

    print(f"{cells} cells, {each} members each on average, of {YEARS} years; noise of {NOISE} on 8-day leaf area\n")
    print_recovery(truth, fitted)
    print(f"\ncalibrate: {max(fitting):.0f} member-years a second; run: {max(running):.0f}")
    print(f"That is {100 * max(fitting) / max(running):.0f} % of run's speed, and the target is 70 %.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    for name, usual in {"rows": 10, "columns": 20, "members": 1280, "turns": 3, "threads": 0}.items():
        parser.add_argument(f"--{name}", type=int, default=usual)
    parser.add_argument("--keep", type=Path, help="an existing folder to work in, which keeps the files")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(arguments, arguments.keep or Path(folder))


if __name__ == "__main__":
    main()
