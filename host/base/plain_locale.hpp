#pragma once

#include <clocale>

namespace manyleaf {

/// Gives this thread decimal points and UTF-8 while it lives, whatever locale the calling program has set.
class PlainLocale {
 public:
  PlainLocale() : saved_(uselocale(plain())) {}
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  ~PlainLocale() { uselocale(saved_); }

 private:
  static locale_t plain() {
    static const auto with_utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    static const auto chosen = with_utf8 != nullptr ? with_utf8 : newlocale(LC_ALL_MASK, "C", nullptr);
    return chosen;
  }

  locale_t saved_;
};

}  // namespace manyleaf
