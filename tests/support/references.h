// Numbers that transformers computed, of which only every so many are stored.
#pragma once

#include <vector>

#include "meant/base/json_document.h"
#include "meant/base/span.h"

namespace meant::testing {

inline std::vector<float> Numbers(const JsonValue& list) {
  return MapEach(list.Items(),
                 [](const JsonValue& item) { return static_cast<float>(item.Number()); });
}

/// Those of `values` that the reference has.
inline std::vector<float> Sampled(Span<const float> values, const JsonValue& reference) {
  std::vector<float> some;
  for (int i = 0; i < Size(values); i += reference["stride"].Int(1, Size(values)))
    some.push_back(values[i]);
  return some;
}

}  // namespace meant::testing
