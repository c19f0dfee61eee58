#pragma once

#include "host/study/calibration_plan.hpp"
#include "host/study/journal.hpp"
#include "host/study/study_file.hpp"

namespace manyleaf {

struct Calibrated {
  Calibration summary;
  Samples best{.count = 0};  ///< no member if each place has its own
};

/// Runs the searches and all that follows from them, and fills the file. Ranks but the first have no journal and no
/// file, and return nothing. Throws if every member fails.
Calibrated run_calibration(Campaign& campaign, const CalibrationPlan& plan, Journal* journal, StudyFile* file);

}  // namespace manyleaf
