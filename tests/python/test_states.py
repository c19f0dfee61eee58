"""Stopping on a day, going on from it, and changing the state in between."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import MEADOW, write

import manyleaf

pytestmark = pytest.mark.filterwarnings("ignore::manyleaf.ManyleafWarning")

PLACE = """time = { first_year = 2001, years = 3 }
site = { latitude = 47, elevation = 250 }
weather.temperature = [0, 1, 5, 10, 15, 18, 20, 20, 15, 10, 5, 1]
weather.precipitation = [40, 40, 50, 50, 70, 90, 90, 80, 70, 60, 60, 50]
output.daily_precision = "double"
design.members = 2
"""
MODELS = {
    "muso": """model = "muso"
atmosphere = { co2 = 400, nitrogen_deposition = 0.001 }
plant.preset = "c3_grass"
soil.preset = "loam"
spinup.cycles = 2
vary.leaf_cn = [20, 30]
""",
    "fbm": """model = "fbm"
plant.preset = "deciduous_forest"
soil.preset = "sandy_loam"
vary.light_extinction = [0.4, 0.6]
""",
    "agroc": """model = "agroc"
soil = { preset = "rollesbroich", nodes = 8, bottom = "head", bottom_head = -60 }
crops.grass.preset = "grass"
initial = { crop = "grass", lai = 1, carbon = "equilibrium" }
vary.grass_max_assimilation = [50, 80]
""",
}
CARBON = {"muso": "stable_soil_carbon", "fbm": "soil_carbon", "agroc": "hum_carbon"}
KEPT = {"daily": ["gpp", "et", "soil_carbon", "carbon_balance_error", "water_balance_error"], "annual": ["gpp"]}


def without(text, *starts):
    return "".join(line for line in text.splitlines(keepends=True) if not line.startswith(starts))


def weather_file(last_day, latitudes=None):
    """Writes weather from 2001 on, for a site or a grid, and returns the lines that name it."""
    time = pd.date_range("2001-01-01", last_day)
    day = xr.DataArray(np.arange(time.size), {"time": time})
    places = xr.DataArray(latitudes or [47.0], {"lat": latitudes or [47.0]}) + xr.DataArray([0, 0], {"lon": [5.0, 6]})
    mean = 10 - np.sign(places) * 9 * np.cos(day / 58.13) + np.sin(day) + places.lon / 10
    rain = 7.0 * (day % 3 == 0) + 0 * places
    data = xr.Dataset({"tmax": mean + 5, "tmin": mean - 5, "pr": rain}).transpose("time", ...)
    for name, unit in {"tmax": "degC", "tmin": "degC", "pr": "mm"}.items():
        data[name].attrs["units"] = unit
    (data if latitudes else data.isel(lat=0, lon=0, drop=True)).to_netcdf(f"w{last_day}.nc")
    site = "grid = {}\nsite.elevation = 250\n" if latitudes else "site = { latitude = 47, elevation = 250 }\n"
    return without(PLACE, "time", "site", "weather") + site + f'weather.file = "w{last_day}.nc"\n'


def stopped(model, until="2002-06-15", **options):
    experiment = write("e.toml", MODELS[model] + PLACE)
    return manyleaf.run(experiment, until=until, save_state="s.nc", **KEPT | options)


@pytest.mark.parametrize("on_grid", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_three_parts_hold_the_days_of_the_unbroken_run(model, on_grid):
    place = weather_file("2003-12-31", [-35.0, 47.0]) if on_grid else PLACE
    experiment = write("e.toml", MODELS[model] + place + "run.batch_members = 3\n")
    kept = KEPT | {"monthly": ["et"]}
    whole = manyleaf.run(experiment, **kept)
    parts = [
        manyleaf.run(experiment, until="2001-12-31", save_state="a.nc", **kept),
        manyleaf.run(experiment, start_from="a.nc", until=datetime.date(2002, 6, 15), save_state="b.nc", **kept),
        manyleaf.run(experiment, start_from="b.nc", **kept),
    ]
    assert [part.time.size for part in parts] == [365, 166, 564]
    assert (whole.status == 0).all()
    for name in KEPT["daily"]:
        xr.testing.assert_equal(xr.concat([part[name] for part in parts], "time"), whole[name])
    xr.testing.assert_equal(parts[2].gpp_annual.sel(year=2003), whole.gpp_annual.sel(year=2003))
    xr.testing.assert_equal(parts[2].et_monthly[1:], whole.et_monthly[18:])
    xr.testing.assert_equal(parts[2].spinup_years, whole.spinup_years)


def test_a_part_of_a_year_has_no_sum_and_is_left_out_of_the_report():
    first = stopped("muso", monthly=["gpp"])
    assert first.simulated_days.values.tolist() == [365, 166]
    assert first.gpp_annual.isnull().values.tolist() == [[False, False], [True, True]]
    assert first.gpp_monthly.isnull().sum() == 2
    for name, until in {"long": "2002-06-15", "short": "2001-03-01"}.items():
        manyleaf.Experiment("e.toml", until=until).write(f"{name}.nc")
        manyleaf.report(f"{name}.nc", f"{name}.html")
        assert ("Yearly values" in Path(f"{name}.html").read_text()) == (name == "long")


def test_sums_to_date_go_on_or_are_refused_if_they_were_not_kept():
    sums = ["gpp_to_date", "precipitation_since_start"]
    stopped("muso", daily=sums)
    whole = manyleaf.run("e.toml", daily=sums)
    xr.testing.assert_equal(
        manyleaf.run("e.toml", start_from="s.nc", daily=sums)[sums], whole[sums].isel(time=slice(531, None))
    )
    with pytest.raises(manyleaf.InputError, match="runoff_since_start is a sum that the run which saved"):
        manyleaf.run("e.toml", start_from="s.nc", daily=["runoff_since_start"])


@pytest.mark.parametrize("on_grid", [False, True])
@pytest.mark.parametrize("model", MODELS)
def test_weather_that_ends_in_mid_year_is_run_to_its_last_day_and_later_days_go_on_from_there(model, on_grid):
    latitudes = [-35.0, 47.0] if on_grid else None
    today = write("today.toml", MODELS[model] + weather_file("2003-06-15", latitudes))
    first = manyleaf.run(today, until="2003-06-15", save_state="s.nc", **KEPT)
    assert first.time.size == 2 * 365 + 166
    assert first.gpp.notnull().all()
    plain = manyleaf.run(today, **KEPT)
    xr.testing.assert_equal(first.spinup_years, plain.spinup_years)
    xr.testing.assert_allclose(first.gpp_annual[0], plain.gpp_annual[0], rtol=1e-3)
    with pytest.raises(manyleaf.InputError, match="the weather ends on 2003-06-15"):
        manyleaf.run(today, until="2003-06-16")

    later = write("later.toml", MODELS[model] + weather_file("2003-06-22", latitudes))
    week = manyleaf.run(later, start_from="s.nc", until="2003-06-22", **KEPT)
    xr.testing.assert_allclose(week.gpp, manyleaf.run(later, until="2003-06-22", **KEPT).gpp[-7:], rtol=1e-2)


@pytest.mark.parametrize("model", MODELS)
def test_a_state_goes_on_in_an_experiment_that_begins_later(model):
    text = MODELS[model] + weather_file("2003-12-31")
    if model == "muso":
        text += "site.mean_temperature = 10\n"
        text = text.replace("site = { latitude = 47, elevation = 250 }", "site.latitude = 47\nsite.elevation = 250")
    whole = manyleaf.run(write("e.toml", text), **KEPT)
    for until in ("2001-12-31", "2002-06-15"):
        manyleaf.run("e.toml", until=until, save_state="s.nc")
        rest = manyleaf.run(write("later.toml", text + "time.first_year = 2002\n"), start_from="s.nc", **KEPT)
        np.testing.assert_allclose(rest.gpp, whole.gpp[-rest.time.size :], rtol=2e-3, atol=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_a_change_to_water_and_carbon_acts_and_is_booked(model):
    stopped(model)
    plain = manyleaf.run("e.toml", start_from="s.nc", **KEPT)
    state = manyleaf.SavedState("s.nc")
    assert state.last_day == "2002-06-15"
    state["soil_water"] *= 0.6
    state[CARBON[model]] *= 2
    state.save("changed.nc")
    with xr.open_dataset("s.nc") as stored:
        assert all("units" in stored[name].attrs for name in stored if not name.startswith(("status", "spinup_out")))
        edited = stored.load()
    edited["soil_water"] *= 0.6
    edited[CARBON[model]] *= 2
    edited.to_netcdf("edited.nc")

    changed = manyleaf.run("e.toml", start_from="changed.nc", **KEPT)
    xr.testing.assert_equal(changed, manyleaf.run("e.toml", start_from="edited.nc", **KEPT))
    assert (changed.status == 0).all()
    assert changed.water_balance_error.max() < 1e-7
    assert changed.carbon_balance_error.max() < 1e-7
    assert (changed.et[:10].sum("time") < plain.et[:10].sum("time")).all()
    assert (changed.soil_carbon[0] > plain.soil_carbon[0]).all()


@pytest.mark.parametrize("model", MODELS)
def test_what_a_spinup_left_can_be_changed_too(model):
    plain = manyleaf.run(write("e.toml", MODELS[model] + PLACE), save_state="s.nc", **KEPT)
    state = manyleaf.SavedState("s.nc")
    assert state.last_day is None
    state[CARBON[model]] *= 2
    state.save("s.nc")
    changed = manyleaf.run("e.toml", start_from="s.nc", **KEPT)
    assert (changed.soil_carbon[0] > plain.soil_carbon[0]).all()


def test_an_impossible_change_is_refused_by_name_and_changes_nothing():
    stopped("muso")
    state = manyleaf.SavedState("s.nc")
    before = state.dataset
    for name, values, words in [
        ("snow", [5, -1], "snow is -1 mm, but it must be at least 0"),
        ("soil_water", 50, "soil_water is 50 mm in layer 1, but it must be from 0 to 30"),
        ("leaf_carbon", np.nan, "leaf_carbon is nan"),
        ("lai", 2, "lai cannot be changed"),
        ("status", 1, "status cannot be changed"),
        ("snow", [1, 2, 3], "do not fit snow"),
        ("snoww", 1, "Did you mean 'snow'"),
    ]:
        with pytest.raises(manyleaf.InputError, match=words):
            state[name] = values
    xr.testing.assert_identical(state.dataset, before)


def test_a_file_that_was_changed_wrongly_is_refused_by_name():
    stopped("muso")
    saved = xr.load_dataset("s.nc")
    for changed, words in [
        (saved.assign(snow=saved.snow - [0, 1]), "impossible value in member 1: snow is -1 mm"),
        (saved.assign(nitrate=saved.nitrate * np.nan), "nitrate is nan kg m-2 in layer 1"),
        (saved.assign(lai=saved.lai * 2), "has a change to lai in member 0"),
        (saved.assign(soil_watr=saved.soil_water), "Did you mean 'soil_water'"),
        (saved.assign(soil_water=saved.soil_water.T), "soil_water along other dimensions"),
        (saved.assign(snow=saved.snow.assign_attrs(units="cm")), "snow in 'cm'"),
        (saved.isel(layer=slice(9)), "has 9 of "),
        (saved.drop_vars("pond"), "has lost its variable 'pond'"),
        (saved.assign_attrs(last_day="June"), "last_day is 'June'"),
    ]:
        changed.to_netcdf("bad.nc")
        with pytest.raises(manyleaf.InputError, match=words):
            manyleaf.run("e.toml", start_from="bad.nc")


def test_one_member_cut_out_of_a_state_starts_them_all():
    stopped("muso")
    xr.load_dataset("s.nc").isel(member=[1]).to_netcdf("one.nc")
    rest = manyleaf.run("e.toml", start_from="one.nc", **KEPT)
    xr.testing.assert_equal(rest.gpp[:, 1], manyleaf.run("e.toml", start_from="s.nc", **KEPT).gpp[:, 1])


@pytest.mark.parametrize(
    ("model", "old", "new", "words"),
    [
        ("muso", "c3_grass", "c4_grass", "another plant"),
        ("muso", '"loam"', '"sand"', "another soil"),
        ("fbm", "deciduous_forest", "needleleaf_forest", "another plant"),
        ("agroc", "nodes = 8", "nodes = 8, alpha = 0.05", "another soil: alpha"),
    ],
)
def test_a_state_of_another_plant_or_soil_is_warned_of_and_its_balances_close(model, old, new, words):
    stopped(model)
    with pytest.warns(manyleaf.ManyleafWarning, match=words):
        rest = manyleaf.run(write("other.toml", MODELS[model].replace(old, new) + PLACE), start_from="s.nc")
    assert (rest.status == 0).all()


@pytest.mark.filterwarnings("error::manyleaf.ManyleafWarning")
def test_the_same_plant_and_soil_are_not_warned_of():
    stopped("muso")
    assert manyleaf.run("e.toml", start_from="s.nc").time.size == 564


def test_days_that_cannot_be_are_refused():
    stopped("muso")
    early = write("early.toml", MEADOW.replace("years = 2", "years = 1"))
    for file, options, words in [
        ("e.toml", {"until": "2004-01-01"}, "the run has the days from 2001-01-01 to 2003-12-31"),
        ("e.toml", {"until": "2002-06-31"}, "it must be a date such as"),
        ("e.toml", {"until": "2002-06-15", "start_from": "s.nc"}, "the days from 2002-06-16 to"),
        ("e.toml", {"until": "2002-06-15", "equilibrium": True, "peak_lai": 2}, "an equilibrium"),
        (early, {"start_from": "s.nc"}, "the state is that of 2002-06-15"),
    ]:
        with pytest.raises(manyleaf.InputError, match=words):
            manyleaf.run(file, **options)
    with pytest.raises(manyleaf.InputError, match=r"run\.until: an analysis"):
        manyleaf.sensitivity(write("a.toml", MODELS["muso"] + PLACE + "run.until = 2002-01-01\n"))
