#include "host/formats/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <cwchar>
#include <cwctype>
#include <optional>
#include <utility>

#include "host/base/plain_locale.hpp"
#include "manyleaf/error.hpp"

namespace manyleaf {
namespace {

using namespace std::string_view_literals;

/// iconv's conversion; nothing if the bytes are not valid in `from` or cannot be written in `to`.
std::optional<std::string> recode(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string result(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  result.resize(result.size() - out_left);
  return result;
}

/// The length of the ASCII start of a text.
std::size_t ascii_length(std::string_view text) {
  std::array<std::uint64_t, 4> words{};
  std::size_t at = 0;
  for (; at + sizeof words <= text.size(); at += sizeof words) {
    std::memcpy(words.data(), text.data() + at, sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) != 0) break;
  }
  while (at < text.size() && static_cast<unsigned char>(text[at]) < 0x80) ++at;
  return at;
}

/// The length of the valid multi-byte UTF-8 character that starts the text (RFC 3629, section 4), or 0.
std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  if (second < (lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80)) return 0;
  if (second > (lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF)) return 0;
  const auto continues = [](unsigned char byte) { return (byte & 0xC0) == 0x80; };
  return std::ranges::all_of(text.substr(2, length - 2), continues) ? length : 0;
}

/// The UTF-8 of Windows-1252's upper half. Its five unassigned bytes keep their Latin-1 meaning.
const std::string& from_windows_1252(unsigned char byte) {
  static const auto characters = [] {
    std::array<std::string, 128> table;
    for (unsigned code = 0x80; code <= 0xFF; ++code) {
      const std::string latin_1{static_cast<char>(0xC0 | code >> 6), static_cast<char>(code & 0xBF)};
      table[code - 0x80] = latin_1;
    }
    constexpr auto beyond_latin_1 = std::to_array<std::string_view>(
        {"€", "",  "‚", "ƒ", "„", "…", "†", "‡", "ˆ", "‰", "Š", "‹", "Œ", "", "Ž", "",
         "",  "‘", "’", "“", "”", "•", "–", "—", "˜", "™", "š", "›", "œ", "", "ž", "Ÿ"});
    for (std::size_t at = 0; at < beyond_latin_1.size(); ++at) {
      if (!beyond_latin_1[at].empty()) table[at] = beyond_latin_1[at];
    }
    return table;
  }();
  return characters[byte - 0x80];
}

std::string tidy_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size() + 64);
  while (true) {
    const std::size_t plain = ascii_length(bytes);
    text.append(bytes.substr(0, plain));
    bytes.remove_prefix(plain);
    if (bytes.empty()) return text;
    const std::size_t length = utf8_length(bytes);
    const std::string_view character =
        length > 0 ? bytes.substr(0, length) : std::string_view(from_windows_1252(bytes[0]));
    if (character == "\u00A0" || character == "\u202F") {
      text += ' ';
    } else if (character != "\uFEFF" && character != "\u200B") {
      text.append(character);
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

/// iconv's name for the bytes' encoding if it is UTF-16 or UTF-32, else null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, UTF-16 shows by the zero in every other byte of its ASCII characters.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < 2 * pairs; ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
  if (zeros[0] == 0 && 2 * zeros[1] > pairs) return "UTF-16LE";
  if (zeros[1] == 0 && 2 * zeros[0] > pairs) return "UTF-16BE";
  return nullptr;
}

[[noreturn]] void refuse_binary(std::string_view bytes, const std::filesystem::path& path) {
  constexpr auto signatures = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"PK\x03\x04", "a workbook or a zip archive. Save the sheet as CSV, or unpack the archive"},
      {"\xD0\xCF\x11\xE0", "an Excel or Word file. Save it as CSV or plain text"},
      {"\x1F\x8B", "compressed with gzip. Unpack it first"},
      {"\x89HDF", "a NetCDF or HDF5 file"},
      {"CDF", "a NetCDF file"},
  });
  std::string_view kind = "binary or damaged (it holds zero bytes)";
  for (const auto& [signature, meaning] : signatures) {
    if (bytes.starts_with(signature)) kind = meaning;
  }
  throw InputError(fmt::format("{}: a text file is needed here, but this is {}.", path.string(), kind));
}

}  // namespace

std::string decode_text(std::string bytes, const std::filesystem::path& path) {
  if (const char* encoding = wide_encoding(bytes)) {
    auto text = recode(std::move(bytes), encoding, "UTF-8");
    if (!text) {
      throw InputError(fmt::format("{}: the file begins as {} but is cut short or damaged. Save it again as UTF-8.",
                                   path.string(), encoding));
    }
    bytes = std::move(*text);
  }
  if (bytes.find('\0') != std::string::npos) refuse_binary(bytes, path);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  if (ascii_length(bytes) < bytes.size()) return tidy_utf8(bytes);
  return bytes;
}

std::wstring without_case(std::string_view text) {
  constexpr wchar_t stray_bytes = 0xDC00;  // no character lies there
  const PlainLocale locale;
  std::wstring key;
  while (!text.empty()) {
    std::mbstate_t state{};
    wchar_t letter = 0;
    const std::size_t length = std::mbrtowc(&letter, text.data(), text.size(), &state);
    const bool valid = length >= 1 && length <= text.size();
    key += valid ? static_cast<wchar_t>(std::towlower(letter)) : stray_bytes + static_cast<unsigned char>(text[0]);
    text.remove_prefix(valid ? length : 1);
  }
  return key;
}

std::vector<std::string> other_code_pages(std::string_view text) {
  if (ascii_length(text) == text.size()) return {};
  const auto bytes = recode(std::string(text), "UTF-8", "WINDOWS-1252");
  if (!bytes) return {};
  std::vector<std::string> readings{*bytes};
  for (const char* page : {"WINDOWS-1250", "WINDOWS-1251", "WINDOWS-1253", "WINDOWS-1254", "WINDOWS-1257"}) {
    if (auto reading = recode(*bytes, page, "UTF-8")) readings.push_back(std::move(*reading));
  }
  return readings;
}

}  // namespace manyleaf
