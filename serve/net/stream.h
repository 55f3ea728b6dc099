#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "meant/base/error.h"

namespace meant::serve {

/// The client has left, or has been silent for too long. Nobody is there to tell.
class Gone : public Error {
 public:
  Gone() : Error("the client has gone") {}
};

/// The bytes to and from one client. Both methods throw Gone.
class Stream {
 public:
  virtual ~Stream() = default;
  /// Appends at least one byte.
  virtual void ReadInto(std::string& buffer) = 0;
  virtual void Write(std::string_view bytes) = 0;
};

}  // namespace meant::serve
