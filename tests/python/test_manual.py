"""The manual's commands run, its links lead somewhere, and its reference pages are those of the program."""

import os
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from support import BUILD, MEADOW, PROGRAM, ROOT, SHARED, VARY, call, lay_out_muso, write

import manyleaf

PAGES = {str(page.relative_to(ROOT)): page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]}
# Blocks that build, install, benchmark or submit. The tests check only that the scripts which they name exist.
NOT_RUN = re.compile(
    r"^(tools/|bench/|python3 bench/|cmake |cpack |sudo |pip |cp build/|srun |manyleaf bench)", re.MULTILINE
)
SHORT_MEADOW = MEADOW.replace("years = 2", "years = 1").replace("cycles = 2", "cycles = 1")
TWIN = """[[observations]]
output = "gpp"
error = { sd = 0.1 }
[calibration]
members = 64
truth = { leaf_cn = 25, specific_leaf_area = 40 }
"""


def blocks(page):
    found = re.findall(r"^```(sh|python)\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if language == "python" or not NOT_RUN.search(code)]


def lay_out_files_of(page):
    """The files that a page takes its reader to have."""
    code = "".join(code for _, code in blocks(page))
    lay_out_muso(SHORT_MEADOW.replace("cycles = 1", "max_cycles = 1" if "--spinup fast" in code else "cycles = 1"))
    write("experiment.toml", SHORT_MEADOW + VARY + TWIN)
    write("baseline.toml", MEADOW)
    write("scenario.toml", MEADOW + "climate.tmax_offset = 2\n")
    if page in ("docs/output.md", "docs/report.md"):
        write("gpp.csv", "date,gpp\n2001-06-01,1\n2001-07-01,2\n2001-08-01,1\n")
        call(PROGRAM, "sensitivity", "experiment.toml", "-o", "screening.nc")
        call(PROGRAM, "calibrate", "experiment.toml", "-o", "calibration.nc")
        call(PROGRAM, "run", "experiment.toml", "--members", 8, "-o", "out.nc")
        observed = '[[observations]]\nfile = "gpp.csv"\noutput = "gpp"\ncolumn = "gpp"\nunit = "g m-2 d-1"\n'
        write("experiment.toml", SHORT_MEADOW + observed)
    if "woodland-cells.toml" in code:
        manyleaf.init("woodland-cells.toml", "fbm")
    if "examples/" in code:
        Path("examples").symlink_to(ROOT / "examples")
    if "subset.nc" in code:
        if not SHARED.exists():
            pytest.skip("needs the reference material in ../shared or $MANYLEAF_SHARED")
        for file in (SHARED / "data/grids/gridmet-oregon").iterdir():
            Path(file.name).symlink_to(file)
    for tool in ("cdo", "ncdump", "mpirun", "Rscript"):
        if f"{tool} " in code and not shutil.which(tool):
            pytest.skip(f"needs {tool}")


def check_the_twins_parameters_are_found():
    for name in ("fit.nc", "posterior.nc"):
        result = manyleaf.read_result(name)
        np.testing.assert_allclose(result.parameter_best, result.parameter_truth, rtol=0.06)
    assert result.attrs.get("warnings", "") == ""
    assert "Prior and posterior" in Path("report.html").read_text()


def check_the_maps():
    gpp, warmer = (manyleaf.read_result(name).gpp_annual for name in ("oregon.nc", "warmer.nc"))
    assert gpp.size > 100
    assert (gpp > 0).all()
    assert not gpp.equals(warmer)
    assert Path("gpp.png").exists()


@pytest.mark.parametrize("page", sorted(page for page in PAGES if blocks(page)))
def test_its_commands_run_in_order(page):
    lay_out_files_of(page)
    environment = {
        **os.environ,
        "PATH": f"{BUILD}:{os.environ['PATH']}",
        "OMP_NUM_THREADS": "1",  # tests run side by side
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
    }
    for language, command in (("sh", ["bash", "-ec"]), ("python", [sys.executable, "-c"])):
        call(*command, "".join(code for kind, code in blocks(page) if kind == language), env=environment)
    if page == "docs/guide.md":
        check_the_twins_parameters_are_found()
    if page == "docs/first-map.md":
        check_the_maps()


def test_the_reference_pages_are_those_of_the_program():
    call(sys.executable, ROOT / "tools/reference.py", PROGRAM, "--check")


def test_every_flag_that_it_shows_is_in_the_help():
    helps = dict(re.findall(r"^## (\S+)\n(.*?^```$.*?)(?=^## |\Z)", PAGES["docs/reference/commands.md"], re.M | re.S))
    uses = [
        use for text in PAGES.values() for use in re.findall(r"(?:^|`|  )manyleaf ([a-z-]+) ([^`#\n]*)", text, re.M)
    ]
    flags = {(command, flag) for command, rest in uses if command in helps for flag in re.findall(r"--[a-z-]+", rest)}
    assert len(flags) > 20
    assert [(command, flag) for command, flag in flags if not re.search(rf"{flag}\b", helps[command])] == []


def test_the_python_options_are_the_flags():
    from manyleaf._inputs import CalibrationOptions, RunOptions, SensitivityOptions

    not_in_python = {"help", "output", "quiet", "dry_run", "no_mpi", "no_shared_spinup", "no_per_place"}
    commands = {"run": RunOptions, "sensitivity": SensitivityOptions, "calibrate": CalibrationOptions}
    for command, options in commands.items():
        flags = re.findall(r"^  (?:-\w,)?--([a-z-]+)", call(PROGRAM, command, "--help"), re.MULTILINE)
        keys = set(options.__annotations__) - {"equilibrium"}
        assert {flag.replace("-", "_") for flag in flags} - not_in_python == keys
        with pytest.raises(TypeError) as raised:
            getattr(manyleaf, command)("e.toml", unknown=1)
        assert set(re.findall(r"\w+", str(raised.value).split("There are")[1])) - {"and", "equilibrium"} == keys


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES))
def test_its_links_and_scripts_exist(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists()
        assert not anchor or anchor in anchors(target.read_text()), f"{name}#{anchor}"
    for name in re.findall(r"(?<![\w/])(?:tools|bench|examples|configs|host|kernels|tests)/[\w./-]*[\w/]", PAGES[page]):
        assert "NAME" in name or list(ROOT.glob(name.rstrip("/") + "*")), name
