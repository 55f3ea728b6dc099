#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

namespace meant {

/// kPersonal is the HMMs adapted in every way, and kRescored all that can be done with pretrained
/// models. Users reach those two through kBest.
enum class Method {
  kBase,
  kMllr,
  kMetamodel,
  kWfst,
  kPersonal,
  kPretrained,
  kTuned,
  kRescored,
  kBest
};
/// In that order.
constexpr std::array kMethodNames{"base",       "mllr",  "metamodel", "wfst", "personal",
                                  "pretrained", "tuned", "rescored",  "best"};
/// Those that users choose among.
constexpr std::array kMethods{Method::kBase, Method::kMllr,       Method::kMetamodel,
                              Method::kWfst, Method::kPretrained, Method::kTuned,
                              Method::kBest};

/// Those that need a pretrained model.
constexpr std::array kPretrainedMethods{Method::kPretrained, Method::kTuned, Method::kRescored};

inline bool NeedsPretrained(Method method) {
  return std::count(kPretrainedMethods.begin(), kPretrainedMethods.end(), method) > 0;
}

inline std::string NameOf(Method method) { return kMethodNames[static_cast<int>(method)]; }

inline std::optional<Method> MethodNamed(std::string_view name) {
  const auto* found = std::find(kMethodNames.begin(), kMethodNames.end(), name);
  if (found == kMethodNames.end()) return std::nullopt;
  return static_cast<Method>(found - kMethodNames.begin());
}

/// Of kMethods.
inline std::vector<std::string> MethodNames() {
  std::vector<std::string> names(kMethods.size());
  std::transform(kMethods.begin(), kMethods.end(), names.begin(), NameOf);
  return names;
}

template <typename T>
struct PerMethod {
  T& operator[](Method method) { return values[static_cast<int>(method)]; }
  const T& operator[](Method method) const { return values[static_cast<int>(method)]; }

  std::array<T, kMethodNames.size()> values{};
};

}  // namespace meant
