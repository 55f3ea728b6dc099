#pragma once

#include <array>
#include <string>
#include <vector>

namespace meant {

enum class Method { kBase, kMllr, kMetamodel, kWfst, kBest };

constexpr std::array kMethods{Method::kBase, Method::kMllr, Method::kMetamodel, Method::kWfst,
                              Method::kBest};

/// In the order of kMethods.
inline std::vector<std::string> MethodNames() {
  return {"base", "mllr", "metamodel", "wfst", "best"};
}
inline std::string NameOf(Method method) { return MethodNames()[static_cast<int>(method)]; }

template <typename T>
struct PerMethod {
  T& operator[](Method method) { return values[static_cast<int>(method)]; }
  const T& operator[](Method method) const { return values[static_cast<int>(method)]; }

  std::array<T, kMethods.size()> values{};
};

}  // namespace meant
