#include "host/report/map.hpp"
#include "tests/cli/analysis_fixture.hpp"
#include "tests/cli/grid_fixture.hpp"

namespace manyleaf::testing {
namespace {

using ::testing::Not;

class Report : public Analyses {
 protected:
  static constexpr const char* hostile = R"(</title><script>document.title='x'</script> & <img src="a.png">)";

  /// A page of all three kinds of result, whose title and file names are markup.
  std::string write_page() const {
    write_tower("<b>.csv", one_year);
    folder.write("all.toml", std::string("title = '''") + hostile + "'''\n" + one_year + ranges +
                                 "[[observations]]\nfile = '<b>.csv'\noutput = 'gpp'\n");
    finish("run all.toml -o <i>.nc --members 16");
    finish("sensitivity all.toml -o s.nc --members 12");
    finish("calibrate all.toml -o c.nc --members 96 --method de-mcz");
    finish("report <i>.nc s.nc c.nc --observations all.toml -o page.html");
    return contents(folder / "page.html");
  }
};

TEST_F(Report, HasEverySectionWithUnitsAndRefersToNothingElse) {
  const std::string page = write_page();
  for (const char* part : {"Ensemble bands", "Scores of the median", "Sensitivity", "Model and observations",
                           "Modelled against observed", "Gap-filled sums", "Prior and posterior",
                           "Parameter against cost", "Convergence", "Failures", "gpp (g m⁻² d⁻¹)"}) {
    EXPECT_THAT(page, HasSubstr(std::string(">") + part + "<"));
  }
  for (const char* part : {"<script", "<img", "<b>", "<i>", "<link", "url(", "http:", "https:", "nan ", "inf "}) {
    EXPECT_EQ(page.find(part), std::string::npos) << part;
  }
}

TEST_F(Report, ABrowserShowsUsersTextAsTextAndEveryPlotWithinItsFrame) {
  if (Process(folder.path(), {"firefox-esr", "--version"}).wait().status != 0) GTEST_SKIP() << "needs firefox-esr";
  // The page runs no script, so one in a frame around it looks at it.
  folder.write("probe.html", R"(<meta charset="utf-8"><iframe width="1100" srcdoc=")" + report::escape(write_page()) +
                                 R"("></iframe><script>
onload = () => {
  const page = frames[0].document, plots = [...page.querySelectorAll('figure > svg')];
  const spills = plot => [...plot.querySelectorAll('text')].some(text => {
    const inner = text.getBoundingClientRect(), outer = plot.getBoundingClientRect();
    return inner.width > 0 && (inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.bottom > outer.bottom + 1);
  });
  const blank = plot => ![...plot.querySelectorAll('svg svg > path')].some(path => path.getBBox().width > 0);
  dump(JSON.stringify({
    drawn: plots.length > 15, blank: plots.filter(blank).length, spilling: plots.filter(spills).length,
    foreign: page.querySelectorAll('script, img, b, i').length, scrolls: page.documentElement.scrollWidth > 1100,
    titled: page.title.startsWith('</title><scr') && page.querySelector('h1').textContent == page.title}));
};</script>)");
  // The browser prints what the probe finds, and stays off the network.
  folder.write("profile/user.js", R"(user_pref("browser.dom.window.dump.enabled", true);
user_pref("network.dns.disabled", true);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("network.proxy.type", 0);
)");
  const Outcome shown = Process(folder.path(), {"env", "HOME=" + folder.path().string(), "firefox-esr", "--headless",
                                                "--no-remote", "--profile", folder / "profile", "--screenshot",
                                                folder / "page.png", "file://" + (folder / "probe.html").string()})
                            .wait();
  EXPECT_THAT(shown.out,
              HasSubstr(R"({"drawn":true,"blank":0,"spilling":0,"foreign":0,"scrolls":false,"titled":true})"))
      << shown.err;
}

TEST_F(GridCommands, AReportMapsEachCellThatRanWithNorthAtTheTop) {
  WeatherSketch sketch;
  sketch.latitudes = {46, 45, 44};
  sketch.lacks = [](const std::string&, double latitude, double longitude, int) {
    return latitude != 46 && longitude != 10;
  };
  sketch.write(folder / "w.nc");
  folder.write("g.toml", on_grid("'w.nc'") + "[output]\nannual = ['soil_carbon']\n[vary]\nleaf_cn = [20, 30]\n");
  finish("run g.toml -o g.nc --members 2");
  finish("report g.nc -o page.html");
  EXPECT_THAT(contents(folder / "page.html"), HasSubstr("6 cells of 2 members each"));
  EXPECT_THAT(contents(folder / "page.html"), HasSubstr("soil_carbon (kg m⁻²), standard deviation"));

  // The cells that ran form a Γ: one box across the top, and two below its left end.
  const report::Stored stored(folder / "g.nc");
  report::Values flat = stored.row("status", 0);
  std::ranges::replace(flat, -1, std::nan(""));
  const std::string markup = report::Map(stored).draw("", flat).markup;
  std::istringstream path(markup.substr(0, markup.find("legend")));
  std::vector<std::array<double, 4>> boxes;
  for (std::string piece; std::getline(path, piece, 'M');) {
    std::array<double, 4> box{};
    char letter = 0;
    std::istringstream words(piece);
    if (words >> box[0] >> box[1] >> letter >> box[2] >> letter >> box[3] >> letter && letter == 'H')
      boxes.push_back(box);
  }
  ASSERT_EQ(boxes.size(), 3);
  EXPECT_EQ(std::min(boxes[0][1], boxes[0][3]), 0);
  EXPECT_NEAR(boxes[0][2], 4 * boxes[2][2], 0.5);
  EXPECT_EQ(boxes[2][0], 0);
}

TEST_F(Report, RefusesWhatIsNoResultAndAnOutputThatIsNoPage) {
  finish("run e.toml -o r.nc --members 1");
  refuse("report e.toml -o page.html", "e.toml");
  refuse("report r.nc -o r.nc", "ends in .html");
  refuse("report r.nc -o page.html --observations e.toml", "has no [[observations]]");
  finish("report r.nc -o page.html");
  EXPECT_THAT(contents(folder / "page.html"), Not(HasSubstr("nan ")));
}

}  // namespace
}  // namespace manyleaf::testing
