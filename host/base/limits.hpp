#pragma once

// The most that an input may ask for, far above real use; docs/inputs.md lists them. Past one comes a refusal, before
// time or memory is spent.

#include <cstddef>

namespace manyleaf::limits {

/// Of a file that is read whole.
inline constexpr std::size_t file_bytes = std::size_t{1} << 30;
inline constexpr std::size_t lines = 20'000'000;
inline constexpr std::size_t line_bytes = std::size_t{1} << 20;

inline constexpr std::size_t toml_bytes = std::size_t{16} << 20;
inline constexpr std::size_t toml_entries = 10'000;  ///< of one table or list
inline constexpr int toml_depth = 16;

inline constexpr std::size_t netcdf_values = std::size_t{1} << 31;  ///< that are read at once
/// Deflate packs at most 1,032 bytes into one.
inline constexpr double netcdf_values_a_byte = 2000;

inline constexpr std::size_t members = 1'000'000'000;  ///< also the cells of a grid's box
inline constexpr std::size_t sweep_combinations = 100'000'000;
inline constexpr std::size_t values_a_member = 100'000'000;  ///< of all the outputs that are kept

}  // namespace manyleaf::limits
