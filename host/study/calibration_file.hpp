#pragma once

// The file that `manyleaf calibrate` writes; docs/calibration.md describes it.

#include <cstddef>
#include <span>

#include "host/study/fitted.hpp"
#include "host/study/prediction.hpp"
#include "host/study/study_file.hpp"

namespace manyleaf {

/// The dimensions of the parameters and scores, and each series' time and periods. It comes first.
void write_calibration_axes(const StudyFile& file, const Study& study);
void write_summary(const StudyFile& file, const Calibration& summary);

/// Of the one search for all places: its sample, parameters, profiles and course.
void write_search(const StudyFile& file, const Study& study, const CalibrationPlan& plan, const Fitted& fitted);
/// Of a study of sites, [compared series].
void write_predictions(const StudyFile& file, const Study& study, std::span<const Prediction> predictions);

// Each of these adds a cell to some maps.

void map_search(StudyFile& file, const Study& study, const CalibrationPlan& plan, std::size_t cell,
                const Fitted& fitted);
void map_predictions(StudyFile& file, const Study& study, std::size_t cell, std::span<const Prediction> predictions);

}  // namespace manyleaf
