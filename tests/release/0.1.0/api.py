"""A user's program against the Python API of 0.1.0, with each function and keyword. It runs in a copy of files/."""

import pickle
from pathlib import Path

import manyleaf

assert manyleaf.__version__ >= "0.1.0"
assert issubclass(manyleaf.InputError, ValueError)
assert issubclass(manyleaf.ManyleafWarning, UserWarning)
assert manyleaf.init() == Path("experiment.toml")
assert "fbm" in manyleaf.init(file="forest.toml", example="fbm").read_text()

Path("ranges.csv").write_text("name,min,max\nleaf_cn,21,29\nmax_root_depth,0.5,1.5\n")
common = {"backend": "simd", "threads": 1, "vary": "ranges.csv", "seed": 7}
shares = []

drawn = manyleaf.run(
    files="muso.toml",
    parameters=None,
    progress=shares.append,
    members=3,
    design="lhs",
    daily="gpp",
    monthly=["et"],
    annual=[3009, "nee"],
    quantiles=["lai"],
    spinup="native",
    save_state="api-state.nc",
    resume=False,
    **common,
)
assert {"gpp", "et_monthly", "gpp_annual", "nee_annual", "lai_quantiles", "max_root_depth"} <= set(drawn)
assert (drawn.sizes["member"], shares[-1]) == (3, 1)
started = manyleaf.run(["muso.toml"], members=3, design="lhs", start_from="api-state.nc", **common)
assert (started.gpp_annual == drawn.gpp_annual).all()
assert manyleaf.run("agroc.toml", [[60]], names=["grass_max_assimilation"], hourly="nee").sizes["hour"] == 8760
solved = manyleaf.run("muso.toml", members=1, equilibrium=True, peak_lai=3)
assert set(solved) >= set(manyleaf.read_result("equilibrium.nc"))

experiment = pickle.loads(pickle.dumps(manyleaf.Experiment(files="muso.toml", backend="simd", quantiles="gpp")))
assert experiment.ranges == {"leaf_cn": (20, 30), "light_extinction": (0.4, 0.7)}
assert {"value", "unit", "lowest", "highest", "meaning"} <= set(experiment.parameters.loc["leaf_cn"].index)
assert experiment.allows(parameters=[25, 900], names=["leaf_cn"]).tolist() == [True, False]
given = experiment.run(parameters=[22, 28], names=["leaf_cn"], progress=shares.append)
experiment.write(output="api.nc", parameters=[22, 28], names=["leaf_cn"], progress=shares.append)
assert manyleaf.read_result(file="api.nc").identical(given)
assert [file.name for file in manyleaf.export(result="api.nc", member=1, folder="api-member")] == ["s.ini", "n.ini"]

indices = manyleaf.sensitivity(
    files="sensitivity.toml",
    output="api-indices.nc",
    progress=shares.append,
    method="sobol",
    members=32,
    shared_spinup=True,
    outputs=["et"],
    **common,
)
assert indices.et_mean_total.sizes == {"parameter": 2, "estimate": 3}
fit = manyleaf.calibrate(
    experiment="calibration.toml",
    output="api-fit.nc",
    progress=shares.append,
    method="cma-es",
    members=32,
    shared_spinup=False,
    resume=True,
    best="api-best",
    **common,
)
assert fit.parameter_best.size == 2
assert Path("api-best/n.ini").exists()

manyleaf.report(results=["api.nc", "api-indices.nc", "api-fit.nc"], output="api.html", observations="calibration.toml")
assert "<svg" in Path("api.html").read_text()
