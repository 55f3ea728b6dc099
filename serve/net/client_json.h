#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "net/refusal.h"

namespace meant::serve {

/// An event that a client has sent. Throws Refusal.
inline nlohmann::json ParseObject(const std::string& text) {
  // Copying a value goes as deep into the stack as the value is nested.
  const auto is_shallow = [](int depth, auto, const auto&) { return depth < 16; };
  nlohmann::json object = nlohmann::json::parse(text, is_shallow, /*allow_exceptions=*/false);
  if (!object.is_object()) throw Refusal(kBadRequest, "an event must be a JSON object");
  return object;
}

}  // namespace meant::serve
