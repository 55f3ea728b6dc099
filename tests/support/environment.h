#pragma once

#include <cstdlib>
#include <map>
#include <optional>
#include <string>

namespace meant::testing {

/// Changes environment variables, and puts them back at its end.
class ScopedEnvironment {
 public:
  ScopedEnvironment() = default;
  ScopedEnvironment(const ScopedEnvironment&) = delete;
  ScopedEnvironment& operator=(const ScopedEnvironment&) = delete;
  ~ScopedEnvironment() {
    for (const auto& [name, value] : before_) Apply(name, value);
  }

  /// With no value, removes the variable.
  void Set(const std::string& name, const std::optional<std::string>& value) {
    const char* old = std::getenv(name.c_str());
    before_.emplace(name, old == nullptr ? std::nullopt : std::optional<std::string>(old));
    Apply(name, value);
  }

  /// Leaves none of the variables that say where Hugging Face's cache is, and gives a new home.
  void MoveHome(const std::string& folder) {
    for (const char* name :
         {"HF_HOME", "HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE", "XDG_CACHE_HOME"}) {
      Set(name, std::nullopt);
    }
    Set("HOME", folder);
  }

 private:
  static void Apply(const std::string& name, const std::optional<std::string>& value) {
    value ? setenv(name.c_str(), value->c_str(), 1) : unsetenv(name.c_str());
  }

  std::map<std::string, std::optional<std::string>> before_;
};

}  // namespace meant::testing
