#pragma once

// MuSo's files written afresh from the tables, for inputs that came from no files.

#include <map>
#include <string>
#include <vector>

#include "host/models/muso/files/ini_file.hpp"
#include "host/models/muso/files/management_files.hpp"

namespace manyleaf::muso {

std::string compose(Plant plant);
std::string compose(Soil soil);
std::string compose(ManagementFile file);
/// `run.deposition` is signed, as in the file.
std::string compose(IniFile ini, Run run);
/// An event file in the order of the days, from the columns of at least one event.
std::string compose(std::vector<Keys> events);
std::string compose(const std::map<int, double>& values, bool daily);

}  // namespace manyleaf::muso
