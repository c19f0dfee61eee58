"""What release 0.1.0 stored opens, resumes and runs, and programs written for it work."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from support import BUILD, PROGRAM, ROOT, call, edit, refusal

import manyleaf

RELEASE = ROOT / "tests/release/0.1.0"
MADE = runpy.run_path(str(RELEASE / "make.py"))
RESULTS, KILLED = MADE["RESULTS"], MADE["KILLED"]
SPUN_UP = ["muso", "fbm", "agroc", "grid"]
ROUNDING = 1e-9  # as in `manyleaf verify`, since the maths library's last bit differs between machines
OTHER_ARITHMETIC = (
    "--backend",
    "simd-baseline",
)  # what is run again, and not taken from a file, shows in its last bits


@pytest.fixture(autouse=True)
def in_a_copy_of_the_files(in_an_empty_folder):
    shutil.copytree(RELEASE / "files", ".", dirs_exist_ok=True)


def stored(file):
    return xr.load_dataset(file, decode_times=False).drop_vars("carried_inputs", errors="ignore")


def released(name):
    return stored(RELEASE / f"files/{name}.nc")


def result_of(command, *flags):
    call(PROGRAM, *command.split(), *flags, "-o", "new.nc")
    return stored("new.nc")


def assert_same_to_rounding(found, expected):
    """Each expected variable is there, and differs by no more than rounding does, as a share of its largest value."""
    assert len(expected.variables) > 0
    for name, old in expected.variables.items():
        new = found.variables[name]
        assert (new.dims, new.dtype, new.attrs.get("units")) == (old.dims, old.dtype, old.attrs.get("units")), name
        if old.dtype.kind == "f":
            largest = np.abs(old.values[np.isfinite(old.values)]).max(initial=0)
            allowed = max(ROUNDING, np.finfo(old.dtype).eps) * largest
            np.testing.assert_allclose(new.values, old.values, rtol=0, atol=allowed, err_msg=name)
        else:
            np.testing.assert_array_equal(new.values, old.values, err_msg=name)


def outputs_of(result):
    return result.drop_vars(["spinup_years", "spinup_outcome"], errors="ignore")


def resume(name, *flags):
    """The finished result, and what the program said."""
    words = [PROGRAM, *KILLED[name].split(), "--resume", *flags, "-o", f"{name}.nc"]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert not Path(f"{name}.nc.checkpoint").exists()
    return stored(f"{name}.nc"), done.stderr


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_read_and_reported(name):
    found = manyleaf.read_result(f"{name}.nc")
    xr.testing.assert_identical(found, xr.load_dataset(f"{name}.nc").drop_vars("carried_inputs", errors="ignore"))
    call(PROGRAM, "report", f"{name}.nc", "-o", "page.html")
    assert "<svg" in Path("page.html").read_text()


@pytest.mark.parametrize("name", RESULTS)
def test_an_experiment_keeps_its_meaning(name):
    assert_same_to_rounding(result_of(RESULTS[name]), released(name))


@pytest.mark.parametrize("name", ["muso", "fbm", "agroc"])
def test_an_exported_member_repeats_its_run(name):
    again = manyleaf.run(manyleaf.export(f"{name}.nc", 1, "member"), backend="reference", annual="gpp")
    np.testing.assert_allclose(again.gpp_annual[:, 0], released(name).gpp_annual[:, 1], rtol=ROUNDING)


@pytest.mark.parametrize("name", ["equilibrium", "sensitivity", "calibration"])
def test_a_member_of_an_analysis_is_exported_with_its_values(name):
    values = manyleaf.Experiment(manyleaf.export(f"{name}.nc", 0, "member")).parameters.value
    for parameter in ("leaf_cn", "light_extinction"):
        assert values[parameter] == released(name)[parameter][0]


def test_a_folder_that_the_release_exported_repeats_its_run():
    again = result_of("run exported/s.ini exported/n.ini --backend reference")
    np.testing.assert_allclose(again.gpp_annual[:, 0], released("muso").gpp_annual[:, 1], rtol=ROUNDING)


def test_a_calibrated_type_has_the_npp_of_its_climax():
    edit("fbm.toml", 'plant.preset = "needleleaf_forest"', 'plant.file = "type.toml"')
    edit("fbm.toml", "vary =", "# vary =")
    climax = float(re.search(r"climax_npp = (.*)", Path("type.toml").read_text())[1]) * 1000  # [g C m-2]
    # The spin-up ends within 5 g C m-2 a year of the equilibrium.
    assert result_of("run fbm.toml --members 1 --annual npp").npp_annual[0].item() == pytest.approx(climax, abs=10)


@pytest.mark.parametrize("name", SPUN_UP)
def test_a_saved_state_starts_the_run_that_saved_it(name):
    if name in ("muso", "grid"):
        edit(f"{name}.toml", "cycles = 20", "cycles = 1")  # so that a spin-up of its own would show
    assert_same_to_rounding(result_of(f"run {name}.toml --start-from {name}-state.nc"), outputs_of(released(name)))


@pytest.mark.parametrize(
    ("name", "whole"), [("killed-muso", "muso"), ("killed-saving", "muso"), ("killed-grid", "grid")]
)
def test_a_killed_run_keeps_its_members_and_goes_on(name, whole):
    found, said = resume(name, *OTHER_ARITHMETIC)
    expected = released(whole)
    kept = int(re.search(r"Took (\d+) members", said)[1])
    new, old = (
        result.gpp_annual.transpose(..., "member").values[np.isfinite(expected.gpp_annual.transpose(..., "member"))]
        for result in (found, expected)
    )
    assert 0 < kept < len(old)
    np.testing.assert_array_equal(new[:kept], old[:kept])
    assert_same_to_rounding(found, expected)


def test_a_killed_run_saves_the_state_of_all_its_members():
    resume("killed-saving")
    assert_same_to_rounding(result_of("run muso.toml --start-from saved.nc"), outputs_of(released("muso")))


def test_a_killed_calibration_keeps_its_batches_and_goes_on():
    found, _ = resume("killed-calibration", *OTHER_ARITHMETIC)
    expected = released("calibration")
    for costs in ("batch_least_cost", "batch_median_cost"):
        assert found[costs][0] == expected[costs][0]
    assert_same_to_rounding(found, expected)


def test_a_killed_search_by_least_squares_goes_on():
    found, _ = resume("killed-least-squares")
    assert_same_to_rounding(found, result_of(KILLED["killed-least-squares"])[["cost", "gpp_before"]])


@pytest.mark.parametrize("name", KILLED)
def test_a_checkpoint_is_refused_by_another_experiment_and_left_as_it_is(name):
    checkpoint = f"{name}.nc.checkpoint"
    edit(KILLED[name].split()[1], "co2 = 400", "co2 = 410")
    assert checkpoint in refusal(f"{KILLED[name]} --resume -o {name}.nc")
    assert Path(checkpoint).read_bytes() == (RELEASE / "files" / checkpoint).read_bytes()


def test_every_name_is_still_known():
    assert set(Path("names.txt").read_text().splitlines()) - set(MADE["public_names"](PROGRAM)) == set()


def test_the_cpp_program_compiles_and_runs():
    library = [f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lmanyleaf"]
    call(os.environ.get("CXX", "c++"), "-std=c++20", f"-I{ROOT}/include", RELEASE / "api.cpp", *library, "-o", "api")
    call("./api")
    assert manyleaf.read_result("api.nc").status.values.tolist() == [0, 0]


def test_the_python_program_runs():
    call(sys.executable, RELEASE / "api.py")
    assert manyleaf.read_result("api.nc").leaf_cn.values.tolist() == [22, 28]
