"""Makes the release's files from the experiments of files/. Usage: make.py PROGRAM NEW_FOLDER"""

import contextlib
import csv
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import xarray as xr

HERE = Path(__file__).resolve().parent

RESULTS = {
    "muso": "run muso.toml --save-state muso-state.nc",
    "fbm": "run fbm.toml --save-state fbm-state.nc",
    "agroc": "run agroc.toml --save-state agroc-state.nc",
    "grid": "run grid.toml --save-state grid-state.nc",
    "equilibrium": "equilibrium muso.toml --members 2 --peak-lai 3",
    "sensitivity": "sensitivity sensitivity.toml",
    "calibration": "calibrate calibration.toml",
}
KILLED = {
    "killed-muso": "run muso.toml",
    "killed-saving": "run muso.toml --save-state saved.nc",
    "killed-grid": "run grid.toml",
    "killed-calibration": "calibrate calibration.toml",
    "killed-least-squares": "calibrate calibration.toml --method levenberg-marquardt",
}


def printed(program, command):
    return subprocess.run([program, *command.split()], stdout=subprocess.PIPE, text=True, check=True).stdout


def public_names(program):
    """A line for each command, flag, example, back end, preset, parameter and output."""

    def listed(what, *columns):
        rows = csv.DictReader(printed(program, f"list {what} --csv").splitlines())
        return [" ".join(row[column] or "-" for column in columns) for row in rows]

    names = []
    for command in re.findall(r"^  ([a-z][\w-]*)", printed(program, "--help"), re.MULTILINE):
        options = re.findall(r"^  (-\S+)", printed(program, f"{command} --help"), re.MULTILINE)
        names += [f"flag {command} {flag}" for option in options for flag in option.split(",")]
    examples = re.search(r"--example .*One of (.*)", printed(program, "init --help"))[1]
    names += [f"example {name}" for name in examples.split(", ")]
    names += [f"backend {line}" for line in listed("backends", "name")]
    names += [f"preset {line}" for line in listed("presets", "model", "kind", "name")]
    for model in ("muso", "fbm", "agroc"):
        names += [f"parameter {model} {line}" for line in listed(f"parameters --model {model}", "name", "unit")]
        names += [f"output {model} {line}" for line in listed(f"outputs --model {model}", "name", "code", "unit")]
    return names


def write_maps(path):
    """Made-up normals on two by two cells, either side of the equator. One cell is sea."""
    latitude = xr.DataArray([-35.0, 45.0], dims="lat", attrs={"units": "degrees_north"})
    longitude = xr.DataArray([10.0, 20.0], dims="lon", attrs={"units": "degrees_east"})
    season = xr.DataArray(np.cos(np.arange(12) * np.pi / 6), dims="month")
    maps = xr.Dataset(coords={"lat": latitude, "lon": longitude})
    for name, values, unit in (
        ("temperature", 11 - season * latitude / 5 + longitude / 10, "degC"),
        ("precipitation", 60 - season * latitude / 3 + longitude, "mm"),
        ("root_depth", 1 + latitude / 200 + longitude / 100, "m"),
    ):
        maps[name] = values.where((latitude > 0) | (longitude < 15)).round(1).drop_attrs().assign_attrs(units=unit)
    maps.to_netcdf(path, format="NETCDF3_CLASSIC")


def kill_midway(program, command, output):
    """Sends SIGKILL once the checkpoint has been seen to grow, so that it holds at least one whole batch."""
    checkpoint = Path(f"{output}.checkpoint")
    process = subprocess.Popen([program, *command.split(), "-q", "-o", output])
    sizes = set()
    while len(sizes) < 2:
        assert process.poll() is None, f"{command} ended before it could be killed"
        time.sleep(0.002)
        if checkpoint.exists() and (size := checkpoint.stat().st_size) > 128:
            sizes.add(size)
    process.kill()
    process.wait()
    for part in Path().glob("*.part"):
        part.unlink()


def main():
    program = Path(sys.argv[1]).resolve()
    Path(sys.argv[2]).mkdir()
    for source in [*HERE.glob("files/*.toml"), *HERE.glob("files/*.csv")]:
        if source.name != "type.toml":
            shutil.copy(source, sys.argv[2])
    with contextlib.chdir(sys.argv[2]):
        write_maps("maps.nc")
        for name, command in RESULTS.items():
            printed(program, f"{command} -q -o {name}.nc")
        for name, command in KILLED.items():
            kill_midway(program, command, f"{name}.nc")
        printed(program, "export muso.nc --member 1 exported -q")
        printed(program, "calibrate-type fbm.toml -q -o type.toml")
        Path("names.txt").write_text("".join(f"{name}\n" for name in public_names(program)))


if __name__ == "__main__":
    main()
