#include "host/formats/netcdf/carried.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>
#include <sstream>

#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

constexpr std::size_t most_carried_bytes = std::size_t{1} << 30;

bool stays_inside(const std::filesystem::path& name) {
  return name.has_filename() && name.is_relative() && std::ranges::find(name, "..") == name.end();
}

class Cksum {
 public:
  void add(std::string_view bytes) {
    crc_.process_bytes(bytes.data(), bytes.size());
    size_ += bytes.size();
  }
  std::string line(const std::filesystem::path& name) {
    for (std::size_t size = size_; size > 0; size >>= 8) crc_.process_byte(size & 0xff);
    return fmt::format("{} {} {}\n", crc_.checksum(), size_, name.string());
  }

 private:
  boost::crc_optimal<32, 0x04c11db7, 0, 0xffffffff, false, false> crc_;
  std::size_t size_ = 0;
};

}  // namespace

std::string checksum_line(const std::filesystem::path& name, std::string_view bytes) {
  Cksum sum;
  sum.add(bytes);
  return sum.line(name);
}

std::string checksum_line(const std::filesystem::path& file) {
  constexpr off_t most_read = off_t{64} << 20;
  struct stat status{};
  const bool regular = stat(file.c_str(), &status) == 0 && S_ISREG(status.st_mode);
  if (status.st_size > most_read)
    return fmt::format("modified:{} {} {}\n", status.st_mtime, status.st_size, file.string());
  Cksum sum;
  std::ifstream stream;
  if (regular) stream.open(file, std::ios::binary);  // a pipe has been read dry
  for (std::string piece(std::size_t{1} << 16, '\0'); stream.read(piece.data(), std::ssize(piece)).gcount() > 0;) {
    sum.add(std::string_view(piece).substr(0, stream.gcount()));
  }
  return sum.line(file);
}

void write_carried(const netcdf::File& file, const std::vector<CarriedFile>& carried) {
  std::vector<std::int8_t> bytes;
  std::string contents;
  for (const auto& each : carried) {
    bytes.insert(bytes.end(), each.bytes.begin(), each.bytes.end());
    contents += checksum_line(each.name, each.bytes);
  }
  if (bytes.empty()) return;

  file.add_dimension("carried_byte", bytes.size());
  const auto variable = file.add_variable(carried_variable, netcdf::Type::byte, {"carried_byte"},
                                          {.chunk = {std::size_t{1} << 20}, .compressed = true});
  variable.set("long_name", "the model's input files, end to end, for manyleaf export");
  variable.set("units", "1");
  variable.set("contents", contents);
  variable.set("cdi", "ignore");  // hides it from CDO
  variable.write(bytes);
}

std::vector<CarriedFile> read_carried(const netcdf::File& file) {
  const auto refuse = [&](std::string_view problem) {
    return InputError(
        fmt::format("{}: the inputs that it should carry in '{}' are {}. Use the file as `manyleaf run` "
                    "wrote it. A run with --start-from or --until carries none.",
                    file.path().string(), carried_variable, problem));
  };
  const auto variable = file.find(carried_variable);
  if (!variable) throw refuse("missing");
  const auto shape = variable->dimensions();
  if (shape.size() != 1 || shape.front().length > most_carried_bytes) throw refuse("damaged");
  const auto bytes = variable->read<std::int8_t>();

  std::vector<CarriedFile> carried;
  std::istringstream contents(variable->text("contents").value_or(""));
  auto next = bytes.begin();
  for (std::string line; std::getline(contents, line);) {
    std::istringstream fields(line);
    std::string checksum;
    std::string name;
    std::ptrdiff_t size = -1;
    std::getline((fields >> checksum >> size).ignore(), name);
    if (size < 0 || size > bytes.end() - next || !stays_inside(name)) throw refuse("damaged");
    carried.push_back({name, {next, next + size}});
    if (checksum_line(name, carried.back().bytes) != line + "\n") throw refuse("damaged");
    next += size;
  }
  if (next != bytes.end()) throw refuse("damaged");
  return carried;
}

}  // namespace manyleaf
