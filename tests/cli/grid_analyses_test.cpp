#include <numeric>

#include "tests/cli/grid_fixture.hpp"

namespace manyleaf::testing {
namespace {

using ::testing::AllOf;
using ::testing::Each;
using ::testing::IsNan;
using ::testing::NanSensitiveDoubleEq;
using ::testing::Pointwise;

/// The grid has 3 by 4 cells. Cell 6 is also a site, with the same weather.
class GridAnalyses : public GridCommands {
 protected:
  static constexpr std::size_t cells = 12, the_cell = 6;
  static inline const std::string ranges = "[vary]\nrubisco_nitrogen = [0.04, 0.2]\nspecific_leaf_area = [25, 55]\n";
  static inline const std::string made_lai =
      "[[observations]]\noutput = 'lai'\ncompare_by = 8\nerror = { sd = 0.0001 }\n";

  GridAnalyses() { WeatherSketch{.latitudes = {45}, .longitudes = {12}}.write(folder / "cell.nc"); }

  static std::string at_site(const std::string& model = vegetation) {
    return model + "weather.file = 'cell.nc'\nsite.latitude = 45\n";
  }

  std::vector<double> of_cell(const std::string& file, const std::string& variable, std::size_t cell = the_cell) const {
    const std::vector<double> all = values(file, variable);
    std::vector<double> own;
    for (std::size_t at = cell; at < all.size(); at += cells) own.push_back(all[at]);
    return own;
  }

  /// Expects an index of the site s.nc, with its interval, in the maps of g.nc.
  void expect_index_of_site(const std::string& index, bool has_interval) const {
    std::size_t estimate = 0;
    for (const char* suffix : {"", "_low", "_high"}) {
      const netcdf::File site(folder / "s.nc", netcdf::File::Mode::read);
      EXPECT_EQ(of_cell("g.nc", index + suffix), site.find(index).value().read<double>({{0, estimate++}, {2, 1}}));
      if (!has_interval) return;
    }
  }

  /// Maps of both parameters, in truth.nc, with a gap in cell 0.
  void write_truth() const {
    make_netcdf("truth.nc",
                "dimensions: lat = 3; lon = 4;\nvariables: double rubisco(lat, lon); double area(lat, lon);\ndata:\n"
                "rubisco = _, .07, .08, .09, .1, .11, .12, .13, .14, .075, .095, .125;\n"
                "area = 30, 50, 32, 48, 34, 46, 36, 44, 38, 42, 40, 35;");
  }
  static inline const std::string mapped_truth =
      "[calibration.truth]\nrubisco_nitrogen = { file = 'truth.nc', name = 'rubisco' }\n"
      "specific_leaf_area = { file = 'truth.nc', name = 'area' }\n";

