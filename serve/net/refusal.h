#pragma once

#include <string>
#include <utility>

#include "meant/base/error.h"

namespace meant::serve {

/// HTTP's numbers, for both protocols.
enum Status {
  kOk = 200,
  kBadRequest = 400,
  kUnauthorised = 401,
  kForbidden = 403,
  kNotFound = 404,
  kWrongMethod = 405,
  kConflict = 409,
  kTooLarge = 413,
  kTooMany = 429,
  kServerFault = 500,
  kUnavailable = 503,
};

/// Why a request is not done. It goes to the client, and never to a log.
class Refusal : public Error {
 public:
  /// `field` is the part of the request that is at fault, if one is. `code` names the cause for
  /// programs, where the status does not.
  Refusal(Status its_status, const std::string& message, std::string its_field = "",
          std::string its_code = "")
      : Error(message),
        status(its_status),
        field(std::move(its_field)),
        code(std::move(its_code)) {}

  Status status;
  std::string field;
  std::string code;
};

}  // namespace meant::serve
