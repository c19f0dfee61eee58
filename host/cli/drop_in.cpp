#include <fmt/core.h>

#include <cstdio>
#include <list>
#include <memory>

#include "host/cli/command.hpp"
#include "host/models/registry.hpp"
#include "manyleaf/catalogue.hpp"

namespace manyleaf::cli {
namespace {

Action define_drop_in(CLI::App& app) {
  const DropIn drop_in = model_named({app.get_name(), {}}).drop_in.value();
  struct Options {
    std::string ini;
    std::string backend = "auto";
    std::string spinup = "native";
  };
  auto options = std::make_shared<Options>();
  app.set_version_flag("-v,--version", fmt::format("Model version: {} (manyleaf {})", drop_in.version, version()),
                       "Print the version and exit");
  app.add_option("ini", options->ini, "The run's ini file; the names in it resolve against the working folder")
      ->required()
      ->type_name("FILE");
  add_backend_option(app, options->backend);
  app.add_option("--spinup", options->spinup, "native (the default) for the original's rule, or fast")
      ->check(CLI::IsMember({"native", "fast"}).description(""))
      ->type_name("NAME");
  return [options, drop_in] {
    // One member gains nothing from lanes or a GPU, and the reference gives the same numbers on every processor.
    const BackendChoice backend{options->backend == "auto" ? "reference" : options->backend, 1};
    drop_in.run(options->ini, backend, options->spinup == "fast",
                [](const std::string& note) { fmt::print(stderr, "manyleaf: {}\n", note); });
    return finished;
  };
}

std::list<Command> drop_in_commands() noexcept {
  std::list<Command> all;
  for (const Model& model : models()) {
    if (model.drop_in)
      all.emplace_back(25, model.name.c_str(), "Make one run with the original program's files, in its place",
                       define_drop_in);
  }
  return all;
}

const std::list<Command> drop_ins = drop_in_commands();

}  // namespace

}  // namespace manyleaf::cli