  /// The daily leaf area of other parameters, for the grid in lai.nc and for the cell in lai.csv, with gaps that differ
  /// between the cells. The last cell has none but gaps.
  void write_leaf_area() const {
    std::vector<double> lai = run_for(
        edited(on_grid("'w.nc'"), "soil.preset", "plant.rubisco_nitrogen = 0.08\nsoil.preset"), "lai", "--daily lai");
    std::string table = "year,doy,lai (1)\n";
    std::vector<std::string> words;
    for (std::size_t at = 0; at < lai.size(); ++at) {
      const bool gap = at % cells == cells - 1 || at / cells % 7 == at % cells % 7;
      words.push_back(gap ? "_" : fmt::format("{}", lai[at]));
      if (at % cells == the_cell) table += fmt::format("2001,{},{}\n", at / cells + 1, gap ? "NA" : words.back());
    }
    std::vector<int> days(365);
    std::iota(days.begin(), days.end(), 0);
    folder.write("lai.csv", table);
    make_netcdf("lai.nc", fmt::format("dimensions: time = 365; lat = 3; lon = 4;\nvariables: double time(time); "
                                      "time:units = \"days since 2001-01-01\"; double lai(time, lat, lon); "
                                      "lai:units = \"1\";\ndata: time = {};\nlai = {};",
                                      fmt::join(days, ","), fmt::join(words, ",")));
  }
  static std::string observed(const std::string& file) {
    return "[[observations]]\noutput = 'lai'\nfile = '" + file + "'\n";
  }
};

TEST_F(GridAnalyses, ACellsIndicesEqualThoseOfTheSamePlaceAsASite) {
  write_leaf_area();
  folder.write("g.toml", on_grid("'w.nc'", "tile_cells = 4\n" + ranges + observed("lai.nc")));
  folder.write("s.toml", at_site() + ranges + observed("lai.csv"));
  for (const auto& [flags, index] :
       {std::pair("--method sobol --members 32", "total"), std::pair("--method regression --members 8", "share"),
        std::pair("--members 12 --no-shared-spinup", "mu_star")}) {
    finish(std::string("sensitivity g.toml -o g.nc ") + flags);
    finish(std::string("sensitivity s.toml -o s.nc ") + flags);
    for (const std::string quantity : {"gpp_mean_", "lai_nse_"})
      expect_index_of_site(quantity + index, index != std::string("share"));
  }
  EXPECT_THAT(of_cell("g.nc", "lai_nse_mu_star", cells - 1), Each(IsNan()));
  EXPECT_NE(of_cell("g.nc", "gpp_mean_mu_star", 0), of_cell("g.nc", "gpp_mean_mu_star"));
  finish("report g.nc -o page.html");
  EXPECT_THAT(contents(folder / "page.html"), HasSubstr("rubisco_nitrogen: mu_star"));
  refuse("export g.nc --member 0 out", "holds maps");
}

TEST_F(GridAnalyses, EveryModelGivesACellTheIndicesAndTheBestSetOfItsSite) {
  struct Case {
    std::string model, varied, truth;
  };
  const std::vector<Case> cases{{vegetation, "rubisco_nitrogen = [0.04, 0.2]", "rubisco_nitrogen = 0.08"},
                                {"model = 'fbm'\nsite.elevation = 100\nplant.preset = 11\nsoil.preset = 'loam'\n",
                                 "precipitation_factor = [0.1, 1]", "precipitation_factor = 0.5"},
                                {"model = 'agroc'\nsite.elevation = 100\nsoil = { preset = 'rollesbroich', nodes = 8 "
                                 "}\ncrops.grass.preset = 'grass'\n"
                                 "initial = { crop = 'grass', lai = 1, carbon = 'equilibrium' }\n",
                                 "grass_max_assimilation = [50, 80]", "grass_max_assimilation = 60"}};
  for (const auto& [model, varied, truth] : cases) {
    // The grid is the one cell, whose noise is that of a site.
    const std::string rest = fmt::format(
        "[vary]\n{}\n[[observations]]\noutput = 'gpp'\ncompare_by = 8\nerror.sd = 0.1\n"
        "[calibration]\nbatch = 8\ntruth = {{ {} }}\n",
        varied, truth);
    folder.write("g.toml", fmt::format("{}weather.file = 'cell.nc'\n[grid]\n{}", model, rest));
    folder.write("s.toml", at_site(model) + rest);
    for (const std::string place : {"g", "s"}) {
      finish(fmt::format("sensitivity {0}.toml -o {0}.nc --members 6", place));
      finish(fmt::format("calibrate {0}.toml -o {0}_fit.nc --members 16 --per-place", place));
    }
    EXPECT_GT(values("g.nc", "gpp_nse_mu_star").at(0), 0) << model;
    EXPECT_EQ(values("g.nc", "gpp_nse_mu_star").at(0), values("s.nc", "gpp_nse_mu_star").at(0)) << model;
    EXPECT_EQ(values("g_fit.nc", "parameter_best"), values("s_fit.nc", "parameter_best")) << model;
  }
}

TEST_F(GridAnalyses, ACellWithFaultyWeatherGetsAStatusAndTheOthersTheirResults) {
  WeatherSketch{.lacks = [](const auto&, double north, double east, int day) {
    return north == 44 && east == 11 && day > 20 && day < 150;
  }}.write(folder / "w.nc");
  folder.write("g.toml", on_grid("'w.nc'", ranges));
  const std::string told = finish("sensitivity g.toml -o g.nc --members 6").err;
  EXPECT_THAT(told, AllOf(HasSubstr("44 N 11 E fails"), HasSubstr("6 faulty_weather"), HasSubstr("at 11 of 12 cells")));
  EXPECT_EQ(told.find("44 N 11 E fails"), told.rfind("44 N 11 E fails"));
  EXPECT_GT(values("g.nc", "status")[1], 0);
  EXPECT_EQ(values("g.nc", "failed_members")[1], 6);
  EXPECT_THAT(of_cell("g.nc", "gpp_mean_mu_star", 1), Each(IsNan()));
}

TEST_F(GridAnalyses, ACellsSearchEqualsThatOfTheSamePlaceAsASite) {
  write_leaf_area();
  const std::string section = "[calibration]\nbatch = 12\nmembers = 96\nvalidation = { days = 7, every = 21 }\n";
  folder.write("g.toml", on_grid("'w.nc'", ranges + observed("lai.nc") + section + "per_place = true\n"));
  folder.write("s.toml", at_site() + ranges + observed("lai.csv") + section);
  for (const std::string method : {"cma-es", "levenberg-marquardt", "de-mcz"}) {
    EXPECT_THAT(finish("calibrate g.toml -o g.nc --method " + method).err, HasSubstr("1 of 12 cells are left out"));
    finish("calibrate s.toml -o s.nc --method " + method);
    for (const char* name : {"parameter_best", "lai_best", "lai_observed", "lai_scores"})
      EXPECT_THAT(of_cell("g.nc", name), Pointwise(NanSensitiveDoubleEq(), values("s.nc", name))) << method << name;
    EXPECT_EQ(values("g.nc", "cost")[the_cell], values("s.nc", "cost")[0]) << method;
    EXPECT_THAT(of_cell("g.nc", "parameter_best", cells - 1), Each(IsNan()));
  }
  EXPECT_EQ(of_cell("g.nc", "parameter_high"), values("s.nc", "parameter_high"));
}

TEST_F(GridAnalyses, EachCellOfATwinFindsItsOwnTrueValues) {
  write_truth();
  folder.write("g.toml", on_grid("'w.nc'", ranges + made_lai + mapped_truth));
  finish("calibrate g.toml -o g.nc --per-place --members 1600");
  const std::vector<double> truth = values("truth.nc", "rubisco");
  const std::vector<double> best = values("g.nc", "rubisco_nitrogen");
  EXPECT_THAT(best[0], IsNan());
  for (std::size_t cell = 1; cell < cells; ++cell) {
    EXPECT_NEAR(best[cell], truth[cell], 0.03 * truth[cell]) << cell;
    EXPECT_NEAR(values("g.nc", "specific_leaf_area")[cell], values("truth.nc", "area")[cell], 1) << cell;
    EXPECT_DOUBLE_EQ(values("g.nc", "parameter_truth")[cell], truth[cell]) << cell;
  }
  finish("report g.nc -o page.html");
  EXPECT_THAT(contents(folder / "page.html"), HasSubstr("Best against true values"));
}

TEST_F(GridAnalyses, OneSetIsFittedToAllCellsAndItsCostIsTheMeanOfTheirs) {
  folder.write(
      "g.toml",
      on_grid("'w.nc'", ranges + made_lai + "[calibration.truth]\nrubisco_nitrogen = 0.08\nspecific_leaf_area = 45\n"));
  finish("calibrate g.toml -o g.nc --members 480");
  EXPECT_NEAR(values("g.nc", "parameter_best")[0], 0.08, 0.002);
  EXPECT_NEAR(values("g.nc", "parameter_best")[1], 45, 1);
  constexpr std::size_t nse_of_best = 7 + 4;
  double cost = 0;
  for (std::size_t cell = 0; cell < cells; ++cell)
    cost += (1 - of_cell("g.nc", "lai_scores", cell)[nse_of_best]) / cells;
  EXPECT_NEAR(values("g.nc", "cost")[0], cost, 1e-12);
  finish("report g.nc -o page.html");
  EXPECT_THAT(contents(folder / "page.html"), AllOf(HasSubstr("NSE of lai"), HasSubstr("The course of the search")));
}

TEST_F(GridAnalyses, WhatAGridCannotDoIsRefusedByName) {
  write_truth();
  const std::string twin = on_grid("'w.nc'", ranges + made_lai + mapped_truth);
  folder.write("g.toml", twin);
  refuse("calibrate g.toml -o g.nc --best best", "--best writes the input files of a site");
  folder.write("x.toml", edited(twin, "[25, 55]", "[25, 49]"));
  refuse("calibrate x.toml -o g.nc", "found 50 at 44 N 11 E, but it must lie from 25 to 49");

  const std::string site =
      at_site() + ranges + made_lai + "[calibration]\ntruth = { rubisco_nitrogen = 0.08, specific_leaf_area = 45 }\n";
  folder.write("x.toml", site + "sites = ['g.toml']\n");
  refuse("calibrate x.toml -o g.nc", "a grid cannot be one of several sites");
  folder.write("other.toml", site);
  folder.write("x.toml", site + "sites = ['other.toml']\n");
  refuse("calibrate x.toml -o g.nc --per-place", "only the cells of a grid get a set each");
}

}  // namespace
}  // namespace manyleaf::testing
