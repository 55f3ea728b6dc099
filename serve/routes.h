// What the page's routes and OpenAI's have in common.
#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "net/form.h"
#include "net/http.h"

namespace meant::serve {

using Json = nlohmann::json;
using Route = std::function<HttpReply(const HttpRequest&)>;
/// By method and path, as in "GET /v1/models".
using Routes = std::map<std::string, Route>;

constexpr const char* kPlainText = "text/plain; charset=utf-8";

inline std::string JsonText(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

inline HttpReply JsonReply(const Json& value) { return {"application/json", JsonText(value)}; }

inline Form FormOf(const HttpRequest& request) {
  return {request.Header("content-type"), request.body};
}

}  // namespace meant::serve
