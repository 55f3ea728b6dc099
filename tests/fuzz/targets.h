// One target for each parser. libFuzzer runs them (driver.cc), and so do the unit tests.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "meant/base/reporter.h"

namespace meant::testing {

using Inputs = std::vector<std::string>;

struct FuzzTarget {
  /// Whatever the bytes, it must return or throw meant::Error, soon and in little memory.
  std::function<void(const std::string& bytes)> read;
  /// Good inputs to start from, which `read` must accept.
  std::function<Inputs()> seeds;
};

/// By name.
std::map<std::string, FuzzTarget>& FuzzTargets();

struct AddFuzzTarget {
  AddFuzzTarget(const std::string& name, const FuzzTarget& target) {
    FuzzTargets().emplace(name, target);
  }
};

/// Writes into a folder that lasts as long as the process, and returns the path.
std::string AsFile(const std::string& bytes, const std::string& name = "input");

/// Splits `bytes` at form feeds into files of these names, in a folder of their own, and returns
/// that folder. An empty part gives no file.
std::string AsFolder(const std::string& bytes, const std::string& folder,
                     const std::vector<std::string>& names);

/// For a format that names other files: with no slash, it can name none outside its own folder or
/// the working one.
std::string WithoutSlashes(std::string bytes);

/// For seeds that are written out.
std::function<Inputs()> Just(const Inputs& seeds);

/// What `write` puts at the path that it is given.
std::string Written(const std::function<void(const std::string& path)>& write);

Reporter& Silent();

}  // namespace meant::testing
