#include "host/runner/meter.hpp"

#include <algorithm>
#include <cmath>

#include "host/runner/work.hpp"

namespace manyleaf {

std::size_t Meter::resumed() const {
  return std::llround(resumed_);
}

void Meter::report(double running) const {
  if (!monitor_.progress) return;
  const double work = static_cast<double>(expected_) - resumed_;
  monitor_.progress({static_cast<std::size_t>(std::llround(resumed_ + done_)), expected_,
                     work > 0 ? std::min((done_ + running) / work, 1.0) : 1});
}

void Meter::note(const std::string& text) const {
  if (monitor_.note) monitor_.note(text);
}

void Meter::pass_on_notes(const Batch& batch) {
  const auto pass_on = [&](const std::vector<std::string>& notes, std::set<std::string>& seen, const char* enough) {
    for (const std::string& text : notes) {
      if (seen.size() > most_member_notes || !seen.insert(text).second) continue;
      note(seen.size() <= most_member_notes ? text : enough);
    }
  };
  pass_on(batch.faults, faults_, "More fail, and are not listed. The variable `status` shows them.");
  pass_on(batch.remarks, remarks_, "More such remarks are left out.");
}

}  // namespace manyleaf
