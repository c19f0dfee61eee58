#include "manyleaf/analysis.hpp"

#include <fmt/core.h>

#include "host/api/results.hpp"
#include "host/api/trials.hpp"
#include "host/formats/digest.hpp"
#include "host/formats/folder.hpp"
#include "host/study/calibration.hpp"
#include "host/study/sensitivity.hpp"
#include "host/study/study_file.hpp"

namespace manyleaf {
namespace {

Experiment load_for_analysis(std::span<const std::filesystem::path> files, const AnalysisOverrides& given,
                             const Notes& notes) {
  Overrides overrides;
  overrides.backend = given.backend;
  overrides.threads = given.threads;
  overrides.seed = given.seed;
  overrides.vary = given.vary;
  return load_experiment(files, overrides, notes);
}

void announce(const Study& study, std::string_view method, std::string_view members, const Notes& notes) {
  check_gpu(study.backend(), *study.experiment().model);
  notes(fmt::format("Running {} on {} parameters with {} members, on {} ({}).", method, study.map().dimensions(),
                    members, study.backend().name(), study.backend().description()));
}

void check_best_folder(const std::filesystem::path& folder) {
  std::error_code absent;
  if (!folder.empty() && (!std::filesystem::exists(folder, absent) ||
                          (std::filesystem::is_directory(folder) && std::filesystem::is_empty(folder)))) {
    return;
  }
  throw InputError(
      fmt::format("--best '{}': name a new or an empty folder, since no file is replaced.", folder.string()));
}

/// A folder for each site if there are several, and in each the inputs that made a shared spin-up.
void export_best(const Study& study, const Candidate& best, const std::filesystem::path& folder) {
  const Members member = members_at(study, {&best, 1});
  Words names;
  for (const std::size_t index : member.varied) names.push_back(study.simulation().parameters().parameters[index].name);
  for (const StudySite& site : study.sites()) {
    const TemporaryFolder packed;
    site.experiment.inputs->pack(packed.path());
    const auto there = study.sites().size() > 1 ? folder / site.name : folder;
    site.experiment.model->export_member(packed.path(), names, member.values, there);
    if (site.start) site.experiment.model->export_member(packed.path(), {}, {}, there / "shared-spinup");
  }
}

std::uint64_t fingerprint_inputs(const Study& study, const CalibrationPlan& plan) {
  std::uint64_t fingerprint = digest_of(plan.objective_name + (plan.shared_spinup ? ", shared" : ""));
  for (const auto& file : study.experiment().files) fingerprint = digest_of(read_bytes(file), fingerprint);
  return fingerprint;
}

}  // namespace

Sensitivity analyse_sensitivity(const std::vector<std::filesystem::path>& files, const std::filesystem::path& output,
                                const SensitivityOptions& options, const Monitor& monitor) {
  const Notes notes = notes_of(monitor);
  Study study(load_for_analysis(files, options.overrides, notes), notes);
  const SensitivityPlan plan = plan_sensitivity(study, options);
  check_output_path(output, study.experiment().files);
  StudyFile file(output, "sensitivity", provenance_of(study.experiment(), study.backend(), notes));
  announce(study, plan.method_name, std::to_string(plan.members), notes);
  study.begin(plan.shared_spinup, plan.members, monitor.progress);
  return run_sensitivity(study, plan, file);
}

Calibration calibrate(const std::filesystem::path& experiment, const std::filesystem::path& output,
                      const CalibrationOptions& options, const Monitor& monitor) {
  if (!is_experiment_file(experiment)) {
    throw InputError(
        fmt::format("{}: a calibration needs an experiment file (.toml) with [[observations]]. It can name ini files "
                    "under `files`.",
                    experiment.string()));
  }
  const Notes notes = notes_of(monitor);
  Study study(load_for_analysis({&experiment, 1}, options.overrides, notes), notes);
  CalibrationPlan plan = plan_calibration(study, options.overrides);
  check_output_path(output, study.experiment().files);
  if (options.best) check_best_folder(*options.best);
  Journal journal(checkpoint_path(output, study.experiment().files), fingerprint_inputs(study, plan), options.resume);
  if (options.resume && !journal.batch())
    notes(fmt::format("There is no {}, so the calibration begins anew.", journal.path().string()));
  if (options.resume) netcdf::remove_abandoned_parts(output);
  choose_batch(study, plan, journal.batch());
  StudyFile file(output, "calibrate", provenance_of(study.experiment(), study.backend(), notes));
  announce(study, plan.method_name,
           fmt::format("batches of {} and up to {}", plan.search.batch, plan.search.evaluations), notes);

  try {
    study.begin(plan.shared_spinup, plan.search.evaluations, monitor.progress);
    const Calibrated calibrated = run_calibration(study, plan, journal);
    write_calibration(file, study, plan, calibrated);
    if (options.best) export_best(study, calibrated.searched.best, *options.best);
    journal.remove();
    return calibrated.summary;
  } catch (const InputError&) {
    throw;
  } catch (...) {
    std::error_code absent;
    if (std::filesystem::exists(journal.path(), absent)) {
      notes(fmt::format("{} keeps the work so far. The same command with --resume goes on from there.",
                        journal.path().string()));
    }
    throw;
  }
}

}  // namespace manyleaf
