#pragma once

#include "host/study/sensitivity_plan.hpp"
#include "host/study/study_file.hpp"

namespace manyleaf {

/// Runs the plan's members at every place, and fills the file. Ranks but the first have none, and return nothing.
/// Throws if every member fails.
Sensitivity run_sensitivity(Campaign& campaign, const SensitivityPlan& plan, StudyFile* file);

}  // namespace manyleaf
