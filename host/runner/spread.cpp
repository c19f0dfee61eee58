#include "host/runner/spread.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/parallel.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

std::vector<std::size_t> varied_over(const Region& region, const Design& samples, const ParameterSpace& space) {
  std::vector<std::size_t> varied = samples.varied();
  for (const ParameterMap& map : region.maps) varied.push_back(map.parameter);
  varied.push_back(space.index_of("latitude"));
  for (const std::size_t index : samples.varied()) {
    if (std::ranges::count(varied, index) == 1 && index != space.index_of("elevation")) continue;
    throw InputError(fmt::format("{} cannot be varied, since the grid gives each cell its own. Remove it.",
                                 space.parameters[index].name));
  }
  return varied;
}

class SpreadDesign final : public Design {
 public:
  SpreadDesign(const Region& region, const Design& samples, const ParameterSpace& space)
      : Design(samples.name(), region.grid.cells().size() * samples.size(), varied_over(region, samples, space), {}),
        region_(region),
        samples_(samples.members(0, samples.size())) {}

  bool starts_fairly() const override { return false; }

 private:
  void fill(std::size_t member, std::span<double> values) const override {
    const std::size_t cell = member / samples_.count;
    auto next = std::ranges::copy(samples_.of(member % samples_.count), values.begin()).out;
    for (const ParameterMap& map : region_.maps) *next++ = map.values[cell];
    *next = region_.site_of(cell).latitude;
  }

  const Region& region_;
  Samples samples_;
};

class WeatherSupply final : public Supply {
 public:
  WeatherSupply(const Region& region, std::size_t samples) : region_(region), samples_(samples) {}

  std::size_t bytes_per_member() const override {
    constexpr std::size_t copies = 4;  // the next batch's, this one's, and about two in the form that a model takes
    return copies * sizeof(WeatherDay) * days_per_year * region_.years.count / samples_;
  }

  void equip(Batch& batch, int threads) override {
    const std::size_t first = batch.first / samples_;
    const std::size_t end = (batch.first + batch.members.count - 1) / samples_ + 1;
    std::vector<Outcome> outcomes(end - first);
    for (std::size_t cell = first; cell < end;) {
      const Tile& tile = load_tile_of(cell);
      const std::size_t count = std::min(end, tile.first_cell + tile.cell_count) - cell;
      parallel_for(count, threads,
                   [&](std::size_t index, int) { outcomes[cell + index - first] = derive(cell + index); });
      cell += count;
    }

    for (std::size_t member = batch.first; member < batch.first + batch.members.count; ++member) {
      const auto& [place, note] = outcomes[member / samples_ - first];
      batch.members.places.push_back(place);
      auto& notes = place->faulty ? batch.faults : batch.remarks;
      if (!note.empty() && member % samples_ == 0 && notes.size() <= most_member_notes) notes.push_back(note);
    }
  }

 private:
  struct Outcome {
    std::shared_ptr<const Place> place;
    std::string note;
  };

  const Tile& load_tile_of(std::size_t cell) {
    const Tile& tile = region_.grid.tile_of(cell);
    if (&tile == tile_) return tile;
    tile_ = nullptr;
    values_ = {};  // first, so that there are never two
    values_ = region_.weather->read(region_.grid, region_.grid.cells().subspan(tile.first_cell, tile.cell_count));
    tile_ = &tile;
    return tile;
  }

  Outcome derive(std::size_t index) const {
    const Cell& cell = region_.grid.cells()[index];
    try {
      ConvertedWeather converted = region_.weather->of(values_, cell, region_.site_of(index));
      const auto own = std::ranges::find_if(
          converted.notes, [&](const std::string& note) { return std::ranges::count(region_.notes, note) == 0; });
      return {std::make_shared<const Place>(Place{std::make_shared<const DailyWeather>(std::move(converted.daily))}),
              own == converted.notes.end() ? "" : fmt::format("At {}, {}", region_.grid.name_of(cell), *own)};
    } catch (const InputError& fault) {
      return {std::make_shared<const Place>(Place{.faulty = true}),
              fmt::format("The cell at {} fails: {}", region_.grid.name_of(cell), fault.what())};
    }
  }

  const Region& region_;
  std::size_t samples_;
  const Tile* tile_ = nullptr;
  TileValues values_;
};

}  // namespace

std::unique_ptr<Design> spread_design(const Region& region, const Design& samples, const ParameterSpace& space) {
  return std::make_unique<SpreadDesign>(region, samples, space);
}

std::unique_ptr<Supply> weather_supply(const Region& region, std::size_t samples) {
  return std::make_unique<WeatherSupply>(region, samples);
}

}  // namespace manyleaf
