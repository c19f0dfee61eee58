// What the weather costs for one grid cell. Prints nanoseconds a day, the least of five rounds, on one thread.

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <limits>
#include <string_view>

#include "host/places/weather/conversion/converter.hpp"
#include "host/places/weather/generator.hpp"

namespace {

using namespace manyleaf;

constexpr int cells = 300;

/// `make` returns the weather of a cell at a latitude.
template <class Make>
void report(std::string_view job, int years, Make make) {
  double least = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 5; ++round) {
    const auto start = std::chrono::steady_clock::now();
    std::size_t days = 0;
    for (int cell = 0; cell < cells; ++cell) days += make(WeatherSite{-55 + 130.0 * cell / cells, 200}).days.size();
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    least = std::min(least, time.count() / static_cast<double>(days));
  }
  fmt::print("{:<28} {:>2} years: {:4.0f} ns a day\n", job, years, least);
}

}  // namespace

int main() {
  using enum WeatherVariable;
  MonthlyNormals humid{.temperature = {0, 2, 6, 10, 15, 18, 20, 19, 15, 10, 5, 1}};
  humid.sunshine.emplace().fill(0.5);
  MonthlyNormals arid = humid;
  humid.precipitation.fill(70);
  arid.precipitation.fill(5);

  for (const int years : {1, 30}) {
    report("generate, humid", years,
           [&](const WeatherSite& site) { return generate_weather(humid, site, 1, years, 1); });
    report("generate, arid", years, [&](const WeatherSite& site) { return generate_weather(arid, site, 1, years, 1); });

    RowTimes times{Calendar::no_leap};
    std::vector<std::vector<double>> values(3);
    for (const WeatherDay& day : generate_weather(humid, {45}, 1, years, 1).days) {
      times.append({{2001}, static_cast<double>(times.seconds.size()) * seconds_per_day});
      values[0].push_back(day.tmax);
      values[1].push_back(day.tmin);
      values[2].push_back(day.precipitation);
    }
    const WeatherConverter convert(times, {{tmax, "", "degC"}, {tmin, "", "degC"}, {precipitation, "", "mm"}},
                                   Gaps::refuse);
    report("check and derive, 3 columns", years, [&](const WeatherSite& site) { return convert(values, site).daily; });
  }
}
